import { describe, expect, test } from 'vitest';
import { editing } from '../support/editing.js';
import { vectors } from '../support/values.js';

// Of "abc", from FIPS 180 and base64.
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const BASE64 = 'ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=';

test('a hover proves what a digest is of, and keeps that text inert', async () => {
  // From md5sum.
  const editor = await editing(
    'a.js',
    'const a = "[x](command:y)";\r\nconst b = "‸e416c86e47bed1d4fd9696a236a06ce6";',
  );
  expect(await editor.hover()).toMatch(/^\*\*MD5 of "\\\[x\\\]\(command:y\)"\*\*, line 1 {2}\nMD5 is weak/);
});

test.each([
  [`"‸${SHA256}"`, 'Rewrite as base64', `"${BASE64}"`],
  [`"‸${SHA256}"`, 'Rewrite as SRI (SHA-256)', `"sha256-${BASE64}"`],
  [`sha3_256 = ‸${SHA256}`, 'Rewrite as an imprint (SHA3-256)', `sha3_256 = 08${SHA256}`],
  [`‸sha256-${BASE64}`, 'Rewrite as hex', SHA256],
  [`‸01${SHA256}`, 'Rewrite as an imprint in text form (SHA-256)', `SHA-256:${SHA256}`],
])('%s: %s', async (fixture, title, text) => {
  const editor = await editing('a.txt', fixture);
  await editor.choose(title);
  expect(editor.text()).toBe(text);
});

describe('diagnostics', () => {
  const TEXT = `😀 sha256:${SHA256.slice(2)}\nSHA-1:${SHA256.slice(24)}`;

  test('are pushed, follow edits, and obey their settings', async () => {
    const { client, uri } = await editing('a.txt', TEXT);
    const codes = () => client.published.get(uri)?.map(({ code }) => code);
    await expect.poll(codes).toEqual(['digest-length', 'deprecated-imprint']);
    expect(client.published.get(uri)[0].range).toEqual({
      start: { line: 0, character: 3 },
      end: { line: 0, character: 72 },
    });
    await client.configure({ diagnostics: { deprecatedImprint: false } });
    await expect.poll(codes).toEqual(['digest-length']);
    await client.change(uri, `sha256:${SHA256}`);
    await expect.poll(codes).toEqual([]);
  });

  test('are pulled where the client can be told to pull again, from a large document too', async () => {
    const initialize = {
      capabilities: {
        textDocument: { diagnostic: {} },
        workspace: { diagnostics: { refreshSupport: true } },
      },
    };
    const editor = await editing('a.txt', 'filler\n'.repeat(100_000) + TEXT, { initialize });
    expect((await editor.ask('diagnostic')).items.map(({ range }) => range.start.line)).toEqual([
      100_000, 100_001,
    ]);
    expect(editor.client.published.size).toBe(0);
  });
});

test('a typed password is verified, and never sent back', async () => {
  const [{ hash, password }] = vectors('password-hashes');
  const typed = [password, 'wrong-marker'];
  const editor = await editing('a.sql', `'‸${hash}'`, { plugin: { askSecret: () => typed.shift() } });
  expect((await editor.choose('Verify a password')).ok).toBe(true);
  expect((await editor.choose('Verify a password')).error.code).toBe('mismatch');
  expect(editor.client.traffic.join()).not.toMatch(new RegExp(`${password}|wrong-marker`));
});

test('the hover of a JWT changes once its signature is verified', async () => {
  const [{ token, keys }] = vectors('jwts');
  const editor = await editing('a.http', `Bearer ‸${token}`, { env: { PHRASE: keys[0] } });
  expect(await editor.hover()).toContain('Signature not checked');
  await editor.choose('Verify the signature');
  expect(await editor.hover()).toContain('Signature verified with the key "phrase"');
});

test('a structure is hashed with the Go types of a file in the workspace', async () => {
  const { cases, goTypes } = vectors('struct-hash-typed');
  const { json, type, version, hash, dump } = cases.at(-1);
  const editor = await editing('a.json', `‸${json}`, { files: { 'job.go': goTypes } });
  const args = { types: 'job.go', type, atVersion: version };
  expect((await editor.run('hashStructure', args)).value.text).toBe(hash);
  expect((await editor.run('dumpStructure', args)).value.text).toBe(dump);
  expect(await editor.titles()).toContain('Struct hash of the document');
});
