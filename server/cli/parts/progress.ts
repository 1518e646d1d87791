// One line of progress, on a terminal only, and only once the work has proved slow.
import { describeProgress, type OnProgress, type Run, runHere } from '../../workers/work.ts';

const SHOW_AFTER_MS = 300;
const EVERY_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let shownAt = SHOW_AFTER_MS;
let isShown = false;
let isWanted: boolean | undefined;

export const showProgress: OnProgress = (progress) => {
  if (
    performance.now() - shownAt < EVERY_MS ||
    !(isWanted ??= process.stderr.isTTY && process.env.TERM !== 'dumb')
  )
    return;
  [shownAt, isShown] = [performance.now(), true];
  process.stderr.write(CLEAR_LINE + describeProgress(progress));
};

/** Before anything else is written. */
export function clearProgress(): void {
  if (isShown) process.stderr.write(CLEAR_LINE);
  isShown = false;
}

export const runShowing: Run = (work, input) => runHere(work, input, { onProgress: showProgress });
