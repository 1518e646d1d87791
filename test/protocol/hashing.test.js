import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-jsonrpc/node';
import { AS_ELECTRON } from '../support/cli.js';
import { editing, startServer } from '../support/editing.js';
import { vectors } from '../support/values.js';

// From md5sum.
const MD5 = {
  ä: '8419b71c87a225a2c70b50486fbee545',
  abc: '900150983cd24fb0d6963f7d28e17f72',
  'a\r\nb': '65d5f03c46e62e3f2babbe712d2ce464',
  'a\tb': '6f7f0b434651658d5d07ec3764180020',
};
const ABC = vectors('standards').digests[1].digests;
const md5 = { algorithm: 'md5' };

test('the first hash action replaces the selection with its SHA-256', async () => {
  const editor = await editing('a.txt', 'x ⟦abc⟧ y');
  const [first] = await editor.actions({ only: ['refactor.rewrite.hashlens.hash'] });
  await editor.execute(first.command);
  expect(editor.text()).toBe(`x ${ABC.sha256} y`);
  expect(editor.client.messages).toEqual(['SHA-256 of the selection (3 bytes, UTF-8).']);
});

test("every selection is done in one edit, with the document's line endings", async () => {
  const editor = await editing('a.txt', '⟦ä⟧ ‸ ⟦a\r\nb⟧');
  await editor.run('hash', md5);
  expect(editor.text()).toBe(`${MD5.ä}  ${MD5['a\r\nb']}`);
  expect(editor.client.documents.get(editor.uri).version).toBe(2);
  expect(editor.client.messages).toEqual(['MD5 of 2 selections (6 bytes, UTF-8, CRLF).']);
});

test.each([
  ['⟦"a\\tb"⟧', {}, `"${MD5['a\tb']}"`],
  ['"a\\t‸b"', { atCursor: true }, `"${MD5['a\tb']}"`],
  ['⟦"abc"⟧', { output: 'insert' }, `"abc" ${MD5.abc}`],
  ['"⟦abc⟧"', { encoding: '"{hex}' }, `"\\"${MD5.abc}"`],
])('the string %s with %j', async (fixture, args, expected) => {
  const editor = await editing('a.json', fixture);
  await editor.run('hash', { ...md5, ...args });
  expect(editor.text()).toBe(expected);
});

describe('with no selection', () => {
  test('a saved document is its bytes on disk', async () => {
    const editor = await editing('a.txt', '‸as the editor decoded it', { files: { 'a.txt': 'abc' } });
    expect((await editor.run('hash', { ...md5, saved: true })).value).toMatchObject({
      text: MD5.abc,
      message: `MD5 of a.txt (3 bytes, exactly as saved): ${MD5.abc}`,
    });
    expect(editor.text()).toBe('as the editor decoded it');
  });

  test('an unsaved one is its buffer', async () => {
    expect((await (await editing('untitled:1', 'a‸bc')).run('hash', md5)).value.text).toBe(MD5.abc);
  });
});

test('a key makes it an HMAC', async () => {
  const editor = await editing('a.txt', '⟦what do ya want for nothing?⟧', { env: { PHRASE: 'Jefe' } });
  await editor.run('hash', { key: 'phrase' });
  expect(editor.text()).toBe(vectors('standards').digests[4].digests.sha256);
});

test('the preview has every digest, on Electron too', async () => {
  const editor = await editing('a.txt', '⟦abc⟧', { env: { NODE_OPTIONS: AS_ELECTRON } });
  const { value } = await editor.client.request('hashlens/previewHashes', {
    uri: editor.uri,
    ranges: editor.ranges,
  });
  for (const [id, digest] of Object.entries(ABC)) expect(value.digests[id].value, id).toBe(digest);
  expect(value.digests.siphash.ok).toBe(false);
});

test.each([
  [ABC['sha3-256'].toUpperCase(), 'Match: that is the SHA3-256 of the selection (3 bytes, UTF-8), in hex.'],
  [
    Buffer.from(ABC.md5, 'hex').toString('base64'),
    'Match: that is the MD5 of the selection (3 bytes, UTF-8), in base64.',
  ],
  [`md5:${MD5.ä}`, 'No match: that is not the MD5 of the selection (3 bytes, UTF-8).'],
  ['my password', 'That is no digest. Copy one in hex, base64 or base32, with or without its label.'],
])('compare with %s', async (digest, message) => {
  const editor = await editing('a.txt', '⟦abc⟧');
  await editor.run('compare', { digest });
  expect(editor.client.messages).toEqual([message]);
});

describe('files', () => {
  const hashFiles = (client, names, args, ...cancellation) =>
    client.request(
      'workspace/executeCommand',
      {
        command: 'hashlens.server.hashFiles',
        arguments: [{ uris: names.map((name) => client.uriOf(name)), ...args }],
      },
      ...cancellation,
    );

  test('one that cannot be read does not stop the rest', async () => {
    const client = await startServer({ files: { 'd/a.txt': 'abc' } });
    expect((await hashFiles(client, ['gone', 'd/a.txt'], { algorithms: ['md5', 'crc32'] })).value.text).toBe(
      `# gone: No such file or folder.\nMD5 (d/a.txt) = ${ABC.md5}\nCRC32 (d/a.txt) = ${ABC.crc32}\n`,
    );
  });

  test.each(['request', 'progress'])(
    'a large one shows progress, and is cancelled through its %s',
    async (way) => {
      const client = await startServer({ files: { huge: '' } });
      truncateSync(join(client.folder, 'huge'), 2 ** 38);
      const source = new CancellationTokenSource();
      const outcome = hashFiles(client, ['huge'], { algorithms: ['md5', 'sha1'] }, source.token);
      await expect
        .poll(() => client.progress.at(-1)?.value.message, { timeout: 30_000 })
        .toMatch(/of 256 GiB/);
      if (way === 'request') source.cancel();
      else await client.notify('window/workDoneProgress/cancel', { token: client.progress[0].token });
      expect((await outcome).error.code).toBe('cancelled');
      await expect.poll(() => client.progress.at(-1).value.kind).toBe('end');
      expect(client.messages).toEqual([]);
    },
  );
});

test("a time hash is made of a string's value, and replaced by it", async () => {
  const editor = await editing('a.json', '["a\\n‸b"]');
  await editor.run('makeTimeHash', { time: '2021-12-24T03:00:30Z' });
  expect((await editor.hints())[0].label).toBe('2021-12-24 03:00 UTC · "a\\nb"');
  await editor.choose('Replace time hash with its data');
  expect(editor.text()).toBe('["a\\nb"]');
});

test.each(['a:⟦ tulip⟧\nb: 1\n', 'a: ⟦tulip\n⟧b: 1\n'])(
  'a digest does not replace the layout around a value, in %j',
  async (fixture) => {
    const editor = await editing('a.yaml', fixture);
    const { error } = await editor.run('hash');
    expect([error.message, editor.text()]).toEqual([
      expect.stringContaining('Select only the value'),
      'a: tulip\nb: 1\n',
    ]);
  },
);
