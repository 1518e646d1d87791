// A worker thread's side: it runs the work that each message names.
import { parentPort } from 'node:worker_threads';
import { bugReport } from '../../shared/base/bug-report.ts';
import type { Result } from '../../shared/base/result.ts';
import { type Progress, runHere, type Work, type WorkTable } from './work.ts';

export interface WorkMessage {
  readonly name: string;
  readonly input: unknown;
}

export type WorkerMessage = { readonly progress: Progress } | { readonly result: Result<unknown> };

const REPORT_EVERY_MS = 100;

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

async function run(work: Work | undefined, input: unknown): Promise<void> {
  let reportedAt = performance.now();
  const onProgress = (progress: Progress): void => {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    post({ progress });
  };
  try {
    if (!work) throw new Error('No table has this work.');
    post({ result: await runHere(work, input as never, { onProgress }) });
  } catch (error) {
    post({ result: bugReport(error) });
  }
}

export function serve(tables: readonly WorkTable[]): void {
  const all = tables.flatMap((table) => Object.values(table));
  const byName = new Map(all.map((work) => [work.name, work]));
  if (byName.size < all.length) throw new Error('Two tables of work share a name.');
  parentPort?.on('message', ({ name, input }: WorkMessage) => void run(byName.get(name), input));
}
