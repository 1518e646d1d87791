import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { folderWith, hashlens } from '../support/cli.js';
import { editing, JWK } from '../support/editing.js';
import { vectors } from '../support/values.js';

const SECRET = 's3cret-k3ii4j';
const [VAULT, OPENSSL, , , PASSPHRASE_JWE, DIRECT_JWE] = vectors('ciphertexts').map(({ ciphertext }) =>
  ciphertext.trim(),
);
const VAULT_YAML = `k: !vault |\n${VAULT.replace(/^/gm, '  ').replace('$', '‸$')}\n`;
const open = (ciphertext, key = JWK) =>
  hashlens('decrypt --key-env K', { input: ciphertext, env: { K: key } }).stdout;
const yamlIn = (editor) => parseYaml(editor.text(), { logLevel: 'silent' });

describe('with the document untouched', () => {
  test.each([
    ['Peek secret', 'showSecret'],
    ['Copy secret', 'copy'],
  ])('%s gives the plaintext to the plugin, and not to the caller', async (title, request) => {
    const handler = vi.fn();
    const editor = await editing('a.yml', VAULT_YAML, { plugin: { [request]: handler } });
    expect(JSON.stringify([await editor.choose(title), editor.client.messages])).not.toContain(SECRET);
    expect(handler.mock.calls[0][0].text).toBe(SECRET);
    expect(editor.client.documents.get(editor.uri).version).toBe(1);
  });

  test('another editor peeks in a message', async () => {
    const editor = await editing('a.env', `K=‸${DIRECT_JWE}`);
    await editor.choose('Peek secret');
    expect(editor.client.messages).toEqual([`Decrypted with the key "main": "${SECRET}"`]);
  });
});

