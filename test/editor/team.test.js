import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashlens, outputOf } from '../support/cli.js';
import { makeFolder, removeFolder } from '../support/files.js';
import { sops } from '../support/team-tools.js';
import { changedLines, IDENTITY, RECIPIENT, vectorNamed } from '../support/team.js';
import { useWorkbench } from './shared-workbench.js';

const PLAIN =
  '# production\ndb:\n  host_unencrypted: db.example.test\n  user: admin\n  password: tulip-bulb\n  port: 5432\ntls: |\n  first line\n  second line\n';
const cwd = makeFolder({ 'a.yaml': PLAIN });
const SEALED = hashlens(`encrypt -f sops -r ${RECIPIENT} a.yaml`, { cwd, env: { HOME: cwd } }).stdout;
removeFolder(cwd);
const DOTENVX = vectorNamed('dotenvx-basic');

let code;
useWorkbench(
  {
    files: {
      'prod.yaml': SEALED,
      'new.yaml': 'token: daisy\n',
      'windows.json': '\ufeff{ "token": "aster" }\n',
      'app.env': 'HOST=example.test\nDB_PASSWORD=rose\nAPI_TOKEN=peony\n',
      'x/.env': DOTENVX.encrypted,
      'x/.env.keys': DOTENVX.keysFile,
    },
    env: { SOPS_AGE_KEY: IDENTITY },
  },
  (workbench) => (code = workbench),
);

const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const sopsReads = (name, path) => sops(`decrypt --extract ${path} ${name}`, { cwd: code.folder }).stdout;
const valueLines = (before, after) =>
  changedLines(before, after).filter((line) => !/mac:|lastmodified:/.test(line));

test('a SOPS value is edited in place', async () => {
  const git = (...args) =>
    outputOf('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', ...args], {
      cwd: code.folder,
    });
  for (const args of [
    ['init', '-q'],
    ['add', 'prod.yaml'],
    ['commit', '-qm', 'first'],
  ])
    git(...args);
  await code.openFile('prod.yaml');
  await code.goTo(5, 20);
  await code.codeAction('Edit secret');
  expect(await code.webview.locator('#text:enabled').inputValue()).toBe('tulip-bulb');
  await code.typeSecret('crocus');
  expect(sopsReads('prod.yaml', '["db"]["password"]')).toBe('crocus');
  expect(valueLines(SEALED, onDisk('prod.yaml'))).toHaveLength(1);
});

test('closing Edit Secret keeps what was typed, unless it is discarded', async () => {
  const before = onDisk('prod.yaml');
  const close = () =>
    code.page.locator('.tab', { hasText: 'Edit Secret: prod.yaml' }).locator('.codicon-close').click();
  await code.goTo(5, 20);
  await code.codeAction('Edit secret');
  await code.webview.locator('#text:enabled').fill('half typed');
  await code.webview.getByText('10 characters').waitFor();
  await close();
  await code.dialog('Discard what you typed', 'Cancel');
  await code.webview.getByText('10 characters').waitFor();
  expect(await code.webview.locator('#text:enabled').inputValue()).toBe('half typed');
  await close();
  await code.dialog('Discard what you typed', 'Discard');
  await code.editor.locator('.view-line').first().click();
  expect(onDisk('prod.yaml')).toBe(before);
});

test('a stale MAC is a diagnostic, whose fix asks first', async () => {
  await code.goTo(3, 21);
  await code.page.keyboard.insertText('new-');
  await code.goTo(SEALED.split('\n').findIndex((line) => line.includes('mac:')) + 1, 12);
  await code.editor.locator('.squiggly-error').waitFor();
  await code.codeAction('Update MAC');
  await code.notification('vouches for').getByRole('button', { name: 'Update MAC' }).click();
  await code.status('Updated the MAC').waitFor();
  await code.saved();
  expect(sopsReads('prod.yaml', '["db"]["host_unencrypted"]')).toBe('new-db.example.test');
});

test('the lens leads to the decrypted text, with its secrets marked', async () => {
  await code.goTo(1);
  await code.editor.getByText('Open Decrypted').click();
  await code.decryptedLine('password: crocus').locator('.secret').waitFor();
  await code.webview.getByText('Saving encrypts 4 of 5 values').waitFor();
});

test('saving it changes only what was edited, after an undo too', async () => {
  const before = onDisk('prod.yaml');
  await code.typeAfter('user: admin', 'istrator');
  await code.typeAfter('port: 5432', '1');
  await code.press('Control+z');
  await code.page.locator('.tab.active.dirty').waitFor();
  await code.saved();
  expect(sopsReads('prod.yaml', '["db"]["user"]')).toBe('administrator');
  expect(valueLines(before, onDisk('prod.yaml'))).toEqual([expect.stringContaining('user: ENC[')]);
  await code.press('Control+f');
  await code.page.keyboard.type('line');
  await code.webview.locator('.cm-searchMatch').nth(1).waitFor();
});

