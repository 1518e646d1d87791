import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { CANCELLED, fail, type Result } from '../../shared/base/result.ts';
import type { WorkerMessage, WorkMessage } from './serve.ts';
import type { Run } from './work.ts';

/** An idle thread costs memory, and may still hold the key of its last work. */
const IDLE_MS = 15_000;
const MOST_IDLE = 2;

const DIED = fail(
  'internal',
  'The worker thread stopped, perhaps for lack of memory. Nothing was changed; try again.',
);

const idle = new Map<Worker, NodeJS.Timeout>();

function retire(worker: Worker): void {
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  void worker.terminate();
}

function take(): Worker {
  const [waiting] = idle;
  if (!waiting) {
    // A thread starts where the command line does, so that nothing ships twice.
    const worker = new Worker(join(__dirname, 'cli.js'));
    return worker.on('error', () => retire(worker)).on('exit', () => retire(worker));
  }
  const [worker, timer] = waiting;
  clearTimeout(timer);
  idle.delete(worker);
  worker.ref();
  return worker;
}

function release(worker: Worker): void {
  worker.unref();
  idle.set(worker, setTimeout(retire, IDLE_MS, worker).unref());
  if (idle.size > MOST_IDLE) retire(worker);
}

/** Each piece of work has a thread to itself, so cancelling is ending that thread, and takes effect at once. */
export const runInWorker: Run = ({ name }, input, { signal, onProgress } = {}) => {
  if (signal?.aborted) return Promise.resolve(CANCELLED);
  const worker = take();
  return new Promise((resolve) => {
    const finish = (result: Result<unknown>, dispose: (worker: Worker) => void): void => {
      worker.off('message', onMessage).off('exit', onExit);
      signal?.removeEventListener('abort', onAbort);
      dispose(worker);
      resolve(result as Result<never>);
    };
    const onMessage = (message: WorkerMessage): void =>
      'result' in message ? finish(message.result, release) : onProgress?.(message.progress);
    const onExit = (): void => finish(DIED, retire);
    const onAbort = (): void => finish(CANCELLED, retire);
    worker.on('message', onMessage).on('exit', onExit);
    signal?.addEventListener('abort', onAbort);
    worker.postMessage({ name, input } satisfies WorkMessage);
  });
};
