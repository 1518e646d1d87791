// A piece of a longer token has a length and an alphabet too, and any reading of it alone would be false.
import type { TokenContext } from './reading.ts';

const REACH = 400;
const BASE64 = '[A-Za-z0-9+/]';
/** A line break, a written one, or the joint of two strings in source code. */
const JOINT = String.raw`(?:[ \t]*\r?\n[ \t]*|\\n|(?:\\n)?["'][ \t]*[+.\\]?\r?\n[ \t]*[+.]? ?b?["'])`;
/** Random letters, as opposed to a word. */
const RANDOM = String.raw`(?=[\w-]*\d)(?=[\w-]*[a-z])(?=[\w-]*[A-Z][\w-]*[A-Z])[\w-]{16}`;

/** What stands before, and what stands after, a field or a segment. */
const FIELD = [/(?:\$[a-z0-9][\w-]{0,20}\$|\bENC\[)[^\s"'`\]]*$|\w\$$/, /^\$[\w+/.]{16}/] as const;
const SEGMENT = [
  new RegExp(String.raw`(?<![\w-])${RANDOM}[\w-]*[.+]$`),
  new RegExp(`^[.+]${RANDOM}`),
] as const;
/** Padded base64 that is joined to more, as an IV, a ciphertext and a tag often are. */
const JOINED = [
  new RegExp(`${BASE64}{10}={1,2}(?:[|:.$]|--)$`),
  new RegExp(`^(?:[|:.$]|--)${BASE64}{10,}=`),
] as const;
/** Base64 whose signs a JSON writer has escaped. */
const ESCAPED = [
  new RegExp(String.raw`${BASE64}{4}\\+u002[bf]$|(?=[\w+/]*\d)${BASE64}{20}\\+$`, 'i'),
  /^\\+u00(?:2[bf]|3d)/i,
] as const;
const FOLLOWS_LINE = new RegExp(`(?:${BASE64}{60}|-----)${JOINT}$`);
const NEXT_LINE = new RegExp(
  String.raw`^${JOINT}(?:-----END|${BASE64}+={0,2}(?:\\n)?["']?[ \t]*[;,)+.\\]?\r?(?:\n|$))`,
);

/** Digests are often listed one to a line. */
const MAY_BE_LISTED = /^(?:[0-9a-f]{32}|[0-9a-f]{40}|[0-9a-f]{64}|[0-9a-f]{96}|[0-9a-f]{128}|\d{9,19})$/i;
/** No wrapped line but the last is shorter than this, or ends in padding. */
const FULL_LINE = new RegExp(`^${BASE64}{60,}$`);

export function isFragment({ text, start, end }: TokenContext): boolean {
  const [before, token, after] = [
    text.slice(Math.max(0, start - REACH), start),
    text.slice(start, end),
    text.slice(end, end + REACH),
  ];
  if ([FIELD, SEGMENT, JOINED, ESCAPED].some(([opens, closes]) => opens.test(before) || closes.test(after)))
    return true;
  if (MAY_BE_LISTED.test(token)) return false;
  return FOLLOWS_LINE.test(before) || (FULL_LINE.test(token) && NEXT_LINE.test(after));
}
