// The texts that a hash or time hash is made of, and the edit that puts the results in their place.
import { plural } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { parseDocument } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { distinct, isLooselySelected, sourceTarget, type Target, targetsAt } from '../literals/targets.ts';
import { writeValues } from '../literals/write-values.ts';
import { isMisdecoded, MISDECODED } from '../text/misdecoded.ts';
import { isEmpty, type Replacement, slice, type Span } from '../text/span.ts';
import type { Question } from './edit.ts';

export const NOT_UNICODE = fail(
  'not-text',
  'The text has half of a surrogate pair, which UTF-8 cannot hold.',
);

/** For an edit that replaces the text: once that is saved, the bytes that were misread are gone. */
export const askIfMisdecoded = (targets: readonly Target[], action: string): Question | undefined =>
  targets.some(({ value }) => isMisdecoded(value)) ? { text: MISDECODED, action } : undefined;

export interface TargetRequest {
  readonly source: SourceText;
  readonly spans: readonly Span[];
  readonly verbatim?: boolean | undefined;
}

async function targetsFor({ source, spans, verbatim }: TargetRequest): Promise<Result<Target[]>> {
  const asTheyStand = (): Result<Target[]> => distinct(spans.map((span) => sourceTarget(source.text, span)));
  const hasCursor = spans.some(isEmpty);
  if (verbatim && !hasCursor) return asTheyStand();
  const document = await parseDocument(source);
  // Where the language is unknown, quotes may be prose, and a selection means exactly itself.
  return document.exact || hasCursor ? targetsAt(document, spans) : asTheyStand();
}

/** The texts to hash: a string's value where a selection or cursor means one, and else the selection. */
export async function findTargets(request: TargetRequest): Promise<Result<Target[]>> {
  const targets = await targetsFor(request);
  return targets.ok && !targets.value.every(({ value }) => value.isWellFormed()) ? NOT_UNICODE : targets;
}

export const differsFromSource = (text: string, target: Target): boolean =>
  target.value !== slice(text, target);

/** "1,204 bytes, UTF-8, CRLF". */
export function describeText(texts: readonly string[]): string {
  const bytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  const endings = Object.entries({ CRLF: /\r\n/, LF: /(?<!\r)\n/, CR: /\r(?!\n)/ })
    .filter(([, pattern]) => texts.some((text) => pattern.test(text)))
    .map(([name]) => name);
  const doubt = texts.some(isMisdecoded) && 'with U+FFFD, so probably misdecoded';
  return [plural(bytes, 'byte'), 'UTF-8', endings.join(' and '), doubt].filter(Boolean).join(', ');
}

export function describeTargets(targets: readonly Target[]): string {
  const areValues = targets.every(({ kind }) => kind === 'string');
  const one = areValues ? "the string's value" : 'the selection';
  const what = targets.length === 1 ? one : plural(targets.length, areValues ? 'string' : 'selection');
  return `${what} (${describeText(targets.map(({ value }) => value))})`;
}

const TAKES_LAYOUT = fail(
  'unsafe',
  'The selection has a space or a line break besides the value, which would be hashed and replaced too. Select only the value.',
);

/** Puts each result in its target's place. */
export async function replaceTargets(request: {
  source: SourceText;
  results: readonly { target: Target; value: string }[];
}): Promise<Result<Replacement[]>> {
  const { source, results } = request;
  const sources = results.map(({ target }) => target).filter(({ kind }) => kind === 'source');
  const asTheyStand = ok(results.map(({ target: { start, end }, value }) => ({ start, end, text: value })));
  const areAllSource = sources.length === results.length;
  if (areAllSource && sources.every(({ value }) => value === value.trim())) return asTheyStand;
  const document = await parseDocument(source);
  if (sources.some((target) => isLooselySelected(document, target))) return TAKES_LAYOUT;
  if (areAllSource) return asTheyStand;
  return writeValues(
    document,
    results.map((result) => ({ ...result, verbatim: result.target.kind === 'source' })),
  );
}
