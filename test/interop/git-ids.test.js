// git itself makes the objects that a hover names.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, hashlens, outputOf, run } from '../support/cli.js';
import { editing } from '../support/editing.js';

const IDENTITY = ['-c', 'user.name=Acme Builds', '-c', 'user.email=builds@example.test'];
const env = { GIT_AUTHOR_DATE: '1733200457 +0200', GIT_COMMITTER_DATE: '1733200457 +0200' };

function repository(...options) {
  const folder = folderWith({ 'a.txt': 'tulip\n', 'large.bin': Buffer.alloc(5_000_000) });
  const git = (...args) => outputOf('git', [...IDENTITY, ...args], { cwd: folder, env }).trim();
  git('init', ...options);
  git('add', '.');
  git('commit', '-m', 'Plant *tulips*\n\nIn rows.');
  git('tag', '-a', 'v1', '-m', 'First');
  return { folder, git };
}

const hoverOn = async (id, options) => (await editing('notes.txt', `see ‸${id}.`, options)).hover();

test.each([[[]], [['--object-format=sha256']]])('each type of object is named, with %j', async (options) => {
  const { folder, git } = repository(...options);
  const expected = {
    HEAD: /^\*\*Git commit\*\* `Plant \*tulips\*` +\nAcme Builds · 2024-12-03 04:34 UTC/,
    'HEAD^{tree}': /^\*\*Git tree/,
    'HEAD:large.bin': /^\*\*Git blob.*4\.8 MiB/,
    v1: /^\*\*Git tag\*\* `v1`/,
  };
  for (const [name, hover] of Object.entries(expected)) {
    const id = git('rev-parse', name);
    const short = id.slice(0, Math.max(7, id.search(/[a-f]/) + 1));
    expect([await hoverOn(id, { folder }), await hoverOn(short, { folder })]).toEqual([
      expect.stringMatching(hover),
      expect.stringMatching(hover),
    ]);
  }
  const [{ fields }] = JSON.parse(
    hashlens(['inspect', '--json', git('rev-parse', 'HEAD')], { cwd: folder }).stdout,
  );
  expect(fields).toMatchObject({ certainty: 'proven', git: { type: 'commit', subject: 'Plant *tulips*' } });
});

test('a branch that is named like an id proves nothing', async () => {
  const { folder, git } = repository();
  git('branch', 'abc1234');
  expect(await hoverOn('abc1234', { folder })).toBeUndefined();
});

test('git is not asked in an untrusted workspace, or with the setting off', async () => {
  const { folder, git } = repository();
  const plugin = { keyStore: () => ({ keys: { ok: true, value: [] }, trusted: false }) };
  for (const options of [{ plugin }, { settings: { 'hover.git': false } }])
    expect(await hoverOn(git('rev-parse', 'HEAD'), { folder, ...options })).toMatch(/^\*\*160 bits/);
});

test("a missing object does not make git run the program that the repository's settings name", async () => {
  const { folder, git } = repository();
  const [mark, missing] = [join(folder, 'ran'), '0dac626af8c92cc92a175248e0e1b6c4d6ecf622'];
  git('config', 'remote.origin.url', folder);
  git('config', 'remote.origin.promisor', 'true');
  git('config', 'remote.origin.uploadpack', 'touch ran; false');
  expect(await hoverOn(missing, { folder })).toMatch(/^\*\*160 bits/);
  expect(existsSync(mark)).toBe(false);
  run('git', ['cat-file', '--batch'], {
    cwd: folder,
    input: `${missing}\n`,
    env: { GIT_NO_LAZY_FETCH: '0' },
  });
  expect(existsSync(mark), 'without the guard').toBe(true);
});
