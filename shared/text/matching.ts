// Pattern matching near a cursor, at a cost that does not grow with the document.
import { LIMITS } from '../base/limits.ts';
import { contains, lineAround, type Span } from './span.ts';

/** Far enough back for any pattern's look-behind. */
const LOOK_BEHIND = 4;

/**
 * What `accept` makes of each match of a global pattern in a part of the text. After a refused match the
 * search goes on from its second character, since a real token may start inside it.
 */
export function* acceptedMatches<T>(
  text: string,
  within: Span,
  pattern: RegExp,
  accept: (token: string, span: Span) => T | undefined,
): Generator<T> {
  const base = Math.max(0, within.start - LOOK_BEHIND);
  // One character more shows whether a match was cut short by the end of the part.
  const part = text.slice(base, within.end + 1);
  let from = within.start - base;
  let budget = 4 * part.length;
  while (budget > 0) {
    pattern.lastIndex = from;
    const match = pattern.exec(part);
    if (!match) return;
    const span = { start: base + match.index, end: base + match.index + match[0].length };
    const accepted = span.end <= within.end ? accept(match[0], span) : undefined;
    if (accepted !== undefined) yield accepted;
    // Only text made for it has many long matches inside one another. The budget keeps that linear.
    else if (match[0].length > 1024) budget -= match[0].length;
    from = match.index + (accepted === undefined ? 1 : match[0].length);
  }
}

const IN_TOKEN = /[^\s"'`<>]/;
/** Only a short token has commas, brackets and the like, or a long one near its ends. */
const IN_LONG_TOKEN = /[\w+/=.%\\-]/;
const LONGEST_SHORT_TOKEN = 256;
const LONGEST_END = 64;

/** How far a token at this offset can reach in the direction of `bound`. */
function tokenReach(text: string, offset: number, bound: number): number {
  const step = Math.sign(bound - offset);
  let at = offset;
  const passOver = (chars: RegExp, most: number): void => {
    for (
      let left = most;
      left > 0 && at !== bound && chars.test(text.charAt(Math.min(at, at + step)));
      left--
    )
      at += step;
  };
  passOver(IN_TOKEN, LONGEST_SHORT_TOKEN);
  passOver(IN_LONG_TOKEN, Infinity);
  passOver(IN_TOKEN, LONGEST_END);
  return at;
}

/** A line that may be one of several that a token is wrapped over. */
const WRAPPED_LINE = /(?:\$ANSIBLE_VAULT;\S+|U2FsdGVkX1\S+|^\s*[A-Za-z0-9+/]+={0,2}["']?,?)\s*$/;
const LONGEST_WRAPPED_LINE = 200;

/** The stretch of text that any token at this offset lies in. Its cost does not depend on the document's size. */
export function neighbourhood(text: string, offset: number): Span {
  const floor = Math.max(0, offset - LIMITS.tokenLength);
  const ceiling = Math.min(text.length, offset + LIMITS.tokenLength);
  let start = tokenReach(text, offset, floor);
  let end = tokenReach(text, offset, ceiling);

  const wrappedLineAt = (at: number): Span | undefined => {
    const line = lineAround(text, at, LONGEST_WRAPPED_LINE);
    const fits =
      line.end - line.start < LONGEST_WRAPPED_LINE && contains({ start: floor, end: ceiling }, line);
    return fits && WRAPPED_LINE.test(text.slice(line.start, line.end)) ? line : undefined;
  };
  const own = wrappedLineAt(offset);
  for (let line = own; line; line = line.start > 1 ? wrappedLineAt(line.start - 2) : undefined) {
    start = Math.min(start, line.start);
  }
  for (let line = own; line; line = line.end + 2 < text.length ? wrappedLineAt(line.end + 2) : undefined) {
    end = Math.max(end, line.end);
  }
  return { start, end };
}

/**
 * A pattern that matches only a whole run of the characters in `alphabet`. In URLs and logs, `%22`
 * and `\n` end in a letter or digit and still separate.
 */
export const standingAlone = (source: string, alphabet = 'A-Za-z0-9', flags = ''): RegExp =>
  new RegExp(
    `(?:(?<![${alphabet}])|(?<=%[0-9A-Fa-f]{2}|\\\\[nrt]))(?:${source})(?![${alphabet}])`,
    `g${flags}`,
  );
