// The library. Its signatures name no type but their own and `Result`, so the rest of the code is free to change.
import { LIMITS, tooLarge } from './base/limits.ts';
import { formatCount } from './base/quantities.ts';
import { all, fail, ok, type Result } from './base/result.ts';
import { decrypt as decryptBytes, openedAsText, recognise } from './ciphers/decrypt.ts';
import { encrypt as encryptBytes, findVariant } from './ciphers/encrypt.ts';
import { DEFAULT_FORMAT, findFormat } from './ciphers/formats.ts';
import { readFrame, writePlainTimeHash } from './ciphers/formats/time-hash-frame.ts';
import { timeHash } from './ciphers/formats/time-hash.ts';
import { type Key, generateKey as newKey, parseKey, parseKeyFile } from './ciphers/parts/key.ts';
import { findAlgorithm } from './digests/algorithms.ts';
import { encoderFor } from './digests/encodings.ts';
import { checkKey, createHasher as startHasher } from './digests/hashing.ts';
import { toHex, toUtf8 } from './text/bytes.ts';
import { readImprint as imprintInBytes, imprintInText } from './tokens/readers/imprint.ts';

export type { Failure, FailureCode, Result } from './base/result.ts';

/** Text is taken as UTF-8. */
export type Data = string | Uint8Array;

/** A passphrase or a JWK as text, or the bytes of a key. */
export type KeyInput = string | Uint8Array;

const HALF_A_PAIR = fail('not-text', 'The text has half of a surrogate pair, which UTF-8 cannot hold.');

function bytesOf(data: Data): Result<Uint8Array> {
  if (typeof data === 'string') return data.isWellFormed() ? ok(toUtf8(data)) : HALF_A_PAIR;
  return data instanceof Uint8Array ? ok(data) : fail('usage', 'The data must be a string or a Uint8Array.');
}

function keyOf(key: KeyInput, name = 'given'): Result<Key> {
  if (typeof key === 'string') return parseKey(name, key);
  return key instanceof Uint8Array
    ? parseKeyFile(name, key, 'raw')
    : fail('no-key', 'A key must be a string or a Uint8Array.');
}

export interface HashOptions {
  /** `hex` unless it is named. Any encoding or template of `hashlens hash`. */
  readonly encoding?: string;
  /** Makes it the HMAC, or the algorithm's own keyed mode. */
  readonly key?: KeyInput;
}

export interface Hasher {
  /** Text has to be split between characters. */
  update(data: Data): Hasher;
  /** The digest of all that came since the last one. */
  digest(): string;
}

export async function createHasher(algorithm = 'sha256', options: HashOptions = {}): Promise<Result<Hasher>> {
  const found = findAlgorithm(algorithm);
  if (!found.ok) return found;
  const key = options.key === undefined ? ok(undefined) : keyOf(options.key);
  if (!key.ok) return key;
  const fits = checkKey(found.value, key.value?.bytes);
  const encode = fits.ok ? encoderFor(options.encoding ?? 'hex', found.value) : fits;
  if (!encode.ok) return encode;
  const running = await startHasher(found.value, { key: key.value?.bytes });
  const hasher: Hasher = {
    update(data) {
      running.update(typeof data === 'string' ? toUtf8(data) : data);
      return hasher;
    },
    digest: () => encode.value(running.digest()),
  };
  return ok(hasher);
}

export async function hash(
  data: Data,
  algorithm = 'sha256',
  options: HashOptions = {},
): Promise<Result<string>> {
  const [bytes, hasher] = [bytesOf(data), await createHasher(algorithm, options)];
  if (!bytes.ok) return bytes;
  return hasher.ok ? ok(hasher.value.update(bytes.value).digest()) : hasher;
}

