import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashlens } from '../support/cli.js';
import { makeFolder, removeFolder } from '../support/files.js';
import { sops } from '../support/team-tools.js';
import { IDENTITY, RECIPIENT } from '../support/team.js';
import { useWorkbench } from './shared-workbench.js';

const cwd = makeFolder({ 'a.yaml': 'password: tulip\nnote_unencrypted: see\n' });
const SEALED = hashlens(`encrypt -f sops -r ${RECIPIENT} a.yaml`, { cwd, env: { HOME: cwd } }).stdout;
removeFolder(cwd);

let code;
useWorkbench(
  { files: { 'prod.yaml': SEALED, 'other.yaml': SEALED }, env: { SOPS_AGE_KEY: IDENTITY } },
  (workbench) => (code = workbench),
);

const backupsBecome = (count) => expect.poll(() => code.backups(), { timeout: 30_000 }).toHaveLength(count);
const basesOfBackups = () => code.backups().map((path) => atob(JSON.parse(readFileSync(path, 'utf8')).base));
const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const shown = () => code.decryptedLine('password').innerText();
const sopsReads = (name) => sops(`decrypt --extract ["password"] ${name}`, { cwd: code.folder }).stdout;

/** From now until the next reload, VS Code stores nothing about the window, as before a crash. */
const stopStoring = () =>
  code.page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      return put.call(this, value, `lost ${key}`);
    };
  });

async function typeAndCrash(name, text) {
  await code.command('View: Close All Editors');
  await stopStoring();
  await code.explorerMenu(name, 'Open Decrypted');
  await code.typeAfter('password', text);
  await backupsBecome(1);
  await code.reload();
}

test('work comes back though VS Code has lost track of it, and saving ends its backup', async () => {
  await typeAndCrash('prod.yaml', '-bulb');
  await code.explorerMenu('prod.yaml', 'Open Decrypted');
  await code.page.locator('.tab.active.dirty').waitFor({ timeout: 90_000 });
  expect(await shown()).toBe('password: tulip-bulb');
  await code.saved();
  expect([sopsReads('prod.yaml'), code.backups()]).toEqual(['tulip-bulb', []]);
});

test('work that was not saved on purpose stays gone', async () => {
  await code.typeAfter('password', '-unwanted');
  await backupsBecome(1);
  await code.command('View: Close All Editors');
  await code.dialog('Do you want to save', "Don't Save");
  await backupsBecome(0);
  await code.explorerMenu('prod.yaml', 'Open Decrypted');
  expect(await shown()).toBe('password: tulip-bulb');
});

test('what is typed while a save is under way counts as unsaved', async () => {
  // A secret's text in the clear makes the save wait for an answer.
  await code.typeAfter('note_unencrypted', ' tulip-bulb');
  await code.page.locator('.tab.active.dirty').waitFor();
  await code.press('Control+s');
  const question = code.notification('has the text of a secret');
  await question.waitFor();
  await code.typeAfter('password', '-late');
  await backupsBecome(1);
  await question.getByRole('button', { name: 'Save in the Clear' }).click();
  await expect.poll(() => onDisk('prod.yaml'), { timeout: 30_000 }).toContain('see tulip-bulb');
  await expect.poll(basesOfBackups, { timeout: 30_000 }).toEqual([onDisk('prod.yaml')]);
  await code.page.locator('.tab.active.dirty').waitFor();
  expect(sopsReads('prod.yaml')).toBe('tulip-bulb');
  await code.command('View: Close All Editors');
  await code.dialog('Do you want to save', /^Save$/);
  await expect.poll(() => sopsReads('prod.yaml'), { timeout: 30_000 }).toBe('tulip-bulb-late');
});

test('work that no longer opens is discarded only after a question', async () => {
  await typeAndCrash('other.yaml', '-damaged');
  const [path] = code.backups();
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), backup: 'damaged' }));
  await code.explorerMenu('other.yaml', 'Open Decrypted');
  await code.page.locator('.monaco-dialog-box', { hasText: 'cannot be opened' }).waitFor();
  expect(code.backups()).toEqual([path]);
  await code.dialog('cannot be opened', 'Discard');
  expect([await shown(), code.backups()]).toEqual(['password: tulip', []]);
});

test('work follows its file to another name', async () => {
  await code.typeAfter('password', '-moved');
  await code.page.locator('.tab.active.dirty').waitFor();
  await code.explorerRow('other.yaml').click({ button: 'right' });
  await code.menuItem('Rename');
  await code.page.locator('.explorer-folders-view input').fill('renamed.yaml');
  await code.press('Enter');
  await code.page.locator('.tab.dirty', { hasText: 'renamed.yaml' }).waitFor();
  await code.explorerMenu('renamed.yaml', 'Open Decrypted');
  await code.decryptedLine('tulip-moved').click();
  await code.saved();
  expect([sopsReads('renamed.yaml'), code.backups()]).toEqual(['tulip-moved', []]);
});
