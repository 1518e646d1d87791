import { parentPort } from 'node:worker_threads';
import type { Result } from '../../shared/base/result.ts';
import { bugReport } from '../../shared/base/bug-report.ts';
import { type JobInput, type JobName, type Progress, runHere } from '../workers/jobs.ts';

export interface JobMessage {
  readonly name: JobName;
  readonly input: JobInput<JobName>;
}

export type WorkerMessage = { readonly progress: Progress } | { readonly result: Result<unknown> };

const REPORT_EVERY_MS = 100;

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

async function run({ name, input }: JobMessage): Promise<void> {
  let reportedAt = performance.now();
  const onProgress = (progress: Progress): void => {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    post({ progress });
  };
  try {
    post({ result: await runHere(name, input, { onProgress }) });
  } catch (error) {
    post({ result: bugReport(error) });
  }
}

parentPort?.on('message', (message: JobMessage) => void run(message));
