import { LIMITS } from '../base/limits.ts';
import { acceptedMatches, neighbourhood } from '../text/matching.ts';
import { contains, sameSpan, type Span } from '../text/span.ts';
import type { Clock } from '../text/time.ts';
import type { Reading, TokenReader } from './parts/reading.ts';
import { LAST_RESORT_READERS, TOKEN_READERS } from './readers.ts';

export interface Source {
  readonly text: string;
  readonly fileName: string;
  readonly clock: Clock;
}

export interface Token extends Span {
  /** Best first. */
  readonly readings: readonly Reading[];
}

function tokensOf(
  reader: TokenReader,
  source: Source,
  within: Span,
  wanted: (span: Span) => boolean,
): Token[] {
  return [
    ...acceptedMatches(source.text, within, reader.pattern, (token, span) => {
      const readings = wanted(span) ? reader.read(token, { ...source, ...span }) : [];
      return readings.length > 0 ? { ...span, readings } : undefined;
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
      const others = token.readings.filter(({ fields }) => fields.certainty !== 'guess');
      kept[kept.length - 1] = { ...last, readings: [...last.readings, ...others] };
    } else if (!last || !contains(last, token)) {
      kept.push(token);
    }
  }
  return kept;
}

const isReadable = (span: Span): boolean => span.end - span.start <= LIMITS.tokenLength;

export const tokensIn = (
  source: Source,
  within: Span,
  readers: readonly TokenReader[],
  wanted = isReadable,
): Token[] => outermost(readers.flatMap((reader) => tokensOf(reader, source, within, wanted)));

function bestTokens(source: Source, within: Span, wanted: (span: Span) => boolean): Token[] {
  const tokens = tokensIn(source, within, TOKEN_READERS, wanted);
  return tokens.length > 0 ? tokens : tokensIn(source, within, LAST_RESORT_READERS, wanted);
}

/** The token that the offset is in or at the edge of. */
export function tokenAt(source: Source, offset: number): Token | undefined {
  const within = neighbourhood(source.text, offset);
  const wanted = (span: Span): boolean => span.start <= offset && offset <= span.end && isReadable(span);
  return bestTokens(source, within, wanted).at(-1);
}

/** A part of a ciphertext or of a password hash can look like a token by chance, to a scan with only some of the readers. */
export function isWholeToken(source: Source, span: Span): boolean {
  const whole = tokenAt(source, span.start + 1);
  return whole !== undefined && sameSpan(whole, span);
}

/** The first token in a short text that was given on its own, such as a command's argument. */
export function firstToken(source: Source): Token | undefined {
  return bestTokens(source, { start: 0, end: source.text.length }, () => true)[0];
}

/** Beside a proof, a reading that has no lines of its own says nothing. */
export const withAlternatives = (best: Reading, others: readonly Reading[]): Reading[] => [
  best,
  ...others.filter(({ lines }) => lines.length > 0 || best.fields.certainty !== 'proven'),
];
