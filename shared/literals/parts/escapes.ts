import { ok, type Result } from '../../base/result.ts';
import { fromUtf8, toUtf8 } from '../../text/bytes.ts';
import { BAD_ESCAPE, INTERPOLATED, type Layout, type Quoting } from './literal.ts';

/** The source of a pattern with no groups, and what a match stands for; `undefined` if it is invalid. */
export type Escape = readonly [string, (match: string) => string | undefined];

const CONTROLS: Record<string, string> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
  0: '\0',
};

/** `\n` and its kin. A character that names no control stands for itself. */
export const letters = (chars: string): Escape => [
  `\\\\[${chars.replace(/[\\\]^-]/g, '\\$&')}]`,
  (match) => CONTROLS[match.charAt(1)] ?? match.charAt(1),
];

/** A numbered character, such as `\u00e4`. `digits` is the pattern after the backslash. */
export const codePoint = (digits: string, radix = 16): Escape => [
  `\\\\${digits}`,
  (match) => {
    const code = parseInt(match.replace(/[^0-9a-f]/gi, ''), radix);
    return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  },
];

/** A run of `\xC3\xA4` or `\303\244`, which are bytes of UTF-8. */
export const utf8Bytes = (digits: string): Escape => [
  `(?:\\\\(?:${digits}))+`,
  (match) => {
    const escapes = match.split('\\').slice(1);
    return fromUtf8(
      Uint8Array.from(escapes, (each) =>
        each.startsWith('x') ? parseInt(each.slice(1), 16) : parseInt(each, 8),
      ),
    );
  },
];

export const HEX = '[0-9a-fA-F]';
export const CONTINUATION: Escape = ['\\\\\\r?\\n', () => ''];
export const CRLF_IS_LF: Escape = ['\\r\\n', () => '\n'];
export const NO_OTHER_ESCAPE: Escape = ['\\\\', () => undefined];
/** For languages where a backslash before anything else stays a backslash. */
export const OTHER_ESCAPES_STAY: Escape = ['\\\\[^]?', (match) => (match.length === 2 ? match : undefined)];
export const DOUBLED_BRACES: Escape = ['\\{\\{|\\}\\}', (match) => match.charAt(0)];

/** Reads escapes, the earlier rules first. `interpolation` is the pattern of where code starts. */
export function unescaper(escapes: readonly Escape[], interpolation?: string): Quoting['unescape'] {
  const sources = [
    ...escapes.map(([source]) => source),
    ...(interpolation === undefined ? [] : [interpolation]),
  ];
  const pattern = new RegExp(sources.map((source) => `(${source})`).join('|') || '(?!)', 'g');
  return (source): Result<string> => {
    let value = '';
    let copied = 0;
    for (const match of source.matchAll(pattern)) {
      const escape = escapes.find((_, index) => match[index + 1] !== undefined);
      if (!escape) return INTERPOLATED;
      const text = escape[1](match[0]);
      if (text === undefined) return BAD_ESCAPE;
      value += source.slice(copied, match.index) + text;
      copied = match.index + match[0].length;
    }
    return ok(value + source.slice(copied));
  };
}

const hex = (code: number, width: number): string => code.toString(16).padStart(width, '0');

/** Ways to write a character by its number. */
export const AS_UTF16 = (char: string): string =>
  char.replace(/[^]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
export const AS_BYTES = (char: string): string =>
  Array.from(toUtf8(char), (byte) => `\\x${hex(byte, 2)}`).join('');
export const AS_BRACED = (char: string): string => `\\u{${hex(char.codePointAt(0) ?? 0, 1)}}`;
export const AS_CODE_POINT = (char: string): string =>
  char.length === 1 ? AS_UTF16(char) : `\\U${hex(char.codePointAt(0) ?? 0, 8)}`;

const UNSEEN = String.raw`[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\ufffe\uffff]`;
const SHORT_FORMS: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

interface EscapeStyle {
  /** The pattern of what takes a backslash besides a backslash: the quote, at least. */
  readonly special: string;
  readonly numbered: (char: string) => string;
  /** Set where a line break may stand as it is, and reads as LF. */
  readonly multiline?: boolean;
  readonly asciiOnly?: boolean;
}

export function escaper({
  special,
  numbered,
  multiline,
  asciiOnly,
}: EscapeStyle): (text: string, layout: Layout) => string {
  const patternFor = (others: string): RegExp => new RegExp(`(\\\\|${special})|${others}`, 'gu');
  const [wide, narrow] = [patternFor(UNSEEN), patternFor('[^ -~]')];
  return (text, layout) =>
    text.replace(asciiOnly || layout.asciiOnly ? narrow : wide, (char, plain?: string) => {
      if (plain !== undefined) return `\\${char}`;
      return multiline && char === '\n' ? layout.eol : (SHORT_FORMS[char] ?? numbered(char));
    });
}

/** Controls and direction marks, which are never written into a document as they are. Emoji need the joiners. */
export const hasUnseen = (text: string): boolean =>
  /[^\P{Cc}\t\r\n]|[\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff\p{Zl}\p{Zp}]/u.test(text);

export const NOT_ASCII = /[\u0080-\uffff]/;

export const needsEscapes = (text: string, { asciiOnly }: Layout): boolean =>
  hasUnseen(text) || (asciiOnly === true && NOT_ASCII.test(text));

/** How a style with no escapes treats line breaks: it has none, reads each as LF, or keeps the document's. */
export type LineBreaks = 'none' | 'lf' | 'kept';

export function withLineBreaks(text: string, layout: Layout, breaks: LineBreaks): string | undefined {
  const { eol } = layout;
  if (needsEscapes(text, layout)) return undefined;
  if (breaks === 'lf') return text.includes('\r') ? undefined : text.replaceAll('\n', eol);
  // An editor would turn any other line ending into the document's.
  return /[\r\n]/.test(breaks === 'kept' ? text.replaceAll(eol, '') : text) ? undefined : text;
}

/** A style with no escapes. */
export function raw(open: string, close: string, breaks: LineBreaks, cannotHold?: RegExp): Quoting {
  return {
    open,
    close,
    unescape: (source) => ok(breaks === 'lf' ? source.replaceAll('\r\n', '\n') : source),
    escape(text, layout) {
      const endsEarly = close !== '' && (text + close).indexOf(close) < text.length;
      return endsEarly || cannotHold?.test(text) ? undefined : withLineBreaks(text, layout, breaks);
    },
  };
}

/** The same style in a format string, where a brace that means itself is doubled. */
export const doubleBraces = (text: string): string => text.replace(/[{}]/g, '$&$&');

export const asEntity = (char: string): string => `&#${char.codePointAt(0) ?? 0};`;

/** Markup's way to keep to ASCII. */
export const entitiesFor = (text: string, { asciiOnly }: Layout): string =>
  asciiOnly ? text.replace(/\P{ASCII}/gu, asEntity) : text;
