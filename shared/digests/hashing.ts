import { timingSafeEqual } from 'node:crypto';
import { plural } from '../base/quantities.ts';
import { DONE, fail, ok, type Result } from '../base/result.ts';
import { toUtf8 } from '../text/bytes.ts';
import { type Algorithm, algorithmById, isNumeric } from './algorithms.ts';
import { type Hasher, hasherOf, type RunOptions } from './hasher.ts';

export const takesHmac = (algorithm: Algorithm): boolean => !isNumeric(algorithm) && !algorithm.lengthFirst;

/** Whether the algorithm can run with this key, or with none. */
export function checkKey(algorithm: Algorithm, key: Uint8Array | undefined): Result<void> {
  const { name, keySize } = algorithm;
  if (keySize === undefined) {
    return !key || takesHmac(algorithm) ? DONE : fail('usage', `${name} has no HMAC and takes no key.`);
  }
  if (!key) return fail('no-key', `${name} needs a ${keySize}-byte key as its seed.`);
  return key.length === keySize
    ? DONE
    : fail('unfit-key', `${name} needs a ${keySize}-byte key; this one has ${plural(key.length, 'byte')}.`);
}

/** "HMAC-SHA-256" for a keyed SHA-256; `name` may also be the algorithm's tag or id. */
export const keyedName = (algorithm: Algorithm, keyed: boolean, name = algorithm.name): string =>
  keyed && takesHmac(algorithm) ? `HMAC-${name}` : name;

/** With a key this is the HMAC, or the algorithm's own keyed mode. The key must have passed `checkKey`. */
export async function createHasher(algorithm: Algorithm, options: RunOptions = {}): Promise<Hasher> {
  return hasherOf(await algorithm.engine(options), algorithm.size, algorithm.blockSize);
}

export async function digestOf(
  algorithm: Algorithm,
  bytes: Uint8Array,
  key?: Uint8Array,
): Promise<Uint8Array> {
  const hasher = await createHasher(algorithm, { key, length: bytes.length });
  hasher.update(bytes);
  return hasher.digest();
}

/** Takes the same time wherever the two differ. */
export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && timingSafeEqual(a, b);

export interface DigestRequest {
  readonly inputs: readonly (string | Uint8Array)[];
  /** Ids. */
  readonly algorithms: readonly string[];
  readonly key?: Uint8Array | undefined;
}

/** For each input, its digest under each algorithm. Text is hashed as UTF-8. */
export async function digestAll({ inputs, algorithms, key }: DigestRequest): Promise<Result<Uint8Array[][]>> {
  const hashers = await Promise.all(algorithms.map((id) => createHasher(algorithmById(id), { key })));
  return ok(
    inputs.map((input) => {
      const bytes = typeof input === 'string' ? toUtf8(input) : input;
      return hashers.map((hasher) => {
        hasher.update(bytes);
        return hasher.digest();
      });
    }),
  );
}
