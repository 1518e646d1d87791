import { ok, type Result } from '../../../shared/base/result.ts';
import { view } from '../../../shared/text/bytes.ts';
import { visible } from '../../../shared/text/display.ts';
import type { ExitStatus } from './command.ts';
import { clearProgress } from './progress.ts';

/** What a shell reports for a program that wrote to a closed pipe. */
const BROKEN_PIPE = 141;
const BATCH_SIZE = 32 * 1024;
const BATCH_MS = 100;

const ignore = (): void => undefined;

/** One line on standard error. */
export function complain(message: string): void {
  clearProgress();
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', ignore);
  process.stderr.write(`hashlens: ${visible(message)}\n`);
}

/** A pipe or a file gets the exact bytes. A terminal gets nothing that could drive it. */
export function print(data: string | Uint8Array): Promise<void> {
  const { stdout } = process;
  clearProgress();
  if (stdout.listenerCount('error') === 0) stdout.on('error', ignore);
  const safe = stdout.isTTY
    ? (typeof data === 'string' ? data : view(data).toString()).replace(
        /\r\n|([^\n\t]+)/g,
        (all, text?: string) => (text ? visible(text) : all),
      )
    : data;
  return new Promise((done) => {
    stdout.write(safe, (error?: NodeJS.ErrnoException | null) => {
      if (error?.code === 'EPIPE') process.exit(BROKEN_PIPE);
      if (error) {
        complain(`The output cannot be written (${error.code ?? error.name}).`);
        process.exit(2);
      }
      done();
    });
  });
}

export async function printed(
  data: string | Uint8Array,
  status: ExitStatus = 0,
): Promise<Result<ExitStatus>> {
  await print(data);
  return ok(status);
}

/** Writes many short lines in few calls, yet shows slow ones as they come. */
export class Lines {
  private pending = '';
  private flushedAt = performance.now();

  /** Gives a promise only when it writes. */
  add(line: string): Promise<void> | undefined {
    this.pending += `${line}\n`;
    return this.pending.length < BATCH_SIZE && performance.now() - this.flushedAt < BATCH_MS
      ? undefined
      : this.flush();
  }

  async flush(): Promise<void> {
    const text = this.pending;
    this.pending = '';
    this.flushedAt = performance.now();
    if (text) await print(text);
  }
}
