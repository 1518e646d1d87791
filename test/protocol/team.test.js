import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { getValue } from '../../shared/sealed/values.ts';
import { editing, editorOn, startServer } from '../support/editing.js';
import { accessTo, fileOf, IDENTITY, RECIPIENT, sopsOf, vectorNamed } from '../support/team.js';
import { valueOf } from '../support/values.js';

const SEALED = valueOf(await sopsOf('a.yaml', 'host_unencrypted: h\ndb:\n  pass: tulip\n')).text;
const withKey = { files: { identity: IDENTITY }, settings: { keys: [{ name: 'mine', file: 'identity' }] } };
const SOMEONE = 'age1jk9fwfmxdpgh8n5e29uj20uznlxv6q0s20x6vrqkszyr97l7defqlaqw2e';
const agree = ({ actions }) => actions[0];
const read = async (text, path) =>
  Buffer.from(
    valueOf(await getValue({ ...(await accessTo(fileOf('a.yaml', text))), path })).bytes,
  ).toString();
const codesOf = async (editor) => (await editor.ask('diagnostic')).items.map(({ code }) => code);

describe('a SOPS file', () => {
  test('offers no Decrypt on one value, and refuses it', async () => {
    const editor = await editing('a.yaml', SEALED.replace('pass: E', 'pass: E‸'), withKey);
    expect((await editor.titles({ triggerKind: 1 })).filter((title) => !title.startsWith('Struct'))).toEqual([
      'Peek secret',
    ]);
    expect((await editor.run('decrypt')).error.remedy.title).toBe('Peek Secret');
    expect((await editor.run('encrypt', { format: 'jwe' })).error.message).toMatch(/only its own format/);
    await editor.choose('Peek secret');
    expect([editor.text(), editor.client.messages.join()]).toEqual([
      SEALED,
      expect.stringContaining('tulip'),
    ]);
  });

  test('shows nothing under a stale MAC, which is a diagnostic once the key is known', async () => {
    const { text } = valueOf(await sopsOf('a.yaml', 'host_unencrypted: h\npass: tulip\n'));
    const editor = await editing(
      'a.yaml',
      text.replace(': h', ': evil').replace('pass: E', 'pass: E‸'),
      withKey,
    );
    expect(await codesOf(editor)).toEqual([]);
    expect((await editor.run('peekSecret')).error.code).toBe('mismatch');
    expect(await codesOf(editor)).toEqual(['sops-mac']);
    expect((await editor.run('updateMac')).ok).toBe(false);
    expect(editor.client.traffic.join()).not.toContain('tulip');
    editor.client.onQuestion = agree;
    await editor.run('updateMac');
    expect([await codesOf(editor), await read(editor.text(), 'host_unencrypted')]).toEqual([[], 'evil']);
  });

  test('has a value that was typed in the clear encrypted, with nothing to vouch for', async () => {
    const editor = await editing('a.yaml', SEALED.replace('db:\n', 'db:\n  user: ad‸min\n'), withKey);
    const { items: diagnostics } = await editor.ask('diagnostic');
    await editor.choose('Encrypt for SOPS', { diagnostics });
    expect([
      editor.text().includes('admin'),
      await read(editor.text(), 'db.user'),
      editor.client.questions,
    ]).toEqual([false, 'admin', []]);
  });

  test('takes an inserted secret after a new name', async () => {
    const plugin = {
      keyStore: () => ({ keys: { ok: true, value: [{ name: 'age', secret: IDENTITY }] }, trusted: true }),
      editSecret: () => 'rose',
    };
    const editor = await editing('a.yaml', SEALED.replace('db:\n', 'db:\n  user:‸\n'), { plugin });
    await editor.run('insertSecret');
    expect(await read(editor.text(), 'db.user')).toBe('rose');
    expect((await editor.moveTo('pass').run('insertSecret')).error.message).toMatch(/a secret here already/);
  });
});

