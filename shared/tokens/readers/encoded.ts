// Base64, hex, percent-encoding and data: URIs, with what is inside them.
import { formatSize } from '../../base/quantities.ts';
import { decodeIfEvident } from '../../decoding/layers.ts';
import {
  BASE64,
  BASE64URL,
  fromPercent,
  HEX,
  PERCENT,
  type TextEncoding,
} from '../../decoding/text-encodings.ts';
import { asText } from '../../text/display.ts';
import { standingAlone } from '../../text/matching.ts';
import type { Span } from '../../text/span.ts';
import { looksLikeWords } from '../../text/wordiness.ts';
import { LIMITS } from '../../base/limits.ts';
import { type Carrier, describeDecoded } from '../parts/decoded.ts';
import { isSecretData } from '../parts/kubernetes.ts';
import { textBefore } from '../parts/names.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';

const BASIC = /(?:\bbasic |\b_?auth\\?["']?\s?[:=]\s?\\?["']?)$/i;

/** Where the text around it says that a value is base64, no length is too short. */
function carrierOf(bytes: Buffer, around: TokenContext): Carrier | undefined {
  if (isSecretData(around.text, around.start)) return { id: 'kubernetes-secret', title: 'Kubernetes Secret' };
  const isPair = /^[^:\n]*:[^\n]*\n?$/.test(asText(bytes) ?? '');
  return isPair && BASIC.test(textBefore(around))
    ? { id: 'basic-credentials', title: 'Basic credentials' }
    : undefined;
}

/** JSON writers escape a slash, and some a plus or an equals sign. */
const unescaped = (_escape: string, code: string | undefined, char: string): string =>
  code ? String.fromCharCode(parseInt(code, 16)) : char.replace('n', '\n');

function readEncoded(token: string, around: TokenContext): Reading[] {
  const isInUrl = token.includes('%');
  const source = (isInUrl ? decodeURIComponent(token) : token).replace(/\\(?:u00(..)|(.))/g, unescaped);
  const describe = (encoding: TextEncoding, bytes: Buffer, carrier?: Carrier): Reading[] => [
    describeDecoded({ layers: [...(isInUrl ? [PERCENT.name] : []), encoding.name], bytes }, around, carrier),
  ];
  const base64 = source.length % 4 === 0 || source.includes('\n') ? BASE64.decode(source) : undefined;
  const carrier = base64 && carrierOf(base64, around);
  if (carrier) return describe(BASE64, base64, carrier);
  for (const encoding of [HEX, BASE64, BASE64URL]) {
    const bytes = decodeIfEvident(encoding, source);
    if (bytes) return describe(encoding, bytes, carrierOf(bytes, around));
  }
  return [];
}

const DIGIT = '[A-Za-z0-9+/]';
const BREAK = String.raw`(?:\r?\n[ \t]*|\\n)`;

export const encodedReaders: readonly TokenReader[] = [
  {
    pattern: standingAlone(
      String.raw`(?:[\w+/-]|\\/|(?:%|\\u00)2[BbFf]){2,}(?:=|(?:%|\\u00)3[Dd]){0,2}(?![=%])`,
      '\\w+/-',
    ),
    read: readEncoded,
  },
  {
    pattern: standingAlone(`(?:${DIGIT}{60,80}${BREAK})+${DIGIT}{1,80}={0,2}`, 'A-Za-z0-9+/'),
    // A last line with no padding may be a word that only follows the block.
    read(token, around) {
      const whole = readEncoded(token, around);
      return whole.length > 0 ? whole : readEncoded(token.replace(/\s+[^\s=]{1,59}$/, ''), around);
    },
  },
  {
    // A segment of a path, or what follows a prefix.
    pattern: /(?<=[\w}][/_-])(?<!\\[/])(?:[A-Za-z0-9]{20,}(?![\w+-])|eyJ[\w-]{17,}(?![\w+-]))={0,2}/g,
    read: (token, around) =>
      /^\/[\w+/]{30}/.test(around.text.slice(around.end, around.end + 31)) ? [] : readEncoded(token, around),
  },
];

export const percentReader: TokenReader = {
  pattern: /(?<![\w%+.~*!/:,@-])[\w+.~*!/:,@-]{0,2000}%[0-9A-Fa-f]{2}[\w%+.~*!/:,@-]*/g,
  read(token, around) {
    const bytes = decodeIfEvident(PERCENT, token);
    return bytes ? [describeDecoded({ layers: [PERCENT.name], bytes }, around)] : [];
  },
};

/** Base64 of anything else, where its signs or its length show that it is base64. */
export const binaryReader: TokenReader = {
  pattern: standingAlone(`${DIGIT}{14}${DIGIT}*={0,2}`, '\\w+/-'),
  read(token) {
    const bytes = token.length % 4 === 0 ? BASE64.decode(token) : undefined;
    const isMarked = token.endsWith('=') || (token.includes('+') && token.length >= 40);
    if (!bytes || !isMarked || /^[a-z]{3,}\//.test(token) || looksLikeWords(token.slice(0, 200))) return [];
    return [
      {
        kind: 'encoded',
        fields: { layers: [BASE64.name], size: bytes.length, content: 'binary' },
        lines: [
          [{ strong: `${formatSize(bytes.length)} in base64` }],
          ['It is not text, nor a file that Hashlens knows.'],
        ],
      },
    ];
  },
};

const HEADER = String.raw`data:(?:[\w.+-]{1,40}/[\w.+-]{1,80})?(?:;[\w.+=-]{1,60}){0,4}`;
const SEARCHED_FOR_URI = 8192;

/** RFC 2397. Within quotes, its data may have spaces. */
export const dataUriReader: TokenReader = {
  pattern: new RegExp(
    String.raw`\b${HEADER};base64,(?:[\w+/=%-]|\\/)+|(?<=")${HEADER},[^"\r\n]+(?=")|(?<=')${HEADER},[^'\r\n]+(?=')|\b${HEADER},[^\s"'\x60)]+`,
    'g',
  ),
  reach(text, offset): Span | undefined {
    const floor = Math.max(0, offset - SEARCHED_FOR_URI);
    const near = text.slice(floor, offset + 'data:'.length);
    const start = near.includes('data:') ? floor + near.lastIndexOf('data:') : undefined;
    return start === undefined
      ? undefined
      : { start, end: Math.min(text.length, start + LIMITS.tokenLength) };
  },
  read(token, around) {
    const [, header = '', data = ''] = /^data:([^,]*),(.*)$/.exec(token) ?? [];
    const isBase64 = header.endsWith(';base64');
    const unescaped = fromPercent(isBase64 ? data.replaceAll('\\/', '/') : data);
    const bytes = isBase64
      ? (BASE64.decode(unescaped.toString()) ?? BASE64URL.decode(unescaped.toString()))
      : unescaped;
    const isBuiltLater = /\$\{|\{\{|%s\b/.test(data) || (header === '' && !data.includes('%'));
    if (!bytes || isBuiltLater) return [];
    const layers = ['data: URI', ...(isBase64 ? [BASE64.name] : [])];
    return [describeDecoded({ layers, bytes }, around, undefined, header.split(';')[0])];
  },
};
