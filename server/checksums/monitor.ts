// Keeps each open list's or page's check current as its files change.
import type { Failed, Result } from '../../shared/base/result.ts';
import { watchPaths } from '../files/watch-paths.ts';
import type { Document, Session } from '../session/session.ts';
import { type Check, type CheckOptions, isHtml } from './check.ts';

/** Files are written in bursts. */
const SETTLE_MS = 200;

interface Run {
  readonly text: string;
  readonly isAsked: boolean;
  readonly stop: AbortController;
  readonly result: Promise<Result<Check>>;
  isDone: boolean;
}

/** The latest check of each open document, kept until the document or one of its files changes. */
const runs = new Map<string, Run>();

export function forget(uri: string): void {
  runs.get(uri)?.stop.abort();
  runs.delete(uri);
}

export const wasAsked = ({ uri, text }: Document): boolean =>
  runs.get(uri)?.text === text && runs.get(uri)?.isAsked === true;

async function check(session: Session, document: Document, options: CheckOptions): Promise<Result<Check>> {
  const checkDocument = isHtml(document)
    ? (await import('./check-page.ts')).checkHtml
    : (await import('./check-list.ts')).checkList;
  return checkDocument(session, document, options);
}

function nothingChecked({ error }: Failed): Check {
  const message = `Nothing was checked. ${error.message}`;
  return {
    findings: [{ start: 0, end: 0, severity: 'warning', code: 'checksum-none', message }],
    summary: message,
  };
}

export async function checkOnce(session: Session, document: Document): Promise<Check> {
  const result = await check(session, document, { isAsked: true, onLocated: () => undefined });
  return result.ok ? result.value : nothingChecked(result);
}

export function startCheck(session: Session, document: Document, isAsked: boolean): Promise<Result<Check>> {
  const { uri, text } = document;
  forget(uri);
  const stop = new AbortController();
  const { signal } = stop;
  let timer: NodeJS.Timeout | undefined;
  const onChange = (): void => {
    timer ??= setTimeout(() => {
      if (signal.aborted) return;
      forget(uri);
      session.refresh(uri);
    }, SETTLE_MS);
  };
  const onLocated = (paths: readonly string[]): void => {
    if (!signal.aborted) signal.addEventListener('abort', watchPaths(paths, onChange));
  };
  const stoppable: Session = { ...session, run: (work, input) => session.run(work, input, { signal }) };
  const run: Run = {
    text,
    isAsked,
    stop,
    isDone: false,
    result: check(stoppable, document, { isAsked, onLocated }).finally(() => (run.isDone = true)),
  };
  runs.set(uri, run);
  return run.result;
}

/** `afresh` looks at the files again, in case a change was not noticed. What the user asked for is not thrown away for that. */
export async function checkOf(session: Session, document: Document, { afresh = false } = {}): Promise<Check> {
  const last = runs.get(document.uri);
  const isUsable = last?.text === document.text && !(afresh && last.isDone && !last.isAsked);
  const result = await (isUsable ? last.result : startCheck(session, document, false));
  if (result.ok) return result.value;
  if (result.error.code !== 'cancelled') return nothingChecked(result);
  if (runs.get(document.uri) === last) forget(document.uri);
  const current = session.documentAt(document.uri);
  return current?.text === document.text ? checkOf(session, document) : { findings: [] };
}
