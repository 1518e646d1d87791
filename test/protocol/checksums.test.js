import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { editing, editorOn, startServer } from '../support/editing.js';
import { writeFiles } from '../support/files.js';
import { vectors } from '../support/values.js';

// From md5sum, sha256sum, openssl and git hash-object.
const ABC = '900150983cd24fb0d6963f7d28e17f72';
const ABD = '4911e516e5aa21d327512e0c8b197616';
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const SRI = 'sha384-ywB1P0WjXou1oD1pmsZQBycsMqsO3tFjGotgWkP/W+2AhgcroefMI1i67KE0yCWn';
const BLOB = 'f2ba8f84ab5c1bce84a7b441cb1959cfc7093b7f';

const PATIENCE = { timeout: 20_000 };
const problems = ({ client, uri }) =>
  expect.poll(() => client.published.get(uri)?.map(({ message }) => message), PATIENCE);
const marks = async (editor) => (await editor.hints()).map(({ label }) => label);
const summary = async (editor) => (await editor.ask('codeLens'))[0].command;

describe('a checksum list', () => {
  test('has a mark on each line, one summary, and links', async () => {
    const editor = await editing('MD5SUMS', `${ABC}  a\n${ABC}  b\n${ABD}  c\nwhat\n`, {
      files: { a: 'abc', b: 'abc\n', d: 'abd' },
    });
    await problems(editor).toEqual([
      'Line 4: This is not a checksum line.',
      '"b" has changed: it matches without the final newline; this copy has a final newline.',
      '"c" is missing: same content as `d`.',
    ]);
    expect(await marks(editor)).toEqual(['✓ matches', '✗ changed', '✗ missing']);
    expect((await summary(editor)).title).toMatch(/^1 matching, 1 changed, 1 missing, 1 line not understood/);
    const links = await editor.ask('documentLink');
    expect(links.map(({ range, target }) => [editor.textIn(range), target])).toEqual(
      ['a', 'b'].map((name) => [name, editor.client.uriOf(name)]),
    );
  });

  test('follows edits to itself and to its files', async () => {
    const editor = await editing('MD5SUMS', `${ABC}  new/a`);
    const { client } = editor;
    await problems(editor).toEqual(['"new/a" is missing.']);
    writeFiles(client.folder, { 'new/a': 'abc' });
    await problems(editor).toEqual([]);
    writeFiles(client.folder, { 'new/a': 'abd' });
    await problems(editor).toEqual([`"new/a" has changed: its MD5 is ${ABD}.`]);
    await client.change(editor.uri, `${ABD}  new/a`);
    await problems(editor).toEqual([]);
    rmSync(join(client.folder, 'new'), { recursive: true });
    await problems(editor).toEqual(['"new/a" is missing.']);
  });

  test('with an unusual name is verified on request', async () => {
    const editor = await editing('mine.txt', `${SHA256}  gone.bin`);
    expect((await editor.run('verifyChecksums')).value.message).toBe('1 missing. "gone.bin" is missing.');
  });

  test('with no line is no pass', async () => {
    await problems(await editing('SHA256SUMS', '# none\n')).toEqual([
      expect.stringContaining('Nothing was checked'),
    ]);
  });

  test('of much data waits for a click', async () => {
    const editor = await editing('MD5SUMS', `${ABC}  a`, {
      files: { a: 'abc' },
      settings: { checksums: { automaticLimit: 0 } },
    });
    const lens = await summary(editor);
    expect(lens.title).toBe('1 file (3 bytes) not checked yet · Verify now');
    await editor.execute(lens);
    expect(await marks(editor)).toEqual(['✓ matches']);
    await problems(editor).toEqual([]);
  });

  test.each([
    ['a workspace', {}],
    ['no workspace', { rootUri: null }],
  ])('reads nothing outside unasked, with %s', async (_, initialize) => {
    const outside = folderWith({ secret: 'abc', other: 'abc', 'work/a': 'abc' });
    const folder = join(outside, 'work');
    symlinkSync('../secret', join(folder, 'link'));
    symlinkSync('..', join(folder, 'up'));
    const names = ['../secret', join(outside, 'secret'), 'link', 'up/secret', 'UP/OTHER', '..\\secret', 'a'];
    const editor = await editing('MD5SUMS', names.map((name) => `${ABC}  ${name}`).join('\n'), {
      folder,
      initialize,
    });
    expect(await marks(editor)).toEqual([...Array(6).fill('not checked'), '✓ matches']);
    await editor.run('verifyChecksums');
    expect(await marks(editor)).toEqual(Array(7).fill('✓ matches').with(4, '✓ matches (read up/other)'));
  });

  test('marks each digest under a name on its own line', async () => {
    const editor = await editing('checksums.txt', `a.txt\nMD5: ${ABD}\nSHA256: ${SHA256}\n`, {
      files: { 'a.txt': 'abc' },
    });
    const range = { start: { line: 0, character: 0 }, end: { line: 3, character: 0 } };
    const hints = await editor.ask('inlayHint', { range });
    expect(hints.map(({ position, label }) => `${position.line} ${label}`)).toEqual([
      '1 ✗ changed',
      '2 ✓ matches',
    ]);
  });

  test('has quick fixes that keep the style of each line', async () => {
    const list = (digest) =>
      `${digest.toUpperCase()} *a\r\nMD5 (b) = ${Buffer.from(digest, 'hex').toString('base64')}\r\n${digest}  c\r\n`;
    const editor = await editing('MD5SUMS', `‸${list(ABC)}`, { files: { a: 'abd', b: 'abd', c: 'abd' } });
    await editor.choose('Update the digest of "a"');
    expect(editor.text()).toBe(list(ABC).replace(ABC.toUpperCase(), ABD.toUpperCase()));
    await editor.moveTo('MD5 (b)').choose('Update all 2 digests');
    expect(editor.text()).toBe(list(ABD));
  });

  describe('made by b3sum, with no algorithm in its name', () => {
    const { blake3, sha256 } = vectors('standards').digests.find(
      ({ inputHex }) => inputHex === '616263',
    ).digests;
    const stale = `${'0'.repeat(64)}  a\n`;

    test('is updated only once the user has agreed to an algorithm', async () => {
      const editor = await editing('checksums.txt', `‸${stale}`, { files: { a: 'abc' } });
      await editor.choose('Update the digest of "a" as SHA-256…');
      expect(editor.client.questions).toEqual([
        'The list does not say which algorithm made it. Write SHA-256?',
      ]);
      expect(editor.text()).toBe(stale);
      editor.client.onQuestion = ({ actions }) => actions[0];
      await editor.choose('Update the digest of "a" as SHA-256…');
      expect(editor.text()).toBe(`${sha256}  a\n`);
    });

    test('keeps the algorithm that another of its lines proves', async () => {
      const editor = await editing('checksums.txt', `‸${stale}${blake3}  b\n`, {
        files: { a: 'abc', b: 'abc' },
      });
      await editor.choose('Update the digest of "a"');
      expect(editor.text()).toBe(`${blake3}  a\n${blake3}  b\n`);
    });
  });
});

