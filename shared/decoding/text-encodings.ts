// The ways to write bytes as text that Decode, Encode and the hover know.
import { listOf } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { fromAnyBase64, fromHex, toBase64, toBase64Url, toHex, toUtf8 } from '../text/bytes.ts';
import { quote } from '../text/display.ts';

export interface TextEncoding {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  decode(text: string): Buffer | undefined;
  encode(bytes: Uint8Array): string;
}

const unwrapped = (text: string): string => text.trim().replace(/\r?\n[ \t]*/g, '');

/** RFC 3986: all but the unreserved characters. */
const toPercent = (bytes: Uint8Array): string =>
  Buffer.from(bytes)
    .toString('latin1')
    .replace(/[^\w.~-]/g, (char) => `%${toHex(Buffer.from(char, 'latin1')).toUpperCase()}`);

export const fromPercent = (text: string): Buffer =>
  Buffer.from(
    toUtf8(text)
      .toString('latin1')
      .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );

export const HEX: TextEncoding = {
  id: 'hex',
  name: 'hex',
  summary: 'two digits for each byte',
  decode: (text) => fromHex(unwrapped(text).replace(/^(?:0x|\\x)/, '')),
  encode: toHex,
};

export const BASE64: TextEncoding = {
  id: 'base64',
  name: 'base64',
  summary: 'as in Kubernetes Secrets and HTTP headers',
  decode: (text) => (/[_-]/.test(text) ? undefined : fromAnyBase64(unwrapped(text))),
  encode: toBase64,
};

export const BASE64URL: TextEncoding = {
  id: 'base64url',
  name: 'base64url',
  summary: 'unpadded, for URLs and file names',
  decode: (text) => (/[+/]/.test(text) ? undefined : fromAnyBase64(unwrapped(text))),
  encode: toBase64Url,
};

export const PERCENT: TextEncoding = {
  id: 'percent',
  name: 'percent-encoding',
  summary: 'for one part of a URL',
  decode: (text) => (/%[0-9a-f]{2}/i.test(text) ? fromPercent(text) : undefined),
  encode: toPercent,
};

/** The default first. */
export const TEXT_ENCODINGS: readonly TextEncoding[] = [BASE64, BASE64URL, HEX, PERCENT];

export function findTextEncoding(id = BASE64.id): Result<TextEncoding> {
  const encoding = TEXT_ENCODINGS.find((candidate) => candidate.id === id.toLowerCase());
  const ids = TEXT_ENCODINGS.map((candidate) => candidate.id);
  return encoding ? ok(encoding) : fail('usage', `Unknown encoding ${quote(id)}. Use ${listOf(ids, 'or')}.`);
}
