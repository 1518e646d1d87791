import { LIMITS } from '../base/limits.ts';
import { plural } from '../base/quantities.ts';
import { acceptedMatches, neighbourhood } from '../text/matching.ts';
import { contains, joined, sameSpan, slice, type Span, touches } from '../text/span.ts';
import type { Clock } from '../text/time.ts';
import { isFragment } from './parts/fragments.ts';
import type { Reading, TokenReader } from './parts/reading.ts';
import { MARKED_READERS, UNMARKED_READERS } from './readers.ts';

export interface Source {
  readonly text: string;
  readonly fileName: string;
  readonly clock: Clock;
}

export interface Token extends Span {
  /** Best first. */
  readonly readings: readonly Reading[];
  readonly isMarked?: boolean;
}

interface Search {
  readonly source: Source;
  readonly within: (reader: TokenReader) => Span;
  readonly wanted: (span: Span) => boolean;
  readonly isInside?: boolean;
}

function tokensOf(reader: TokenReader, { source, within, wanted, isInside }: Search): Token[] {
  const { text, fileName, clock } = source;
  const part = within(reader);
  if (reader.clue?.test(slice(text, part)) === false) return [];
  const readInside = isInside ? undefined : (inner: string) => readDecoded({ ...source, text: inner.trim() });
  return [
    ...acceptedMatches(text, part, reader.pattern, (token, span) => {
      const { start, end } = span;
      const readings = wanted(span)
        ? reader.read(token, { text, fileName, clock, start, end, readInside })
        : [];
      return readings.length > 0
        ? { start, end, readings, isMarked: MARKED_READERS.includes(reader) }
        : undefined;
    }),
  ];
}

/** In order. A token inside a longer one is only a part of it, and readings of the same span are joined. */
function outermost(tokens: Token[]): Token[] {
  const kept: Token[] = [];
  for (const token of tokens.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = kept.at(-1);
    if (last && sameSpan(last, token)) {
      // A guess by length adds nothing to a reading with more behind it.
      const others = token.readings.filter(
        ({ kind, fields }) => fields.certainty !== 'guess' && kind !== 'encoded',
      );
      kept[kept.length - 1] = { ...last, readings: [...last.readings, ...others] };
    } else if (!last || !contains(last, token)) {
      kept.push(token);
    }
  }
  return kept;
}

const isReadable = (span: Span): boolean => span.end - span.start <= LIMITS.tokenLength;

const tokensFor = (readers: readonly TokenReader[], search: Search): Token[] =>
  outermost(readers.flatMap((reader) => tokensOf(reader, search)));

export const tokensIn = (source: Source, span: Span, readers: readonly TokenReader[]): Token[] =>
  tokensFor(readers, { source, within: () => span, wanted: isReadable });

/** A decoded text counts as a token if it is one, or starts with a block as a bundle of certificates does. */
function readDecoded(source: Source): Reading | undefined {
  const { text } = source;
  const span = { start: 0, end: Math.min(text.length, LIMITS.tokenLength) };
  const [token] = tokensFor(MARKED_READERS, {
    source,
    within: () => span,
    wanted: ({ start }) => start === 0,
    isInside: true,
  });
  const reading = token?.readings[0];
  if (!reading || reading.kind === 'malformed') return undefined;
  const rest = text.slice(token.end);
  const blocks = rest.split('-----BEGIN ').length - 1;
  if (blocks > 0)
    return {
      ...reading,
      refine: undefined,
      lines: [...reading.lines, [`${plural(blocks, 'more block')} after it`]],
    };
  // An SSH key has a comment after it.
  return rest === '' || (reading.fields.form === 'SSH' && !rest.includes('\n')) ? reading : undefined;
}

function bestTokens(search: Search): Token[] {
  const { source, wanted } = search;
  const whole = { ...search, wanted: (span: Span) => wanted(span) && !isFragment({ ...source, ...span }) };
  return UNMARKED_READERS.reduce(
    (tokens, readers) => (tokens.length > 0 ? tokens : tokensFor(readers, whole)),
    tokensFor(MARKED_READERS, search),
  );
}

/** Where a reader's token at this offset can lie. */
function stretchAt({ text }: Source, offset: number): Search['within'] {
  const near = neighbourhood(text, offset);
  return (reader) => {
    const reach = reader.reach?.(text, offset) ?? near;
    return { start: Math.min(reach.start, near.start), end: Math.max(reach.end, near.end) };
  };
}

/** The token that the offset is in or at the edge of. */
export const tokenAt = (source: Source, offset: number): Token | undefined =>
  bestTokens({
    source,
    within: stretchAt(source, offset),
    wanted: (span) => span.start <= offset && offset <= span.end && isReadable(span),
  }).at(-1);

/** A part of a ciphertext or of a password hash can look like a token by chance, to a scan with only some of the readers. */
export function isWholeToken(source: Source, span: Span): boolean {
  const whole = tokenAt(source, span.start + 1);
  return whole !== undefined && sameSpan(whole, span);
}

/** Those of a scan's tokens, in order, that are whole. One pass over all their surroundings clears most marked ones. */
export function wholeTokens(source: Source, tokens: readonly Token[]): Token[] {
  const ends = new Map(tokens.map(({ start, end }) => [start, end]));
  const stretches = tokens.map(({ start }) => stretchAt(source, start + 1));
  const wanted = (span: Span): boolean =>
    ends.get(span.start) !== span.end && isReadable(span) && tokens.some((token) => touches(span, token));
  const others = MARKED_READERS.flatMap((reader) =>
    joined(stretches.map((within) => within(reader))).flatMap((part) =>
      tokensOf(reader, { source, within: () => part, wanted }),
    ),
  );
  return tokens.filter(
    (token) =>
      (token.isMarked && !others.some((other) => touches(other, token))) || isWholeToken(source, token),
  );
}

/** The first token in a short text that was given on its own, such as a command's argument. */
export function firstToken(source: Source): Token | undefined {
  return bestTokens({ source, within: () => ({ start: 0, end: source.text.length }), wanted: () => true })[0];
}

/** Beside a proof, a reading that has no lines of its own says nothing. */
export const withAlternatives = (best: Reading, others: readonly Reading[]): Reading[] => [
  best,
  ...others.filter(({ lines }) => lines.length > 0 || best.fields.certainty !== 'proven'),
];
