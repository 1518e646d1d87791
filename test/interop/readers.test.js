// After an edit, the program that reads the file says what is in it.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith, hashlens, outputOf } from '../support/cli.js';
import { editing, editorOn, JWK, startServer } from '../support/editing.js';
import { writeFiles } from '../support/files.js';
import { ansibleReads, composeReads, jasyptReads } from '../support/judges.js';
import { awkwardValue } from '../support/literals.js';
import { block, ONLY_PHRASE, PASSPHRASE, sealed, YES } from '../support/secrets.js';
import { vectors } from '../support/values.js';

const CONFIG = { 'ansible.cfg': '[defaults]\nvault_password_file = pw\n', pw: PASSPHRASE };
const VALUES = [...fc.sample(awkwardValue, { seed: 2, numRuns: 30 }), 'tu{{lip', '<<', '{% a', '${A} $B $$'];

function saved(editor, name) {
  writeFiles(editor.client.folder, { [name]: editor.text() });
  return editor.client.folder;
}

const selectAll = (editor) => editor.select(editor.text());

describe('Ansible', () => {
  test.each([
    ['group_vars/all', 'v: ⟦tulip⟧\n', 'tulip'],
    ['group_vars/all', '---\r\nv: "t‸ulip" # note\r\n    \r\nw: 1\r\n', 'tulip'],
    ['group_vars/all', 'v: t‸ulip\n        \nw: 1', 'tulip'],
    ['group_vars/all', 'v: |\n  t‸ulip', 'tulip'],
    ['group_vars/all.yml', 'a: &p t‸ulip\nv: *p\n', 'tulip'],
    ['group_vars/all.yml', "a: &p !unsafe 'tu‸{{lip'\nv: *p\n", 'tu{{lip'],
    ['group_vars/all.yml', 'v: t‸ulip\nx:\n  y: "{{\n    1 + 1\n  }}"\n', 'tulip'],
    ['group_vars/all.yml', 'v:\n- A=t‸ulip\n', ['A=tulip']],
    ['host_vars/h.json', '{"v": "t‸ulip"}', 'tulip'],
    ['host_vars/h/vault', '⟦v: tulip\n⟧', 'tulip'],
  ])('reads the same from %s %j after Encrypt, Re-encrypt All and Decrypt', async (name, fixture, value) => {
    const editor = await editing(name, fixture, { files: CONFIG });
    for (const [command, args] of [['encrypt'], ['reencrypt', { all: true }], ['decrypt']]) {
      if (command !== 'encrypt') editor.moveTo('$ANSIBLE');
      expect(await editor.run(command, args)).toMatchObject({ value: { level: 'status' } });
      expect(editor.text().includes('lip')).toBe(command === 'decrypt');
      expect(ansibleReads(saved(editor, name), ['v'])).toEqual([value]);
    }
  });

  test.each([
    ['all.yml', (vaults) => vaults.map((vault, index) => `v${index}: !vault |\n${block(vault)}\n`).join('')],
    [
      'all.json',
      (vaults) =>
        JSON.stringify(
          Object.fromEntries(vaults.map((vault, index) => [`v${index}`, { __ansible_vault: vault }])),
        ),
    ],
  ])('reads awkward plaintexts from %s', async (name, fileOf) => {
    const editor = await editing(
      `group_vars/${name}`,
      fileOf(VALUES.map((value) => sealed('ansible-vault', value))),
      { files: CONFIG },
    );
    await selectAll(editor).run('decrypt');
    expect(editor.text()).not.toContain('ANSIBLE_VAULT');
    expect(
      ansibleReads(
        saved(editor, `group_vars/${name}`),
        VALUES.map((_, index) => `v${index}`),
      ),
    ).toEqual(VALUES);
  });

  test.each([
    ['a BOM', '\ufeffword\n'],
    ['inner CRs', 'two\r\nlines\r\n'],
    ['UTF-16', Buffer.from('\ufeffword\r\n', 'utf16le')],
    ['binary bytes', Buffer.from('20ff00fe0a81c30a', 'hex')],
    ['a script that prints trailing spaces', '#!/bin/sh\necho " word  "\n'],
  ])('opens what was encrypted with a password file of %s', async (_, pw) => {
    const editor = await editing('group_vars/all', 'v: t‸ulip\n', { files: { ...CONFIG, pw } });
    if (pw.includes('#!')) chmodSync(join(editor.client.folder, 'pw'), 0o755);
    editor.client.onQuestion = YES;
    await editor.run('encrypt');
    expect([editor.text().includes('tulip'), ansibleReads(saved(editor, 'group_vars/all'), ['v'])]).toEqual([
      false,
      ['tulip'],
    ]);
  });
});

