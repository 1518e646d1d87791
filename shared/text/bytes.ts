import { isUtf8 } from 'node:buffer';
import { base32nopad } from '@scure/base';

/** The same memory, with Buffer's methods. */
export const view = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const toHex = (bytes: Uint8Array): string => view(bytes).toString('hex');
export const toBase64 = (bytes: Uint8Array): string => view(bytes).toString('base64');
export const toBase64Url = (bytes: Uint8Array): string => view(bytes).toString('base64url');
export const toUtf8 = (text: string): Buffer => Buffer.from(text, 'utf8');

/** A leading BOM is kept: it is part of the data. */
export const fromUtf8 = (bytes: Uint8Array): string | undefined =>
  isUtf8(bytes) ? view(bytes).toString('utf8') : undefined;

// Buffer skips what it cannot decode, so each reader below checks that the bytes spell the text again.

export function fromHex(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, 'hex');
  return toHex(bytes) === text.toLowerCase() ? bytes : undefined;
}

/** Standard alphabet, padded. */
export function fromBase64(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, 'base64');
  return toBase64(bytes) === text ? bytes : undefined;
}

/** URL alphabet, unpadded. */
export function fromBase64Url(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, 'base64url');
  return toBase64Url(bytes) === text ? bytes : undefined;
}

/** Either alphabet, padded or not. */
export const fromAnyBase64 = (text: string): Buffer | undefined =>
  fromBase64Url(
    text
      .replace(/={1,2}$/, '')
      .replaceAll('+', '-')
      .replaceAll('/', '_'),
  );

/** RFC 4648, in either case, padded or not. */
export function fromBase32(text: string): Buffer | undefined {
  try {
    return view(base32nopad.decode(text.toUpperCase().replace(/={1,6}$/, '')));
  } catch {
    return undefined;
  }
}
