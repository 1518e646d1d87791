// BLAKE3 and XXH3 are our own WebAssembly, so their authors' programs judge them.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, hashlens, outputOf } from '../support/cli.js';

const MiB = 2 ** 20;
const around = (length) => [length - 1, length, length + 1];
/** Where either algorithm, or the reader that feeds it, changes its way of working. */
const EDGES = [1, 4, 8, 16, 64, 128, 240, 256, 1024, 2048, 3072, 4096, 5120, 8192, 65536, MiB, 2 * MiB];
const LENGTHS = [
  ...EDGES.flatMap(around),
  ...fc.sample(fc.integer({ min: 0, max: 20_000 }), { seed: 1, numRuns: 150, unbiased: true }),
  ...fc.sample(fc.integer({ min: 0, max: 3 * MiB }), { seed: 2, numRuns: 15, unbiased: true }),
];
const noise = (outputLength) =>
  createHash('shake128', { outputLength }).update(String(outputLength)).digest();
const digestsIn = (text) => text.match(/(?<![\da-z])[\da-f]{16,}\b/g);

const JUDGES = [
  ['blake3', 'b3sum'],
  ['blake3-160', 'b3sum -l 20'],
  ['blake3-1024', 'b3sum -l 128'],
  ['blake2b-256', 'b2sum -l 256'],
  ['blake2b-136', 'b2sum -l 136'],
  ['xxh3', 'xxhsum -q -H3'],
  ['xxh128', 'xxhsum -q -H2'],
];

function agree(algorithm, judge, cwd, names) {
  const [program, ...args] = judge.split(' ');
  const expected = digestsIn(outputOf(program, [...args, ...names], { cwd }));
  expect(expected).toHaveLength(names.length);
  expect(digestsIn(hashlens(['hash', '-a', algorithm, ...names], { cwd }).stdout)).toEqual(expected);
}

test.each(JUDGES)('%s agrees with %s at many lengths', (algorithm, judge) => {
  const files = Object.fromEntries(LENGTHS.map((length) => [`n${length}`, noise(length)]));
  agree(algorithm, judge, folderWith(files), Object.keys(files));
});

test.each([...around(128 * MiB), 200 * MiB + 12_345])(
  'a file of %i bytes is shared among threads',
  (length) => {
    const cwd = folderWith({ large: noise(length) });
    for (const [algorithm, judge] of [JUDGES[0], JUDGES[2], JUDGES[5]])
      agree(algorithm, judge, cwd, ['large']);
  },
);
