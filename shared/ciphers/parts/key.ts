import { randomBytes } from 'node:crypto';
import { fail, type Failed, ok, type Result } from '../../base/result.ts';
import { fromAnyBase64, fromHex, toBase64Url, toUtf8, view } from '../../text/bytes.ts';
import { decodeSavedText } from '../../text/saved-text.ts';

export const KEY_ENCODINGS = ['utf8', 'hex', 'base64', 'raw'] as const;
export type KeyEncoding = (typeof KEY_ENCODINGS)[number];

export interface Key {
  /** What messages call it. */
  readonly name: string;
  /** A passphrase has to be stretched; random bytes do not. */
  readonly kind: 'passphrase' | 'random';
  readonly bytes: Uint8Array;
  /** What the formats that know only passwords use. For a JWK it is the JSON text, as their own tools would read it. */
  readonly password: Uint8Array;
  /** The `kid` of a JWK, or an Ansible vault id. */
  readonly id?: string | undefined;
  /** For OpenSSL and Jasypt, whose ciphertexts do not record them. */
  readonly rounds?: number | undefined;
  readonly variant?: string | undefined;
  /** The bytes of its file, which Ansible and OpenSSL each read in their own way. */
  readonly savedAs?: Uint8Array | undefined;
  /** The password that Ansible took from a script or a vault, and uses as it is. */
  readonly vaultPassword?: Uint8Array;
  /** Set where only those two tools could read its file. */
  readonly notText?: Failed;
  /** Set where it is only for opening what it once encrypted. */
  readonly retired?: Failed | undefined;
}

export const distinctPasswords = (byTool: Uint8Array | undefined, own: Uint8Array): Uint8Array[] =>
  byTool && !view(byTool).equals(own) ? [byTool, own] : [own];

/** A new 256-bit key, as a JWK (RFC 7517) on one line. */
export const generateKey = (): string =>
  JSON.stringify({ kty: 'oct', kid: randomBytes(6).toString('hex'), k: toBase64Url(randomBytes(32)) });

/** `undefined` if the text is no JWK but a passphrase. */
function parseJwk(name: string, text: string): Result<Key> | undefined {
  // A damaged JWK must not pass for a passphrase: what that encrypted, the real key would not open.
  if (!/^\s*\{[^]*"(kty|k)"\s*:/.test(text)) return undefined;
  let jwk: { kty?: unknown; k?: unknown; kid?: unknown };
  try {
    jwk = JSON.parse(text) as typeof jwk;
  } catch {
    return fail('malformed', 'It looks like a JWK but is not valid JSON.');
  }
  if (jwk.kty !== 'oct')
    return fail('unsupported', 'Only a single symmetric JWK ("kty": "oct") can be a key.');
  const bytes = typeof jwk.k === 'string' ? fromAnyBase64(jwk.k) : undefined;
  if (!bytes?.length) return fail('malformed', 'The JWK has no "k" in base64url.');
  const id = typeof jwk.kid === 'string' ? jwk.kid : undefined;
  return ok({ name, kind: 'random', bytes, password: toUtf8(JSON.stringify(jwk)), id });
}

function keyOf(name: string, kind: Key['kind'], bytes: Uint8Array): Result<Key> {
  return bytes.length > 0 ? ok({ name, kind, bytes, password: bytes }) : fail('unfit-key', 'It is empty.');
}

export function parseKey(name: string, text: string, encoding: KeyEncoding = 'utf8'): Result<Key> {
  if (encoding === 'raw') return keyOf(name, 'random', toUtf8(text));
  if (encoding === 'utf8') return parseJwk(name, text) ?? keyOf(name, 'passphrase', toUtf8(text));
  const compact = text.replace(/\s/g, '');
  const bytes = encoding === 'hex' ? fromHex(compact.replace(/^0x/i, '')) : fromAnyBase64(compact);
  return bytes ? keyOf(name, 'random', bytes) : fail('malformed', `It is not valid ${encoding}.`);
}

/** Line endings around the key are the editor's doing, not the key's. */
export function parseKeyFile(name: string, saved: Uint8Array, encoding: KeyEncoding = 'utf8'): Result<Key> {
  if (encoding === 'raw') return keyOf(name, 'random', saved);
  const text = decodeSavedText(saved);
  if (!text.ok) {
    return fail('malformed', `${text.error.message} For a key of raw bytes, set its encoding to "raw".`);
  }
  const lines = text.value.split(/\r\n|[\r\n]/);
  const isFilled = (line: string): boolean => line.trim() !== '';
  return parseKey(
    name,
    lines.slice(lines.findIndex(isFilled), lines.findLastIndex(isFilled) + 1).join('\n'),
    encoding,
  );
}

/** `parseKeyFile`, for a key that may be given to Ansible's or OpenSSL's format. */
export function parsePasswordFile(
  name: string,
  saved: Uint8Array,
  encoding: KeyEncoding = 'utf8',
): Result<Key> {
  const key = parseKeyFile(name, saved, encoding);
  if (encoding === 'hex' || encoding === 'base64') return key;
  if (key.ok) return ok({ ...key.value, savedAs: saved });
  if (decodeSavedText(saved).ok) return key;
  return ok({ name, kind: 'random', bytes: saved, password: saved, savedAs: saved, notText: key });
}
