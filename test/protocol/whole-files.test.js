// Encrypt and Decrypt with everything selected.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editing } from '../support/editing.js';
import { after, ONLY_PHRASE, opened, YES } from '../support/secrets.js';
import { IDENTITY, RECIPIENT } from '../support/team.js';

const VAULT = { format: 'ansible-vault' };
const TEAM = {
  files: { identity: IDENTITY, '.sops.yaml': `creation_rules:\n  - age: ${RECIPIENT}\n` },
  settings: { keys: [{ name: 'mine', file: 'identity' }] },
};

describe('a vault of a whole file', () => {
  test.each([
    ['id_ed25519', '⟦one\ntwo⟧\n'],
    ['group_vars/all.yml', '\n⟦a: 1⟧\n\n'],
    ['group_vars/all.yml', '⟦a: |\n  line⟧\n'],
    ['roles/web/files/token', '⟦one⟧\n'],
  ])('takes in the blank space around the selection in %s, %j', async (name, fixture) => {
    const { text } = await after('encrypt', name, fixture, VAULT);
    expect([text.slice(0, 14), opened(text)]).toEqual(['$ANSIBLE_VAULT', fixture.replace(/[⟦⟧]/g, '')]);
  });

  test('adds no line break to one line in a scratch file', async () => {
    expect(opened((await after('encrypt', 'notes.txt', '⟦tulip⟧\n', VAULT)).text)).toBe('tulip');
  });

  test("is the default in a role's files, beside other keys", async () => {
    const files = { 'ansible.cfg': '[defaults]\nvault_password_file = pw\n', pw: 'of-the-project' };
    const editor = await editing('roles/web/files/token.txt', '⟦one\n⟧', { files });
    await editor.run('encrypt');
    expect([editor.text().slice(0, 14), opened(editor.text(), files.pw)]).toEqual([
      '$ANSIBLE_VAULT',
      'one\n',
    ]);
  });
});

describe('a file that the editor saves with a BOM', () => {
  const savedIn = (encoding) => ({ ...TEAM, plugin: { documentEncoding: () => encoding } });

  test.each([
    ['encrypt', 'ansible-vault', 'a.yml', 'utf8bom'],
    ['encrypt', 'age', 'a.yml', 'utf16le'],
    ['encryptFile', 'age', 'a.yml', 'utf8bom'],
    ['encryptFile', 'sops', 'a.json', 'utf8bom'],
    ['encryptFile', 'sops', 'a.yml', 'utf16be'],
  ])('is refused by %s as %s, for %s in %s', async (command, format, name, encoding) => {
    expect(await after(command, name, '⟦{ "a": "b" }\n⟧', { format }, savedIn(encoding))).toMatchObject({
      isUntouched: true,
      message: expect.stringContaining('Save it as UTF-8 with no BOM'),
    });
  });

  test('is still encrypted for a tool that skips the BOM', async () => {
    const { text } = await after('encryptFile', 'a.yml', '‸a: b\n', { format: 'sops' }, savedIn('utf8bom'));
    expect(text).toMatch(/^a: ENC\[/);
  });

  test('is known from the disk where the editor does not tell', async () => {
    const editor = await editing('a.yml', '⟦a: b\n⟧', ONLY_PHRASE);
    writeFileSync(join(editor.client.folder, 'a.yml'), '\ufeffa: b\n');
    expect((await editor.run('encrypt', VAULT)).error.message).toContain('saved with a BOM');
  });
});

test.each([
  ['SOPS', 'a.yaml', 'pass: tulip\n', /^pass: ENC\[/],
  ['dotenvx', '.env', 'PASS=tulip\n', /^PASS="?encrypted:/m],
  ['dotenvx', 'app.env', 'PASS=tulip\n', /^PASS="?encrypted:/m],
])('with no plugin, actions encrypt a file for %s and decrypt it', async (tool, name, text, encrypted) => {
  const editor = await editing(name, `⟦${text}⟧`, TEAM);
  await editor.choose(`Encrypt the file for ${tool}`);
  expect(editor.text()).toMatch(encrypted);
  editor.client.onQuestion = YES;
  await editor.select(editor.text()).choose('Decrypt the whole file');
  expect(editor.text().replaceAll('"', '')).toContain(text);
});