describe('Spring with Jasypt', () => {
  const IV = (isRandom) => `iv-generator-classname=org.jasypt.iv.${isRandom ? 'Random' : 'No'}IvGenerator`;
  const SETUPS = [
    [],
    ['key-obtention-iterations=77', 'string-output-type=hexadecimal'],
    ['property.prefix=ENC@[', 'property.suffix=]', 'password=in-the-file'],
    ['algorithm=PBEWithMD5AndDES', IV(false), 'salt-generator-classname=org.jasypt.salt.ZeroSaltGenerator'],
    ...vectors('cipher-variants')
      .cases.filter(({ format }) => format === 'jasypt')
      .map(({ variant }) => [`algorithm=${variant.split('+')[0]}`, IV(/HMAC|\+/.test(variant))]),
  ];

  test('opens a first value under every set-up', async () => {
    const client = await startServer(ONLY_PHRASE);
    const names = SETUPS.map((_, index) => `${index}/application.properties`);
    for (const [index, lines] of SETUPS.entries()) {
      const fixture = `${lines.map((line) => `jasypt.encryptor.${line}\n`).join('')}pw=t‸ulip \\u00e4\n`;
      const editor = await editorOn(client, names[index], fixture);
      await editor.run('encrypt', { format: 'jasypt' });
      expect(editor.text()).toMatch(/pw=ENC/);
      writeFiles(client.folder, { [names[index]]: editor.text() });
    }
    expect(jasyptReads(client.folder, PASSPHRASE, ...names).map(({ pw }) => pw)).toEqual(
      SETUPS.map(() => 'tulip ä'),
    );
  });

  test.each([
    ['application.yml', ': '],
    ['application.properties', '='],
  ])('reads awkward plaintexts from %s', async (name, sign) => {
    const values = VALUES.filter((value) => !value.includes('\x1b'));
    const editor = await editing(
      name,
      values.map((value, index) => `v${index}${sign}${sealed('jasypt', value)}\n`).join(''),
      ONLY_PHRASE,
    );
    const expected = [Object.fromEntries(values.map((value, index) => [`v${index}`, value]))];
    expect(jasyptReads(saved(editor, name), PASSPHRASE, name)).toEqual(expected);
    editor.client.onQuestion = YES;
    await selectAll(editor).run('decrypt');
    expect([editor.text().includes('ENC('), jasyptReads(saved(editor, name), PASSPHRASE, name)]).toEqual([
      false,
      expected,
    ]);
  });
});

test.each([
  ['a list', (index, value) => `      - Name__${index}=${value}\n`],
  ['a map', (index, value) => `      Name__${index}: ${value}\n`],
])('Compose reads awkward plaintexts from %s', async (_, lineOf) => {
  const lines = VALUES.map((value, index) => lineOf(index, sealed('jwe', value, JWK)));
  const editor = await editing(
    'docker-compose.yml',
    `services:\n  a:\n    image: x\n    environment:\n${lines.join('')}`,
  );
  await selectAll(editor).run('decrypt');
  expect(composeReads(saved(editor, 'docker-compose.yml')).services.a.environment).toEqual(
    Object.fromEntries(VALUES.map((value, index) => [`Name__${index}`, value])),
  );
});

test.each([
  ['two lines', 'first line\nsecond\n'],
  ['CRLF', 'word\r\n'],
  ['a BOM', '\ufeffword'],
])('openssl -pass file: and Hashlens agree on a file of %s', (_, pw) => {
  const cwd = folderWith({ pw });
  const flags = ['enc', '-aes-192-ctr', '-pbkdf2', '-md', 'sha1', '-a', '-A', '-pass', 'file:pw'];
  const input = 'a value that is long enough';
  const ours = hashlens('encrypt -f openssl --variant aes-192-ctr+pbkdf2+sha1 --key-file pw', {
    cwd,
    input,
  }).stdout;
  expect(outputOf('openssl', [...flags, '-d'], { cwd, input: ours })).toBe(input);
  expect(
    hashlens('decrypt --key-file pw', { cwd, input: outputOf('openssl', flags, { cwd, input }) }).stdout,
  ).toBe(input);
});
