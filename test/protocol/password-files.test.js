import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, hashlens } from '../support/cli.js';
import { editing } from '../support/editing.js';
import { after, block, ONLY_PHRASE, opened, PASSPHRASE, sealed, YES } from '../support/secrets.js';

const FIXTURE = `v: !vault |\n${block(sealed('ansible-vault', 'tulip'))}\n`;
const config = (...lines) => ({ 'ansible.cfg': ['[defaults]', ...lines, ''].join('\n') });

/** `workspace` is a folder among the files. Those that end in .sh are programs. */
async function editorIn(files, fixture, { workspace = '', ...options } = {}) {
  const top = folderWith({ pw: PASSPHRASE, dev: 'dev-pass', [join(workspace, 'keep')]: '', ...files });
  for (const name of Object.keys(files).filter((each) => each.endsWith('.sh')))
    chmodSync(join(top, name), 0o755);
  const editor = await editing('v.yml', fixture, { settings: {}, folder: join(top, workspace), ...options });
  editor.client.onQuestion = YES;
  return editor;
}

test.each([
  ['a continued line', config('vault_identity_list = dev@dev,', '    main@pw')],
  ['quoted items', config('vault_identity_list = "main@pw", "dev@dev"')],
  ['{{CWD}}', config('vault_password_file = {{CWD}}/pw')],
  ['[DEFAULT]', { 'ansible.cfg': '[DEFAULT]\nvault_password_file: pw\n[defaults]\n' }],
  ['a configuration above the workspace', config('vault_password_file = pw'), 'roles/web'],
  [
    "a script that runs in the configuration's folder",
    { ...config('vault_password_file = bin/p.sh'), 'bin/p.sh': '#!/bin/sh\ncat pw\n' },
  ],
  [
    'a client script',
    {
      ...config('vault_password_file = k-client.sh'),
      'k-client.sh': '#!/bin/sh\n[ "$*" = "--vault-id default" ] && cat pw\n',
    },
  ],
  [
    'a vaulted password file',
    {
      ...config('vault_identity_list = dev@dev, main@vaulted'),
      vaulted: sealed('ansible-vault', `${PASSPHRASE}\n`, 'dev-pass'),
    },
  ],
])("Ansible's password is found through %s", async (_, files, workspace) => {
  const editor = await editorIn(files, FIXTURE, { workspace });
  expect((await editor.run('decrypt')).value.level).toBe('status');
  expect(editor.text()).toBe('v: tulip\n');
});

test.each([
  [['vault_encrypt_identity = main'], {}],
  [['vault_encrypt_identity = dev'], { ANSIBLE_VAULT_ENCRYPT_IDENTITY: 'main' }],
])('a first value is for the identity in %j and %j', async (lines, env) => {
  const editor = await editorIn(config('vault_identity_list = dev@dev, main@pw', ...lines), 'v: t‸ulip\n', {
    env,
  });
  await editor.run('encrypt');
  expect([editor.text().includes(';main\n'), opened(editor.text())]).toEqual([true, 'tulip']);
});

test('no other password stands in for an identity that Ansible would prompt for', async () => {
  const editor = await editorIn(
    config('vault_identity_list = dev@dev, prod@prompt', 'vault_encrypt_identity = prod'),
    'v: t‸ulip\n',
  );
  expect((await editor.run('encrypt')).error.message).toContain('vault_encrypt_identity');
});

describe('the source of a password script that cannot be run', () => {
  const SOURCE = `#!/usr/bin/env python\nprint("${PASSPHRASE}")`;
  const FILES = { ...config('vault_password_file = pass'), pass: SOURCE };

  test('is no password to encrypt with', async () => {
    const editor = await editorIn(FILES, 'v: t‸ulip\n');
    expect((await editor.run('encrypt')).error.message).toContain('source text is no secret');
  });

  test('still opens what it encrypted, with a warning, and gives way to another key', async () => {
    const fixture = `v: !vault |\n${block(sealed('ansible-vault', 'tulip', SOURCE))}\n`;
    const editor = await editorIn(FILES, fixture, ONLY_PHRASE);
    expect([(await editor.run('decrypt')).value.level, editor.text()]).toEqual(['warning', 'v: tulip\n']);
    await editor.moveTo('tulip').run('encrypt', { key: 'phrase' });
    expect(opened(editor.text())).toBe('tulip');
  });
});

describe('what version 0.1.0 encrypted still opens', () => {
  const { plaintext, keyFiles } = JSON.parse(
    readFileSync(new URL('../fixtures/key-files-of-0.1.0.json', import.meta.url), 'utf8'),
  );

  test.each(keyFiles)('where the key file has $file', async ({ base64, ciphertexts }) => {
    const files = { ...config('vault_password_file = k'), k: Buffer.from(base64, 'base64') };
    const cwd = folderWith(files);
    for (const input of ciphertexts)
      expect(hashlens('decrypt --key-file k', { input, cwd }).stdout).toBe(plaintext);
    expect((await after('decrypt', 'vault', `‸${ciphertexts[0]}`, {}, { settings: {}, files })).text).toBe(
      plaintext,
    );
  });

  test('where a script ran in its own folder', async () => {
    const files = {
      ...config('vault_password_file = bin/p.sh'),
      'bin/p.sh': '#!/bin/sh\ncat word\n',
      word: 'new',
      'bin/word': PASSPHRASE,
    };
    const editor = await editorIn(files, FIXTURE);
    await editor.run('decrypt');
    expect([editor.text(), editor.client.questions.length]).toEqual(['v: tulip\n', 1]);
  });

  test("where a configuration above the workspace now hides the user's own", async () => {
    const files = {
      ...config('vault_password_file = dev'),
      'web/.ansible.cfg': '[defaults]\nvault_password_file = ../pw\n',
    };
    const editor = await editorIn(files, FIXTURE, { workspace: 'web' });
    expect((await editor.run('decrypt')).value.message).toContain('Ansible does not use this password here');
  });
});
