// A test's timeout cannot fire while its thread is stuck in a loop or a pattern. Another thread can stop that.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';

const WATCH = `
  const { parentPort, workerData: { runs, limitMs } } = require('node:worker_threads');
  const session = new (require('node:inspector').Session)();
  let last = 0;
  setInterval(() => {
    const now = Atomics.load(runs, 0);
    if (now === last && now % 2 === 1) {
      session.connectToMainThread();
      session.post('Runtime.terminateExecution', () => parentPort.postMessage(session.disconnect()));
    }
    last = now;
  }, limitMs);`;

/** Makes a property's check throw where it hangs. The limit is far past any slow machine's time for one input. */
export function watched(check, limitMs = 20_000) {
  // Odd while a check runs.
  const runs = new Int32Array(new SharedArrayBuffer(4));
  const watchdog = new Worker(WATCH, { eval: true, workerData: { runs, limitMs } });
  onTestFinished(() => watchdog.terminate());
  const stopped = once(watchdog, 'message').then(() => 'hung');
  let hasHung = false;
  return async (...input) => {
    // Shrinking the input would hang again at each step.
    if (hasHung) return;
    Atomics.add(runs, 0, 1);
    const running = new Promise(setImmediate).then(() => check(...input));
    try {
      hasHung = (await Promise.race([running, stopped])) === 'hung';
    } finally {
      Atomics.add(runs, 0, 1);
    }
    if (hasHung) throw new Error('It hangs on this input.');
  };
}
