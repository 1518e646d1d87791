import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  algorithmById,
  algorithmNamed,
  ALGORITHMS,
  findAlgorithm,
  foldName,
  namesOf,
} from '../../../shared/digests/algorithms.ts';
import { checkKey, createHasher, digestOf, sameBytes, takesHmac } from '../../../shared/digests/hashing.ts';
import { describeStatus, isTrusted, statusAt } from '../../../shared/digests/status.ts';
import { hex, holds, unhex, vectors } from '../../support/values.js';

const digest = async (id, bytes, key) => hex(await digestOf(algorithmById(id), bytes, key));
const seedFor = ({ keySize }) => (keySize ? Buffer.alloc(keySize, 7) : undefined);
const standards = vectors('standards');

test('the electron project really lacks SHA-3', ({ task }) => {
  const attempt = expect(() => createHash('sha3-256'));
  if (task.file.projectName === 'electron') attempt.toThrow();
  else attempt.not.toThrow();
});

describe('vectors', () => {
  test.each(vectors('digests'))("Go's libraries, input %#", async ({ inputHex, digests }) => {
    for (const [id, expected] of Object.entries(digests))
      expect(await digest(id, unhex(inputHex)), id).toBe(expected);
  });

  test.each(standards.digests)('$source', async ({ inputHex, repeat, keyHex, digests }) => {
    const input = unhex(inputHex.repeat(repeat ?? 1));
    for (const [id, expected] of Object.entries(digests)) {
      expect(await digest(id, input, keyHex && unhex(keyHex)), id).toBe(expected);
    }
  });

  test.each(vectors('blake3'))('BLAKE3 of $length bytes', async ({ length, digest: expected }) => {
    const input = Uint8Array.from({ length }, (_, index) => index % 251);
    expect(await digest('blake3', input)).toBe(expected.slice(0, 64));
    expect(await digest('blake3-1024', input)).toBe(expected);
  });

  test.each(vectors('hmac-and-encodings'))('HMAC with the key $key', async ({ inputHex, key, hmac }) => {
    for (const [id, expected] of Object.entries(hmac)) {
      expect(await digest(id, unhex(inputHex), Buffer.from(key)), id).toBe(expected);
    }
  });

  test('every algorithm has one, and so has every HMAC', () => {
    const idsIn = (list) => new Set(list.flatMap(({ digests }) => Object.keys(digests)));
    const plain = idsIn([...vectors('digests'), ...standards.digests]);
    const keyed = idsIn(standards.digests.filter(({ keyHex }) => keyHex));
    expect(ALGORITHMS.filter(({ id }) => !plain.has(id))).toEqual([]);
    expect(ALGORITHMS.filter((algorithm) => takesHmac(algorithm) && !keyed.has(algorithm.id))).toEqual([]);
  });
});

describe.each(ALGORITHMS)('$id', (algorithm) => {
  test('gives one digest for a large input, whole or in pieces', async () => {
    const bytes = Buffer.alloc(200_000, 'not a power of two');
    const hasher = await createHasher(algorithm, { key: seedFor(algorithm) });
    for (let at = 0; at < bytes.length; at += 1000) hasher.update(bytes.subarray(at, at + 1000));
    expect(hex(hasher.digest())).toBe(hasher.hexOf(bytes));
  });

  test('gives one digest however the input is split, and starts afresh after it', async () => {
    const hasher = await createHasher(algorithm, { key: seedFor(algorithm) });
    await holds(
      fc.asyncProperty(
        fc.array(fc.uint8Array({ maxLength: 300, size: 'max' }), { maxLength: 6 }),
        async (chunks) => {
          hasher.update(Buffer.from('dropped'));
          hasher.reset();
          for (const chunk of chunks) hasher.update(chunk);
          const streamed = hasher.digest();
          expect(streamed).toHaveLength(hasher.size);
          expect(hex(streamed)).toBe(await digest(algorithm.id, Buffer.concat(chunks), seedFor(algorithm)));
        },
      ),
      20,
    );
  });
});

describe('names', () => {
  test.each([
    ['SHA-256', 'sha256'],
    ['Sha2-256', 'sha256'],
    ['default', 'sha256'],
    ['SHA3_512', 'sha3-512'],
    ['SHA512/256', 'sha512-256'],
    ['SM-3', 'sm3'],
    ['RMD160', 'ripemd160'],
  ])('%s is %s', (name, id) => expect(algorithmNamed(name).id).toBe(id));

  test('no name means two algorithms', () => {
    const names = ALGORITHMS.flatMap((algorithm) => [...new Set(namesOf(algorithm).map(foldName))]);
    expect(new Set(names).size).toBe(names.length);
  });

  test('an unknown one is named', () => expect(findAlgorithm('sha7').error.message).toContain('"sha7"'));
});

describe('status', () => {
  const sha1 = algorithmById('sha1');

  test('SHA-1 is deprecated from the first second of 2016-07-01, and never trusted', () => {
    expect(statusAt(sha1, 1467331199_000)).toBe('normal');
    expect(describeStatus(sha1, 1467331200_000)).toBe('deprecated since 2016-07-01');
    expect(isTrusted(sha1)).toBe(false);
  });

  test('obsolete outranks deprecated', () => {
    expect(describeStatus({ deprecatedFrom: 1, obsoleteFrom: 86_400 }, 86_400_000)).toBe(
      'obsolete since 1970-01-02',
    );
  });
});

test.each([
  ['crc32', Buffer.alloc(4), 'usage'],
  ['git-blob', Buffer.alloc(4), 'usage'],
  ['siphash', undefined, 'no-key'],
  ['siphash', Buffer.alloc(15), 'unfit-key'],
])('%s refuses the key %o', (id, key, code) =>
  expect(checkKey(algorithmById(id), key).error.code).toBe(code),
);

test('secrets of different lengths differ', () => {
  expect(sameBytes(unhex('0102'), unhex('01'))).toBe(false);
  expect(sameBytes(unhex('0102'), unhex('0102'))).toBe(true);
});
