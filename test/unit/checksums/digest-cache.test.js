import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { findDuplicates } from '../../../server/checksums/search.ts';
import { DigestCache } from '../../../server/files/digest-cache.ts';
import { stampFile } from '../../../server/files/stamp.ts';
import { runHere } from '../../../server/workers/work.ts';
import { folderWith } from '../../support/cli.js';
import { valueOf } from '../../support/values.js';

// From md5sum.
const MD5 = { abc: '900150983cd24fb0d6963f7d28e17f72', abd: '4911e516e5aa21d327512e0c8b197616' };
/** Long enough for a file's times to be trusted. */
const SETTLED_MS = 2700;

const wanted = (path) => ({ file: valueOf(stampFile(path)), algorithms: ['md5'] });
const md5Of = async (cache, path, run = runHere) =>
  valueOf(valueOf(await cache.digestsOf(run, [wanted(path)]))[0]).md5;

test('a rewrite of the same size in the same instant is seen', async () => {
  const [cache, path] = [new DigestCache(), join(folderWith(), 'a')];
  for (let round = 0; round < 200; round++) {
    const content = round % 2 ? 'abc' : 'abd';
    writeFileSync(path, content);
    expect(await md5Of(cache, path)).toBe(MD5[content]);
  }
});

test('a settled file is read once, until it changes, even if its time is set back; and the size is bounded', async () => {
  const folder = folderWith(Object.fromEntries(Array.from({ length: 30 }, (_, name) => [name, 'abc'])));
  const paths = Array.from({ length: 30 }, (_, name) => join(folder, String(name)));
  const [path] = paths;
  utimesSync(path, 1e9, 1e9);
  await setTimeout(SETTLED_MS);
  const [cache, run] = [new DigestCache(10), vi.fn(runHere)];
  expect([await md5Of(cache, path, run), await md5Of(cache, path, run)]).toEqual([MD5.abc, MD5.abc]);
  expect(run).toHaveBeenCalledTimes(1);

  writeFileSync(path, 'abd');
  utimesSync(path, 1e9, 1e9);
  expect(statSync(path).mtimeMs).toBe(1e12);
  expect(await md5Of(cache, path)).toBe(MD5.abd);

  await cache.digestsOf(runHere, paths.map(wanted));
  expect(paths.filter((each) => cache.lacking(wanted(each)).length === 0)).toEqual(paths.slice(-10));
});

test('a file that changes or vanishes between the look and the read gives no digest', async () => {
  const path = join(folderWith({ a: 'abc' }), 'a');
  const stale = wanted(path);
  writeFileSync(path, 'abcd');
  const gone = { ...stale, file: { ...stale.file, path: `${path}-gone` } };
  const results = valueOf(await new DigestCache().digestsOf(runHere, [stale, gone]));
  expect(results.map(({ error }) => error.code)).toEqual(['changed', 'not-found']);
});

test('a search for duplicates reads whole only files that share a size and a first block', async () => {
  const long = 'x'.repeat(2 ** 20);
  const path = folderWith({ a: `${long}c`, b: `${long}d`, early: `y${long}`, alone: long });
  const run = vi.fn(runHere);
  await findDuplicates(run, [{ path }]);
  const read = run.mock.calls.flatMap(([, { wanted = [] }]) => wanted.map(({ file }) => file.path));
  expect(read.sort()).toEqual([join(path, 'a'), join(path, 'b')]);
});