describe('a web page', () => {
  test('gets an integrity attribute, which follows its file', async () => {
    const editor = await editing('a.html', '<script ‸src="js/a%20b.js?v=1"></script>', {
      files: { 'js/a b.js': 'abc' },
    });
    await editor.choose('Add integrity');
    expect(editor.text()).toBe(`<script src="js/a%20b.js?v=1" integrity="${SRI}"></script>`);
    writeFiles(editor.client.folder, { 'js/a b.js': '\ufeffabc' });
    await problems(editor).toEqual([
      expect.stringMatching(/will block "js\/a b.js": it matches without a BOM/),
    ]);
  });

  test('is not blamed for what is remote', async () => {
    const editor = await editing(
      'a.html',
      `<script src="https://example.invalid/a.js" integrity="${SRI}"></script>`,
    );
    await problems(editor).toEqual([]);
  });
});

describe('the workspace', () => {
  const files = { 'src/a': 'abc', 'out/a': 'abc', 'logs/a.log': 'abc', '.gitignore': 'out/', b: 'abd' };

  test.each([SHA256, BLOB])('has the definition of %s, which the hover then names', async (digest) => {
    const editor = await editing('notes.txt', `‸${digest}`, { files });
    editor.client.sections = { files: { exclude: { '**/*.{log,tmp}': true, src: false } } };
    expect(await editor.hover()).not.toContain('src/a');
    expect((await editor.ask('definition')).map(({ uri }) => uri)).toEqual([editor.client.uriOf('src/a')]);
    expect(await editor.hover()).toContain('of the file** `src/a`');
    writeFiles(editor.client.folder, { 'src/a': 'abd' });
    expect(await editor.hover()).not.toContain('src/a');
  });

  test('is listed in order, without the list itself, and a list is replaced only with consent', async () => {
    const client = await startServer({
      files: { z: 'abc', 'd/a': 'abd' },
      initialize: { capabilities: { window: { showMessage: {} } } },
    });
    const editor = await editorOn(client, 'notes.txt', '');
    const create = () => editor.run('createChecksumFile', { algorithm: 'md5' });
    const saved = () => readFileSync(join(client.folder, 'MD5SUMS'), 'utf8');
    await create();
    expect(saved()).toBe(`${ABD}  d/a\n${ABC}  z\n`);
    writeFiles(client.folder, { z: 'abd' });
    expect((await create()).error.code).toBe('cancelled');
    expect(saved()).toContain(ABC);
    client.onQuestion = () => ({ title: 'Replace' });
    await create();
    expect(saved()).toBe(`${ABD}  d/a\n${ABD}  z\n`);
    expect(readdirSync(client.folder).sort()).toEqual(['MD5SUMS', 'd', 'z']);
  });
});
