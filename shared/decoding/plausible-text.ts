// Short words and numbers sometimes decode to text by chance. This tells those from text that somebody encoded.
import { asText } from '../text/display.ts';
import { oddsOfWords } from '../text/wordiness.ts';
import { HEX, PERCENT, type TextEncoding } from './text-encodings.ts';

const SHORTEST = 8;
/** From this many bytes, chance gives text less than once in a million. */
const SURE = 16;

/** Random bytes that are valid UTF-8 have rare characters alone, or letters of several scripts side by side. */
const RARE = /[^\s!-~\xa1-\u017f\u2010-\u20bf\u{1f000}-\u{1fbff}]+/gu;
/** Japanese and Chinese, Cyrillic, Greek, Hangul, Arabic, Hebrew, Thai and Devanagari. */
const ONE_SCRIPT =
  /^(?:[\u3000-\u30ff\u4e00-\u9fff]+|[\u0400-\u045f]+|[\u0386-\u03ce]+|[\uac00-\ud7a3]+|[\u0621-\u064a]+|[\u05d0-\u05ea]+|[\u0e01-\u0e4d]+|[\u0901-\u094d]+)$/;

const isStray = (text: string): boolean =>
  (text.match(RARE) ?? []).some((run) => run.length < 2 || !ONE_SCRIPT.test(run));

/** Words and numbers, with one sign at most between them. */
const isProse = (text: string): boolean =>
  /^(?:(?:[A-Z]?[a-z]{2,}(?![a-z])|[A-Z]{2,}(?![A-Za-z])|[aI](?= )|\d+(?!\d))[ .,:;_/@=!?-]?\s?)+$/.test(
    text,
  );

const PRINTF = /^%\d[cdef]|^%\d\d[sdxfu](?![A-Za-z])/;

/** `%3d` is also a format for printf, and `n%60` a remainder. */
function hasSureEscape(source: string): boolean {
  const escapes = source.match(/%[0-9a-f]{2}/gi)?.length ?? 0;
  return [...source.matchAll(/%[0-9a-f]{2}/gi)].some(({ index }) => {
    const rest = source.slice(index, index + 5);
    if (PRINTF.test(rest)) return escapes > 1 && /^%..[A-Za-z]{2}/.test(rest);
    return !/^%\d\d(?![A-Za-z%])/.test(rest) || escapes > 1;
  });
}

/** The text that `source` was made from, if `bytes` are that and no accident. */
export function plausibleText(encoding: TextEncoding, source: string, bytes: Buffer): string | undefined {
  const text = bytes.length < SHORTEST ? undefined : asText(bytes);
  if (text === undefined || new Set(text.slice(0, 1000)).size < 4) return undefined;
  if (encoding === PERCENT) return hasSureEscape(source) ? text : undefined;
  if (encoding === HEX && /^\d+$/.test(source))
    return bytes.length >= 2 * SURE ||
      /^(?:[A-Za-z][a-z ]+|\d+)$/.test(text) ||
      (bytes.length >= SURE && isProse(text))
      ? text
      : undefined;
  if (source.endsWith('=')) return bytes.length >= SURE || !isStray(text) ? text : undefined;
  // A name, or a 64-bit constant.
  const isSuspect = encoding === HEX ? /^0x.{16}$/.test(source) : oddsOfWords(source.slice(0, 200)) > 0;
  if (isSuspect && bytes.length < 2 * SURE) return isProse(text) ? text : undefined;
  return bytes.length >= SURE || !isStray(text) ? text : undefined;
}
