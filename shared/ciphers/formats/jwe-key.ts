import { pbkdf2Sync, randomBytes } from 'node:crypto';
// Electron has no AES key wrap, in `node:crypto` or in Web Crypto, which also rules out JOSE libraries.
import * as aes from '@noble/ciphers/aes.js';
import { LIMITS } from '../../base/limits.ts';
import { formatCount } from '../../base/quantities.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { fromBase64Url, toBase64Url, toUtf8 } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import type { Key } from '../parts/key.ts';

// The symmetric key management algorithms of RFC 7518, section 4.

export type Header = Readonly<Record<string, unknown>>;

/** OWASP's figure for PBKDF2-HMAC-SHA512. */
const ROUNDS = 210_000;
const WRITTEN_PBES2 = 'PBES2-HS512+A256KW';
const WRAP_OVERHEAD = 8;

/** The size of the wrapping key, whose hash is twice as long. */
const PBES2_SIZES = new Map([
  ['PBES2-HS256+A128KW', 16],
  ['PBES2-HS384+A192KW', 24],
  [WRITTEN_PBES2, 32],
]);
const WRAP_SIZES = new Map([
  ['A128KW', 16],
  ['A192KW', 24],
  ['A256KW', 32],
]);

const stretch = (key: Key, alg: string, salt: Uint8Array, rounds: number, size: number): Buffer =>
  pbkdf2Sync(key.bytes, Buffer.concat([toUtf8(`${alg}\0`), salt]), rounds, size, `sha${size * 16}`);

export function newContentKey(key: Key): { header: Header; contentKey: Uint8Array; wrapped: Uint8Array } {
  if (key.kind === 'random' && [16, 24, 32].includes(key.bytes.length)) {
    const header = { alg: 'dir', enc: `A${key.bytes.length * 8}GCM`, kid: key.id };
    return { header, contentKey: key.bytes, wrapped: new Uint8Array() };
  }
  const salt = randomBytes(16);
  const contentKey = randomBytes(32);
  return {
    header: { alg: WRITTEN_PBES2, enc: 'A256GCM', p2c: ROUNDS, p2s: toBase64Url(salt) },
    contentKey,
    wrapped: aes.aeskw(stretch(key, WRITTEN_PBES2, salt, ROUNDS, 32)).encrypt(contentKey),
  };
}

export interface KeyRecovery {
  readonly rounds?: number;
  /** `undefined` if the key is wrong. */
  contentKey(key: Key): Uint8Array | undefined;
}

function unwrap(wrappingKey: Uint8Array, wrapped: Uint8Array): Uint8Array | undefined {
  try {
    return aes.aeskw(wrappingKey).decrypt(wrapped);
  } catch {
    return undefined;
  }
}

/** Checks the header's parameters, the cost above all, before any key is touched. */
export function keyRecovery(
  alg: string,
  header: Header,
  wrapped: Uint8Array,
  keySize: number,
): Result<KeyRecovery> {
  const size = PBES2_SIZES.get(alg) ?? WRAP_SIZES.get(alg);
  if (alg !== 'dir' && size === undefined) {
    return fail(
      'unsupported',
      `This JWE uses ${quote(alg)}. Hashlens opens those made with a shared key or a passphrase.`,
    );
  }
  if (wrapped.length !== (size === undefined ? 0 : keySize + WRAP_OVERHEAD)) {
    return fail('malformed', 'The JWE is damaged: its encrypted key has the wrong length.');
  }
  if (size === undefined)
    return ok({ contentKey: ({ bytes }) => (bytes.length === keySize ? bytes : undefined) });
  if (WRAP_SIZES.has(alg)) {
    return ok({ contentKey: ({ bytes }) => (bytes.length === size ? unwrap(bytes, wrapped) : undefined) });
  }

  const { p2c: rounds, p2s } = header;
  const salt = typeof p2s === 'string' ? fromBase64Url(p2s) : undefined;
  if (!salt || typeof rounds !== 'number' || !Number.isInteger(rounds) || rounds < 1) {
    return fail('malformed', 'The JWE is damaged: its header has no valid "p2s" and "p2c".');
  }
  if (rounds > LIMITS.pbkdf2Rounds) {
    return fail(
      'too-large',
      `This JWE asks for ${formatCount(rounds)} rounds; the limit is ${formatCount(LIMITS.pbkdf2Rounds)}.`,
    );
  }
  return ok({ rounds, contentKey: (key) => unwrap(stretch(key, alg, salt, rounds, size), wrapped) });
}