describe('Edit Secret', () => {
  test('keeps the format and the key, and follows a ciphertext that has moved', async () => {
    const editSecret = async ({ text }) => {
      await editor.client.change(editor.uri, `# new\n${editor.text()}`);
      return `${text}\nmore`;
    };
    const editor = await editing('a.yml', VAULT_YAML, { plugin: { editSecret } });
    await editor.choose('Edit secret');
    expect(open(yamlIn(editor).k, 'pwonu3co51')).toBe(`${SECRET}\nmore`);
    expect(editor.text()).toMatch(/^# new\nk: !vault \|\n/);
  });

  test('hands back what was typed if it cannot be placed', async () => {
    const editSecret = vi
      .fn()
      .mockImplementationOnce(() => editor.client.change(editor.uri, 'gone').then(() => 'typed'));
    const editor = await editing('a.env', `K=‸${DIRECT_JWE}`, { plugin: { editSecret } });
    await editor.run('editSecret');
    expect(editSecret.mock.calls[1][0]).toMatchObject({
      text: 'typed',
      problem: expect.stringContaining('changed'),
    });
    expect(editor.text()).toBe('gone');
  });
});

test.each([
  ['a.json', '{"k": ‸}', 'jwe', (editor) => JSON.parse(editor.text()).k],
  ['a.json', '{"k": "‸"}', 'jwe', (editor) => JSON.parse(editor.text()).k],
  ['a.yml', 'a:\n  k: ‸\n  z: 1\n', 'ansible-vault', (editor) => yamlIn(editor).a.k],
  ['a.yml', 'z: 1\nk:‸', 'jwe', (editor) => yamlIn(editor).k],
  ['a.yml', 'a:\n  k:‸\n', 'ansible-vault', (editor) => yamlIn(editor).a.k],
  ['a.yml', 'k:\r\n  - a\r\n  -‸\r\n', 'jwe', (editor) => yamlIn(editor).k[1]],
  ['a.yml', 'k: ‸# why\n', 'jwe', (editor) => yamlIn(editor).k],
  ['a.yml', 'k: {a:‸}\n', 'jwe', (editor) => yamlIn(editor).k.a],
  ['a.yml', 'k: "user:‸"\n', 'jwe', (editor) => yamlIn(editor).k.replace(/^user:/, '')],
  ['a.yml', 'k: "⟦old⟧"\n', 'jasypt', (editor) => yamlIn(editor).k],
  ['a.ini', '[s]\nk = ‸; why\n', 'jwe', (editor) => /^k = (\S+) ; why$/m.exec(editor.text())[1]],
  ['a.txt', '‸', 'openssl', (editor) => editor.text()],
])('Insert Secret in %s %j as %s', async (name, fixture, format, read) => {
  const editor = await editing(name, fixture, { plugin: { editSecret: () => 'typed\nvalue' } });
  await editor.run('insertSecret', { format });
  expect(open(read(editor))).toBe('typed\nvalue');
  expect(editor.client.traffic.join()).not.toContain('typed');
});

test.each([
  ['a.yml', 'a: 1\n‸\nb: 2\n', 'would not be valid YAML'],
  ['a.yml', 'a: "x"‸\n', 'would not be valid YAML'],
  ['a.yml', 'ports:‸\n  - 80\n', 'run into the text around it'],
  ['a.yml', 'a:\n  b: 1\n‸  c: 2\n', 'run into the text around it'],
  ['a.json', '{"a": 1‸}', 'would not be valid JSON'],
  ['a.toml', 'a = 1\n‸', 'would not be valid TOML'],
  ['a.env', `K=${DIRECT_JWE.slice(0, 9)}‸${DIRECT_JWE.slice(9)}`, 'a secret here already'],
])('Insert Secret in %s %j is refused before anything is typed', async (name, fixture, cause) => {
  const editSecret = vi.fn();
  const editor = await editing(name, fixture, { plugin: { editSecret } });
  expect((await editor.run('insertSecret')).error.message).toContain(cause);
  expect(editSecret).not.toHaveBeenCalled();
});

test('Encrypt on a ciphertext asks first', async () => {
  const editor = await editing('a.env', `K=‸${DIRECT_JWE}`);
  await editor.run('encrypt');
  expect([editor.text(), ...editor.client.questions]).toEqual([
    `K=${DIRECT_JWE}`,
    expect.stringContaining('encrypted already'),
  ]);
});

test('a named digest is not offered as AES', async () => {
  const titlesOn = async (name) =>
    (await editing('a.env', `${name}=⟦${'0123456789abcdef'.repeat(2)}⟧`)).titles();
  expect(await titlesOn('BLOB')).toContain('Decrypt as AES');
  expect(await titlesOn('MD5')).not.toContain('Decrypt as AES');
});

describe('Re-encrypt', () => {
  const MIXED = `${VAULT_YAML}b: "${OPENSSL}"\nc: ${PASSPHRASE_JWE}\nd: FHh7hxUawctHCIYFeUYqtvQ0FK6PQ2\n`;

  test('moves a whole file to another key and format in one edit', async () => {
    const editor = await editing('a.yml', MIXED);
    await editor.run('reencrypt', { all: true, key: 'main', format: 'jwe' });
    const { k, b, c, d } = yamlIn(editor);
    expect([k, b, c].map((token) => [token.slice(0, 3), open(token)])).toEqual(
      Array(3).fill(['eyJ', SECRET]),
    );
    expect([d, editor.client.documents.get(editor.uri).version]).toEqual([
      'FHh7hxUawctHCIYFeUYqtvQ0FK6PQ2',
      2,
    ]);
  });

  test('keeps each format when only the key changes', async () => {
    const editor = await editing('a.yml', MIXED);
    await editor.run('reencrypt', { all: true, key: 'main' });
    const { k, b } = yamlIn(editor);
    expect([k.slice(0, 8), open(k), b.slice(0, 8), open(b)]).toEqual([
      '$ANSIBLE',
      SECRET,
      'U2FsdGVk',
      SECRET,
    ]);
  });

  test('asks for the key, even where a known one gives valid padding by chance', async () => {
    const { ciphertext, key } = vectors('ciphertexts').find(
      ({ variant }) => variant === 'PBEWITHHMACSHA512ANDAES_256',
    );
    const editor = await editing('a.yml', `a: ‸${ciphertext}`, {
      env: { PHRASE: 'wrong157' },
      plugin: { keyStore: () => ({ keys: { ok: true, value: [] }, trusted: true }), askSecret: () => key },
    });
    await editor.run('reencrypt', { key: 'main', format: 'jwe' });
    expect(open(yamlIn(editor).a)).toBe(SECRET);
  });

  test('does nothing if one value does not open', async () => {
    const editor = await editing('a.yml', `${MIXED}e: ${vectors('ciphertexts')[13].ciphertext}\n`);
    expect((await editor.run('reencrypt', { all: true, key: 'main' })).error.message).toMatch(/^Line 11: /);
    expect(editor.client.documents.get(editor.uri).version).toBe(1);
  });
});

describe('keys', () => {
  const store = (keys, more) => () => ({ keys: { ok: true, value: keys }, trusted: true, ...more });

  test('an unknown one is asked for until it is right', async () => {
    const askSecret = vi.fn().mockReturnValueOnce('wrong').mockReturnValueOnce('pwonu3co51');
    const editor = await editing('a.env', `K=‸${OPENSSL}`, { settings: {}, plugin: { askSecret } });
    await editor.run('decrypt');
    expect(editor.text()).toBe(`K=${SECRET}`);
  });

  test('the first encrypt makes one', async () => {
    const keys = [];
    const createKey = () => keys.push({ name: 'new', secret: JWK }) && 'new';
    const editor = await editing('a.env', 'K=‸x', {
      settings: {},
      plugin: { keyStore: store(keys), createKey },
    });
    await editor.run('encrypt');
    expect(open(editor.text().slice(2))).toBe('x');
  });

  test("the workspace's choice comes before the settings", async () => {
    const keyStore = store([{ name: 'mine', secret: 'stored' }], { preferred: 'mine' });
    const editor = await editing('a.env', 'K=‸x', { plugin: { keyStore } });
    await editor.run('encrypt');
    expect(open(editor.text().slice(2), 'stored')).toBe('x');
  });

  test.each(['keys/k', '~/keys/k', '${workspaceFolder}/keys/k'])(
    'a file may be named as %s',
    async (file) => {
      const folder = folderWith({ 'keys/k': Buffer.from('\ufeffpwonu3co51\r\n', 'utf16le') });
      const editor = await editing('deep/a.env', `K=‸${OPENSSL}`, {
        folder,
        env: { HOME: folder },
        settings: { keys: [{ name: 'k', file }] },
      });
      await editor.run('decrypt');
      expect(editor.text()).toBe(`K=${SECRET}`);
    },
  );

  describe("Ansible's", () => {
    const CONFIGURED = {
      'infra/ansible.cfg': '\ufeff[defaults]\r\nvault_password_file = ../pw ; note\r\n',
      pw: 'pwonu3co51\n',
    };

    test.each([
      ['ansible.cfg', { files: CONFIGURED }],
      [
        'ANSIBLE_VAULT_PASSWORD_FILE',
        { files: { pw: 'pwonu3co51\n' }, env: { ANSIBLE_VAULT_PASSWORD_FILE: 'pw' } },
      ],
      [
        'vault_identity_list',
        { files: { pw: 'pwonu3co51', 'ansible.cfg': '[defaults]\nvault_identity_list = a@prompt, b@pw' } },
      ],
    ])('password is found through %s', async (_, options) => {
      const editor = await editing('infra/vars/a.yml', VAULT_YAML, { settings: {}, ...options });
      await editor.run('decrypt');
      expect(editor.text()).toBe(`k: ${SECRET}\n`);
      await editor.moveTo(SECRET).run('encrypt');
      expect(open(yamlIn(editor).k, 'pwonu3co51')).toBe(SECRET);
    });

    test('configuration is ignored in an untrusted workspace', async () => {
      const editor = await editing('infra/a.yml', VAULT_YAML, {
        settings: {},
        files: CONFIGURED,
        plugin: { keyStore: store([], { trusted: false }) },
      });
      expect((await editor.run('decrypt')).error.code).toBe('no-key');
    });

    test('script runs only after a yes', async () => {
      const files = { ...CONFIGURED, pw: '#!/bin/sh\ntouch ran\necho pwonu3co51\n' };
      const initialize = { capabilities: { window: { showMessage: {} } } };
      const editor = await editing('infra/a.yml', VAULT_YAML, {
        settings: { hover: { showPlaintext: true } },
        files,
        initialize,
      });
      chmodSync(join(editor.client.folder, 'pw'), 0o755);
      await editor.hover();
      expect((await editor.run('decrypt')).ok).toBe(false);
      expect(existsSync(join(editor.client.folder, 'ran'))).toBe(false);
      editor.client.onQuestion = ({ actions }) => actions[0];
      await editor.run('decrypt');
      expect(editor.text()).toBe(`k: ${SECRET}\n`);
    });
  });
});
