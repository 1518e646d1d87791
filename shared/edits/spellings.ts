// How a value was written before Encrypt, so that Decrypt can bring back its quotes and escapes byte for byte.
import { createHash, randomBytes } from 'node:crypto';
import { type Content, CONTENT_CIPHERS, encryptGcm, GCM_IV_SIZE } from '../ciphers/formats/jwe-content.ts';
import { toUtf8, view } from '../text/bytes.ts';
import { type Replacement, slice, type Span } from '../text/span.ts';

export interface Spelling {
  /** The ciphertext, with any quotes, tag or indentation that came with it. */
  readonly written: string;
  /** The text that it replaced. That is kept in memory, so it is encrypted, and only its own plaintext opens it. */
  readonly original: Content;
}

const LONGEST = 64 * 1024;

/** The characters to each side are part of the key: in other quotes, the old spelling would be wrong. */
const keyFor = (text: string, { start, end }: Span, plaintext: Uint8Array): Buffer =>
  createHash('sha256')
    .update(JSON.stringify([text.charAt(start - 1), text.charAt(end)]))
    .update(plaintext)
    .digest();

export function noteSpelling(text: string, replacement: Replacement, plaintext: Uint8Array): Spelling[] {
  if (replacement.text.length > LONGEST) return [];
  const key = keyFor(text, replacement, plaintext);
  const original = encryptGcm(
    key,
    randomBytes(GCM_IV_SIZE),
    new Uint8Array(),
    toUtf8(slice(text, replacement)),
  );
  return [{ written: replacement.text, original }];
}

/** The edit that undoes the Encrypt which wrote this ciphertext, if that still stands as it was written. */
export function restoreSpelling(
  text: string,
  ciphertext: Span,
  plaintext: string,
  spellings: readonly Spelling[],
): Replacement | undefined {
  const source = slice(text, ciphertext);
  for (const { written, original } of spellings) {
    const start = ciphertext.start - written.indexOf(source);
    if (start > ciphertext.start || !text.startsWith(written, start)) continue;
    const span = { start, end: start + written.length };
    const opened = CONTENT_CIPHERS.get('A256GCM')?.decrypt(keyFor(text, span, toUtf8(plaintext)), original);
    if (opened) return { ...span, text: view(opened).toString() };
  }
  return undefined;
}