test('a value is switched to the clear', async () => {
  await code.decryptedLine('port: 5432').click();
  await code.webview.getByRole('button', { name: 'Save This Value in the Clear' }).click();
  await code.webview.getByText('Saving encrypts 3 of 5 values').waitFor();
  await code.saved();
  expect([onDisk('prod.yaml').includes('  port: 5432\n'), sopsReads('prod.yaml', '["db"]["user"]')]).toEqual([
    true,
    'administrator',
  ]);
});

test('text that does not parse is not saved', async () => {
  const before = onDisk('prod.yaml');
  await code.typeAfter('port: 5432', ': [');
  await code.press('Control+s');
  await code.notification('is not valid YAML').waitFor();
  await code.webview.locator('#note.problem', { hasText: 'is not valid YAML' }).waitFor();
  expect(onDisk('prod.yaml')).toBe(before);
});

test('a file that changed on disk is not overwritten', async () => {
  await code.decryptedLine('port: 5432').click();
  await code.press('End', 'Backspace', 'Backspace', 'Backspace', '0');
  hashlens('set prod.yaml db.password', {
    cwd: code.folder,
    input: 'elsewhere',
    env: { SOPS_AGE_KEY: IDENTITY },
  });
  await code.press('Control+s');
  await code.notification('changed on disk').waitFor();
  expect(sopsReads('prod.yaml', '["db"]["password"]')).toBe('elsewhere');
  await code.command('File: Revert File');
  await code.decryptedLine('password: elsewhere').waitFor();
});

test('the file is compared with the last commit', async () => {
  await code.command('Hashlens: Compare Decrypted');
  await code.page.locator('.monaco-diff-editor .view-line', { hasText: 'tulip-bulb' }).first().waitFor();
  await code.page.locator('.monaco-diff-editor .view-line', { hasText: 'elsewhere' }).first().waitFor();
});

test('Quick Open does not bring the secrets back unasked', async () => {
  await code.command('View: Close All Editors');
  await code.quickOpen('Control+p', 'prod.yaml', (soon) => code.row('prod.yaml').click(soon));
  const show = code.webview.getByRole('button', { name: 'Show Decrypted' });
  await show.waitFor();
  expect(await code.webview.locator('body').textContent()).not.toContain('elsewhere');
  await show.click();
  await code.decryptedLine('password: elsewhere').waitFor();
});

test('a file is encrypted, with a new .sops.yaml', async () => {
  await code.command('View: Close All Editors');
  await code.openFile('new.yaml');
  await code.command('Hashlens: Encrypt File');
  await code.pick('SOPS');
  await code.notification('There is no .sops.yaml').getByRole('button', { name: 'Write .sops.yaml' }).click();
  await code.sees('token: ENC[');
  await code.saved();
  expect([
    sopsReads('new.yaml', '["token"]'),
    sops('encrypt config.yaml', { cwd: code.folder }).stdout,
  ]).toEqual(['daisy', expect.stringContaining(RECIPIENT)]);
});

test('an identity is generated, added as a recipient, and the old one removed', async () => {
  await code.command('Hashlens: Manage Keys');
  await code.pick('Generate an age identity');
  await code.dialog('Back up the key "age"', 'Copy to the Clipboard');
  await code.status('Added the key "age"').waitFor();
  const identity = await code.clipboard();
  await code.command('Hashlens: Manage Keys');
  await code.pick('Copy the public key of age');
  await expect.poll(() => code.clipboard()).toMatch(/^age1/);
  await code.command('Hashlens: Manage Recipients');
  await code.pick('Add a recipient');
  await code.answer('Their public key', await code.clipboard());
  await code.notification('added 1 recipient').waitFor();
  await code.command('Hashlens: Manage Recipients');
  for (const row of [RECIPIENT, 'Remove']) await code.pick(row);
  await code.dialog('old commits', 'Remove');
  await code.notification('made a new data key').waitFor();
  await code.saved();
  const statusWith = (key) =>
    sops('decrypt new.yaml', { cwd: code.folder, env: { SOPS_AGE_KEY: key } }).status;
  expect([statusWith(IDENTITY), statusWith(identity)]).toEqual([128, 0]);
});

test('the values that look secret are a checklist', async () => {
  await code.openFile('app.env');
  await code.command('Hashlens: Encrypt Secrets in File');
  await code.pick('API_TOKEN');
  await code.picker.getByRole('button', { name: 'OK' }).click();
  await code.sees('DB_PASSWORD=eyJ');
  expect(await code.saved('app.env')).toMatch(/^HOST=example.test\nDB_PASSWORD=eyJ.*\nAPI_TOKEN=peony\n$/);
});

test('a file of dotenvx opens decrypted, in the dark too', async () => {
  await code.command('View: Close All Editors');
  await code.openFile('x/.env');
  await code.command('Preferences: Toggle between Light/Dark Themes');
  await code.command('Hashlens: Open Decrypted');
  await code.webview.locator('.secret', { hasText: DOTENVX.values.B }).first().waitFor();
});

test('a JSON file with a BOM is not made a file that sops cannot read', async () => {
  await code.openFile('windows.json');
  await code.command('Hashlens: Encrypt File');
  await code.pick('SOPS');
  await code.notification('saved with a BOM').waitFor();
  expect(await code.page.locator('.tab.active.dirty').count()).toBe(0);
});
