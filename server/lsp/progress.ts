import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type {
  CancellationToken,
  ProgressToken,
  WorkDoneProgressBegin,
  WorkDoneProgressEnd,
  WorkDoneProgressReport,
} from 'vscode-languageserver-protocol';
import { describeProgress, type Progress, type Run } from '../workers/work.ts';
import type { Connection } from './connection.ts';

/** Quicker work shows nothing. */
const SHOW_AFTER_MS = 300;
/** One command may run several pieces of work in a row, which should look like one. */
const LINGER_MS = 100;
const SLOWEST_OPENING_MS = 500;

type Step = WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd;

export interface Task {
  readonly run: Run;
  /** Done once the end is sent. Helix clears its status line at that, and so would a message sent sooner. */
  end(): Promise<void>;
}

const ignore = (): undefined => undefined;

function reportOf(progress: Progress): { message: string; percentage?: number } {
  const { done, total } = progress;
  const message = describeProgress(progress);
  return total ? { message, percentage: Math.min(100, Math.floor((100 * done) / total)) } : { message };
}

/** Gives the slow work of a request a progress display and a way to be cancelled. */
export class Tasks {
  private readonly running = new Map<ProgressToken, AbortController>();

  constructor(
    private readonly connection: Connection,
    private readonly canCreateProgress: boolean,
  ) {
    connection.on('window/workDoneProgress/cancel', ({ token }) => this.running.get(token)?.abort());
  }

  start(title: string, cancellation: CancellationToken, given: ProgressToken | undefined): Task {
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    if (cancellation.isCancellationRequested) abort();
    const subscription = cancellation.onCancellationRequested(abort);
    let display: Promise<ProgressToken | undefined> | undefined;
    let showTimer: NodeJS.Timeout | undefined;
    let hideTimer: NodeJS.Timeout | undefined;

    const send = (value: Step): void => void display?.then((token) => this.send(token, value));
    const show = (): void => {
      display ??= this.open(given, stop);
      send({ kind: 'begin', title, cancellable: true, percentage: 0 });
    };
    const hide = (): void => {
      clearTimeout(showTimer);
      send({ kind: 'end' });
      void display?.then((token) => token !== undefined && this.running.delete(token));
      display = showTimer = undefined;
    };
    if (given !== undefined) show();

    return {
      async run(work, input, { signal } = {}) {
        signal?.addEventListener('abort', abort);
        clearTimeout(hideTimer);
        if (given === undefined) showTimer ??= setTimeout(show, SHOW_AFTER_MS);
        const { runInWorker } = await import('../workers/pool.ts');
        const onProgress = (progress: Progress): void => send({ kind: 'report', ...reportOf(progress) });
        const result = await runInWorker(work, input, { signal: stop.signal, onProgress });
        signal?.removeEventListener('abort', abort);
        // What comes next may be a question to the user, which is no work.
        if (given === undefined) hideTimer = setTimeout(hide, LINGER_MS);
        return result;
      },
      async end() {
        const shown = display;
        clearTimeout(hideTimer);
        hide();
        subscription.dispose();
        if (shown) await Promise.race([shown, delay(SLOWEST_OPENING_MS, undefined, { ref: false })]);
      },
    };
  }

  private async open(
    given: ProgressToken | undefined,
    stop: AbortController,
  ): Promise<ProgressToken | undefined> {
    if (given === undefined && !this.canCreateProgress) return undefined;
    const token = given ?? randomUUID();
    this.running.set(token, stop);
    if (given === undefined) await this.connection.ask('window/workDoneProgress/create', { token });
    return token;
  }

  private send(token: ProgressToken | undefined, value: Step): void {
    if (token !== undefined)
      this.connection.rpc.sendNotification('$/progress', { token, value }).catch(ignore);
  }
}