describe('an untrusted workspace', () => {
  const plugin = { keyStore: () => ({ keys: { ok: true, value: [] }, trusted: false }) };
  const { encrypted, keysFile } = vectorNamed('dotenvx-basic');

  test('names no recipients or keys, and starts neither sops nor git', async () => {
    const client = await startServer({
      plugin,
      files: { '.sops.yaml': `creation_rules: [{age: ${RECIPIENT}}]`, '.env.keys': keysFile },
    });
    client.onQuestion = agree;
    const failureOf = async (name, text, command) =>
      (await (await editorOn(client, name, text)).run(command)).error.message;
    expect(await failureOf('a.yaml', 'a: b', 'encryptFile')).toMatch(/untrusted/);
    expect(await failureOf('.env', encrypted.replace('encrypted:', 'encr‸ypted:'), 'peekSecret')).toMatch(
      /None of your keys/,
    );
    expect(
      await failureOf(
        'b.yaml',
        SEALED.replace('pass: E', 'pass: E‸').replace('age:', 'pgp: [{ fp: ABC }]\n  age:'),
        'peekSecret',
      ),
    ).toMatch(/PGP ABC.*untrusted/);
    expect(
      (await client.request('hashlens/compareDecrypted', { uri: client.uriOf('b.yaml') })).error.message,
    ).toMatch(/untrusted/);
  });
});

test.each([
  ['add', [RECIPIENT], /Add them to .sops.yaml too/],
  ['add', [RECIPIENT, SOMEONE], /added 1 recipient\.$/],
  ['remove', [RECIPIENT, SOMEONE], /Take them out of .sops.yaml too/],
  ['remove', [RECIPIENT], /data key\. Those removed/],
])('to %s someone, with %j in .sops.yaml, says %s', async (change, listed, said) => {
  const files = { ...withKey.files, '.sops.yaml': `creation_rules:\n  - age: ${listed.join()}\n` };
  const editor = await editing('a.yaml', `‸${SEALED}`, { ...withKey, files });
  const added = await editor.run('changeRecipients', { recipients: [SOMEONE] });
  const { value } = change === 'add' ? added : await editor.run('changeRecipients', { remove: [SOMEONE] });
  expect(value.message).toMatch(said);
});

test('a draft is saved by a server that never opened its file', async () => {
  const client = await startServer({ ...withKey, files: { ...withKey.files, 'a.yaml': SEALED } });
  const draft = {
    uri: client.uriOf('a.yaml'),
    base: Buffer.from(SEALED).toString('base64'),
    draft: 'db:\n  pass: rose\n',
  };
  expect((await client.request('hashlens/saveDecrypted', draft)).ok).toBe(true);
  expect(await read(readFileSync(join(client.folder, 'a.yaml'), 'utf8'), 'db.pass')).toBe('rose');
  expect((await client.request('hashlens/saveDecrypted', draft)).error.code).toBe('changed');
});

describe('a draft of a YAML file that is gone', () => {
  async function savedAs(name) {
    const client = await startServer(withKey);
    const { error } = await client.request('hashlens/saveDecrypted', {
      uri: client.uriOf('a.yaml'),
      target: client.uriOf(name),
      base: Buffer.from(SEALED).toString('base64'),
      draft: 'db:\n  pass: rose\n',
    });
    return { error, path: join(client.folder, name) };
  }

  test.each(['a.yaml', 'b.yml', 'a.yaml.bak'])('is saved as %s', async (name) => {
    expect(await read(readFileSync((await savedAs(name)).path, 'utf8'), 'db.pass')).toBe('rose');
  });

  test.each(['a.json', 'a.env', 'a.ini'])('is not saved as %s, which sops could not read', async (name) => {
    const { error, path } = await savedAs(name);
    expect([error.message, existsSync(path)]).toEqual([expect.stringContaining('Keep its ending'), false]);
  });
});

test('a value of dotenvx is decrypted and encrypted again, with the keys beside it', async () => {
  const { encrypted, keysFile } = vectorNamed('dotenvx-quotes');
  const editor = await editing('.env.production', encrypted.replace("S='enc", "S='enc‸"), {
    files: { '.env.keys': keysFile },
  });
  await editor.choose('Decrypt dotenvx');
  expect(editor.text()).toContain("\nS='a\\nb'\n");
  await editor.moveTo('a\\nb').run('encrypt');
  expect(editor.text()).toMatch(/\nS='encrypted:.*'\n/);
});

test('an identity is imported only whole', async () => {
  const client = await startServer({});
  const imports = async (text) => (await client.request('hashlens/readKey', { text })).ok;
  expect([await imports(IDENTITY), await imports(IDENTITY.slice(0, -1))]).toEqual([true, false]);
});

test.each(['jwe', 'ansible-vault', 'openssl', 'jasypt'])(
  'a public key is no passphrase for %s',
  async (format) => {
    const editor = await editing('a.yaml', 'a: ‸b\n', { ...withKey, files: { identity: RECIPIENT } });
    expect((await editor.run('encrypt', { format })).error.message).toMatch(
      /public key, which anyone may have/,
    );
    expect((await editor.run('encrypt', { format: 'age' })).ok).toBe(true);
  },
);
