// The crypt(3) schemes that are rounds of MD5 or SHA-2. Each gives the last field of its hash.
// SHA-crypt is specified in Ulrich Drepper's "Unix crypt using SHA-256 and SHA-512".
import { createHash } from 'node:crypto';
import { toUtf8 } from '../text/bytes.ts';
import { CRYPT64 } from './password-hash.ts';

const digestOf = (hash: string, parts: readonly Uint8Array[]): Buffer =>
  parts.reduce((hasher, part) => hasher.update(part), createHash(hash)).digest();

const repeatedTo = (length: number, bytes: Uint8Array): Buffer => Buffer.alloc(length, bytes);

/** One part for each bit of a length, the lowest first. */
function byBits(length: number, one: Uint8Array, zero: Uint8Array): Uint8Array[] {
  return length === 0 ? [] : [length & 1 ? one : zero, ...byBits(length >> 1, one, zero)];
}

/** Base64 with the lowest bits first. `order` lists the bytes from the lowest up. */
function encode(digest: Buffer, order: readonly number[] = [...digest.keys()]): string {
  const number = order.reduceRight((sum, index) => (sum << 8n) | BigInt(digest[index] ?? 0), 0n);
  return Array.from({ length: Math.ceil((order.length * 8) / 6) }, (_, digit) =>
    CRYPT64.charAt(Number((number >> BigInt(6 * digit)) & 63n)),
  ).join('');
}

function stretch(
  hash: string,
  rounds: number,
  start: Buffer,
  password: Uint8Array,
  salt: Uint8Array,
): Buffer {
  let digest = start;
  for (let round = 0; round < rounds; round++) {
    const hasher = createHash(hash).update(round % 2 ? password : digest);
    if (round % 3) hasher.update(salt);
    if (round % 7) hasher.update(password);
    digest = hasher.update(round % 2 ? digest : password).digest();
  }
  return digest;
}

export const MD5_CRYPT_ROUNDS = 1000;

// prettier-ignore
const BYTE_ORDER = {
  md5: [12, 6, 0, 13, 7, 1, 14, 8, 2, 15, 9, 3, 5, 10, 4, 11],
  sha256: [20, 10, 0, 11, 1, 21, 2, 22, 12, 23, 13, 3, 14, 4, 24, 5, 25, 15, 26, 16, 6, 17, 7, 27, 8, 28, 18, 29, 19, 9, 30, 31],
  sha512: [
    42, 21, 0, 1, 43, 22, 23, 2, 44, 45, 24, 3, 4, 46, 25, 26, 5, 47, 48, 27, 6, 7, 49, 28, 29, 8, 50, 51, 30, 9, 10, 52, 31,
    32, 11, 53, 54, 33, 12, 13, 55, 34, 35, 14, 56, 57, 36, 15, 16, 58, 37, 38, 17, 59, 60, 39, 18, 19, 61, 40, 41, 20, 62, 63,
  ],
};

/** `prefix` is `$1$` or `$apr1$`. */
export function md5Crypt(prefix: string, password: Uint8Array, salt: Uint8Array): string {
  const start = digestOf('md5', [
    password,
    toUtf8(prefix),
    salt,
    repeatedTo(password.length, digestOf('md5', [password, salt, password])),
    ...byBits(password.length, Uint8Array.of(0), password.subarray(0, 1)),
  ]);
  return encode(stretch('md5', MD5_CRYPT_ROUNDS, start, password, salt), BYTE_ORDER.md5);
}

export function shaCrypt(
  hash: 'sha256' | 'sha512',
  rounds: number,
  password: Uint8Array,
  salt: Uint8Array,
): string {
  const alternate = digestOf(hash, [password, salt, password]);
  const start = digestOf(hash, [
    password,
    salt,
    repeatedTo(password.length, alternate),
    ...byBits(password.length, alternate, password),
  ]);
  const standIn = (bytes: Uint8Array, times: number): Buffer =>
    repeatedTo(bytes.length, digestOf(hash, Array<Uint8Array>(times).fill(bytes)));
  const digest = stretch(
    hash,
    rounds,
    start,
    standIn(password, password.length),
    standIn(salt, 16 + (start[0] ?? 0)),
  );
  return encode(digest, BYTE_ORDER[hash]);
}

/** Drupal's has SHA-512 in place of MD5, and keeps 43 characters. */
export function phpass(
  hash: 'md5' | 'sha512',
  rounds: number,
  password: Uint8Array,
  salt: Uint8Array,
): string {
  let digest = digestOf(hash, [salt, password]);
  for (let round = 0; round < rounds; round++) digest = digestOf(hash, [digest, password]);
  return encode(digest).slice(0, 43);
}
