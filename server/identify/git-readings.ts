// What is said of an id that the workspace's repository has.
import { formatSize } from '../../shared/base/quantities.ts';
import { shorten } from '../../shared/text/display.ts';
import type { Fields, Line } from '../../shared/text/lines.ts';
import { age, isoTime, LAST_MOMENT, shortTime } from '../../shared/text/time.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';
import type { Token } from '../../shared/tokens/scan.ts';
import type { Document, Session } from '../session/session.ts';
import type { GitObject } from '../project/git.ts';
import { gitObject } from './git-objects.ts';

function textOf(content: Buffer): string {
  const encoding = /^encoding (\S+)$/m.exec(content.toString('latin1').split('\n\n', 1)[0] ?? '')?.[1];
  try {
    return new TextDecoder(encoding).decode(content);
  } catch {
    return content.toString();
  }
}

function describe({ type, size, content }: GitObject): { lines: Line[]; fields: Fields } {
  const title = { strong: `Git ${type}` };
  if (type === 'blob')
    return { lines: [[title, ` · a file of ${formatSize(size)} in this repository`]], fields: { size } };
  if (type === 'tree') return { lines: [[title, ' · a folder in this repository']], fields: {} };
  const [headers = '', ...paragraphs] = textOf(content).split('\n\n');
  const [, author, seconds] = /^(?:author|tagger) (.*?) ?<.*> (\d+)/m.exec(headers) ?? [];
  const subject = /^tag (.*)/m.exec(headers)?.[1] ?? paragraphs[0]?.trim().replace(/\s*\n\s*/g, ' ') ?? '';
  const moment = Math.min(1000 * Number(seconds), LAST_MOMENT);
  const isDated = author !== undefined;
  return {
    lines: [
      subject ? [title, ' ', { code: shorten(subject, 120) }] : [title],
      ...(isDated ? [[`${shorten(author, 80)} · ${shortTime(moment)} · ${age(moment, Date.now())}`]] : []),
    ],
    fields: { subject, author, time: isDated ? isoTime(moment) : undefined },
  };
}

function proven({ kind, fields }: Pick<Reading, 'kind' | 'fields'>, object: GitObject): Reading {
  const described = describe(object);
  return {
    kind,
    fields: {
      ...fields,
      certainty: 'proven',
      git: { id: object.id, type: object.type, ...described.fields },
    },
    lines: described.lines,
    copies: [{ label: 'full id', text: object.id }],
  };
}

export async function withGitObject(
  session: Session,
  document: Document,
  reading: Reading,
): Promise<Reading | undefined> {
  const object = reading.gitId === undefined ? undefined : await gitObject(session, document, reading.gitId);
  return object && proven(reading.asDigest ?? reading, object);
}

/** For digits that are nothing by themselves. Digits with no letter are mostly a number, and count only as a commit. */
export async function gitToken(
  session: Session,
  document: Document,
  start: number,
  id: string,
): Promise<Token | undefined> {
  const object = await gitObject(session, document, id.toLowerCase());
  if (!object || (object.type !== 'commit' && /^\d+$/.test(id))) return undefined;
  return { start, end: start + id.length, readings: [proven({ kind: 'git-id', fields: { id } }, object)] };
}