/** One answer to "what is this string?", as `hashlens inspect --json` prints it. */
export interface Reading {
  readonly kind: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** The readings of the first token in a text, best first. The text around it and `fileName` are clues. */
export async function inspect(
  text: string,
  options: { readonly fileName?: string } = {},
): Promise<Result<Reading[]>> {
  if (typeof text !== 'string') return fail('usage', 'The text must be a string.');
  if (text.length > LIMITS.parsedDocument) return tooLarge('The text', LIMITS.parsedDocument);
  const [{ firstToken, withAlternatives }, { withEvidence }] = await Promise.all([
    import('./tokens/scan.ts'),
    import('./tokens/preimage.ts'),
  ]);
  const source = {
    text,
    fileName: options.fileName ?? '',
    languageId: '',
    clock: { now: Date.now(), offsetAt: () => 0 },
  };
  const token = firstToken(source);
  const [best, ...others] = token?.readings ?? [];
  if (!token || !best) return ok([]);
  return ok(
    withAlternatives((await withEvidence(best, source, token)) ?? best, others).map(({ kind, fields }) => ({
      kind,
      fields,
    })),
  );
}

function timestampOf(given: number | bigint = Math.floor(Date.now() / 1000)): Result<bigint> {
  return typeof given === 'bigint' || Number.isSafeInteger(given)
    ? ok(BigInt(given))
    : fail('usage', 'A timestamp must be a whole number.');
}

export interface TimeHash {
  readonly timestamp: bigint;
  readonly encrypted: boolean;
  /** Valid only under the rule of goth-util up to v1.3.3. */
  readonly legacy: boolean;
  /** Left out where it is encrypted and no key was given. */
  readonly data?: Uint8Array;
}

/** The token of yetiz-org/goth-util. Anyone can read one that has no key. `timestamp` is by default now, in Unix seconds. */
export function makeTimeHash(
  data: Data,
  options: { readonly timestamp?: number | bigint; readonly key?: KeyInput } = {},
): Result<string> {
  if (options.key !== undefined)
    return encrypt(data, options.key, { format: timeHash.id, timestamp: options.timestamp });
  const [bytes, timestamp] = [bytesOf(data), timestampOf(options.timestamp)];
  if (!bytes.ok) return bytes;
  return timestamp.ok ? writePlainTimeHash(bytes.value, timestamp.value) : timestamp;
}

export function readTimeHash(token: string, options: { readonly key?: KeyInput } = {}): Result<TimeHash> {
  const frame =
    (typeof token === 'string' ? readFrame(token) : undefined) ??
    fail('malformed', 'This is not a time hash.');
  if (!frame.ok) return frame;
  const { body, ...known } = frame.value;
  if (!known.encrypted) return ok({ ...known, data: body });
  if (options.key === undefined) return ok(known);
  const opened = decrypt(token, options.key, { format: timeHash.id, binary: true });
  return opened.ok ? ok({ ...known, data: opened.value.data }) : opened;
}

/** A KSI imprint: one byte that names the algorithm, then its digest. */
export interface Imprint {
  /** As `hash` names it. */
  readonly algorithm: string;
  readonly id: number;
  /** In hex. */
  readonly digest: string;
}

/** In hex. */
export const makeImprint = (data: Data, algorithm = 'sha256'): Promise<Result<string>> =>
  hash(data, algorithm, { encoding: 'imprint' });

/** From its bytes, hex, base64, or text such as `SHA-256:…`. */
export function readImprint(imprint: Data): Result<Imprint> {
  const found =
    typeof imprint === 'string'
      ? imprintInText(imprint.trim())
      : imprint instanceof Uint8Array
        ? imprintInBytes(imprint)
        : undefined;
  return found
    ? ok({ algorithm: found.algorithm.id, id: found.id, digest: toHex(found.digest) })
    : fail(
        'malformed',
        'This is not an imprint: its algorithm is unknown, or its digest has another length.',
      );
}

/** What OpenSSL and Jasypt do not record in a ciphertext. */
export interface CipherOptions {
  /** An id such as `jwe`, `ansible-vault`, `jasypt`, `openssl` or `aes-cbc`. */
  readonly format?: string;
  readonly variant?: string;
  readonly rounds?: number;
}

export interface EncryptOptions extends CipherOptions {
  readonly encoding?: string;
  readonly vaultId?: string;
  readonly timestamp?: number | bigint;
}

function tunedKey(key: KeyInput, { variant, rounds }: CipherOptions, name?: string): Result<Key> {
  const isCount =
    rounds === undefined || (Number.isInteger(rounds) && rounds >= 1 && rounds <= LIMITS.pbkdf2Rounds);
  const parsed = isCount
    ? keyOf(key, name)
    : fail('usage', `The rounds must be a whole number from 1 to ${formatCount(LIMITS.pbkdf2Rounds)}.`);
  return parsed.ok ? ok({ ...parsed.value, variant, rounds }) : parsed;
}

/** A new 256-bit key, as a JWK on one line. */
export const generateKey = (): string => newKey();

/** As JWE, unless a format is named. */
export function encrypt(plaintext: Data, key: KeyInput, options: EncryptOptions = {}): Result<string> {
  const [bytes, tuned] = [bytesOf(plaintext), tunedKey(key, options)];
  const [format, timestamp] = [
    findFormat(options.format ?? DEFAULT_FORMAT.id),
    timestampOf(options.timestamp),
  ];
  if (!bytes.ok) return bytes;
  if (!tuned.ok) return tuned;
  if (!format.ok) return format;
  return timestamp.ok
    ? encryptBytes(format.value, bytes.value, tuned.value, { ...options, timestamp: timestamp.value })
    : timestamp;
}

export interface DecryptOptions extends CipherOptions {
  /** Accepts a result that is not text even where nothing proves the key, although a wrong key gives one too. */
  readonly binary?: boolean;
}

export interface Decrypted {
  readonly data: Uint8Array;
  /** Left out where the data is not text. */
  readonly text?: string;
  readonly format: string;
  /** False where the format has no MAC and the result is too short to prove the key right. */
  readonly certain: boolean;
}

/** Finds the format, unless it is bare AES, and tries each key. */
export function decrypt(
  ciphertext: string,
  keys: KeyInput | readonly KeyInput[],
  options: DecryptOptions = {},
): Result<Decrypted> {
  if (typeof ciphertext !== 'string') return fail('usage', 'The ciphertext must be a string.');
  const recognised = recognise(ciphertext, options.format);
  if (!recognised.ok) return recognised;
  const format = recognised.value[0]?.format;
  if (!format || (!format.pattern && options.format === undefined))
    return fail('usage', 'Nothing marks the format of this ciphertext. If it is AES, name the format.');
  const variant = findVariant(format, options.variant);
  const tuned = variant.ok
    ? all([keys].flat().map((key, index) => tunedKey(key, options, String(index + 1))))
    : variant;
  const opened = tuned.ok ? decryptBytes(ciphertext, tuned.value, options.format) : tuned;
  if (!opened.ok) return opened;
  const { plaintext: data, certain } = opened.value;
  const text = openedAsText(opened.value);
  if (!text.ok && text.error.code === 'wrong-key' && !options.binary) return text;
  return ok({ data, format: format.id, certain, ...(text.ok && { text: text.value.text }) });
}

export interface StructHashOptions {
  /** `json` unless it is named. */
  readonly syntax?: 'json' | 'yaml';
  /** The version that the hash tags are read at. The default is 1. */
  readonly version?: number;
  /** Go source, and the type in it that the data is read into. */
  readonly go?: { readonly source: string; readonly typeName: string };
  /** RFC 8785 in place of structhash's dump. */
  readonly canonical?: boolean;
  /** With either, the result is a bare digest. */
  readonly algorithm?: string;
  readonly encoding?: string;
}

/** What Go's cnf/structhash gives for the data of a text: `v<N>_<md5>`. It takes text, so that 64-bit integers stay exact. */
export async function structHash(text: string, options: StructHashOptions = {}): Promise<Result<string>> {
  if (typeof text !== 'string')
    return fail('usage', 'The data must be JSON or YAML text. For an object, use JSON.stringify.');
  if (!Number.isSafeInteger(options.version ?? 1))
    return fail('usage', 'The version must be a whole number.');
  const { hashStructure } = await import('./structures/struct-hash.ts');
  const hashed = await hashStructure({ ...options, text, syntax: options.syntax ?? 'json' });
  return hashed.ok ? ok(hashed.value.hash) : hashed;
}
