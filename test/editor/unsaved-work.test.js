import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { hashlens } from '../support/cli.js';
import { makeFolder, removeFolder } from '../support/files.js';
import { sops } from '../support/team-tools.js';
import { IDENTITY, RECIPIENT } from '../support/team.js';
import { useWorkbench } from './shared-workbench.js';

const cwd = makeFolder({
  'a.yaml': 'password: tulip\nnote_unencrypted: see\n',
  'b.yaml': 'password: rose\n',
});
const seal = (name) =>
  hashlens(`encrypt -f sops -r ${RECIPIENT} ${name}`, { cwd, env: { HOME: cwd } }).stdout;
const [SEALED, ANOTHER] = [seal('a.yaml'), seal('b.yaml')];
removeFolder(cwd);

let code;
useWorkbench(
  {
    files: { 'prod.yaml': SEALED, 'other.yaml': SEALED, 'before/50% a.yaml': SEALED },
    env: { SOPS_AGE_KEY: IDENTITY },
  },
  (workbench) => (code = workbench),
);

const backupsBecome = (count) => expect.poll(() => code.backups(), { timeout: 30_000 }).toHaveLength(count);
const basesOfBackups = () => code.backups().map((path) => atob(JSON.parse(readFileSync(path, 'utf8')).base));
const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const shown = () => code.decryptedLine('password').innerText();
const sopsReads = (name) => sops(['decrypt', '--extract', '["password"]', name], { cwd: code.folder }).stdout;
const notice = (text) => code.webview.locator('#notice', { hasText: text });

async function rename(name, newName) {
  await code.rightClickRow(name, 'Rename');
  await code.menuItem('Rename');
  await code.page.locator('.explorer-folders-view input').fill(newName);
  await code.press('Enter');
}

function storeNothing() {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    return put.call(this, value, `lost ${key}`);
  };
}

// VS Code stores nothing about the window, as before a crash, so no reload brings a tab back.
beforeAll(async () => {
  await code.page.addInitScript(storeNothing);
  await code.page.evaluate(storeNothing);
});

async function typeAndCrash(name, text) {
  await code.command('View: Close All Editors');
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
  await notice('unsaved work from earlier').waitFor();
  await code.saved();
  await notice('unsaved work from earlier').waitFor({ state: 'hidden' });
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
  await rename('other.yaml', 'renamed.yaml');
  await code.page.locator('.tab.dirty', { hasText: 'renamed.yaml' }).waitFor();
  await code.explorerMenu('renamed.yaml', 'Open Decrypted');
  await code.decryptedLine('tulip-moved').click();
  await code.saved();
  expect([sopsReads('renamed.yaml'), code.backups()]).toEqual(['tulip-moved', []]);
});

test('and back, when the renaming is undone', async () => {
  await code.typeAfter('password', '-back');
  await backupsBecome(1);
  await code.command('File: Focus on Files Explorer');
  await code.press('Control+z');
  await code.page.locator('.tab.dirty', { hasText: 'other.yaml' }).waitFor();
  await code.explorerMenu('other.yaml', 'Open Decrypted');
  await code.decryptedLine('tulip-moved-back').click();
  await code.saved();
  expect([sopsReads('other.yaml'), code.backups()]).toEqual(['tulip-moved-back', []]);
});

test('saves that overlap do not take each other for a change on disk', async () => {
  await code.typeAfter('password', '-hasty');
  await code.page.locator('.tab.active.dirty').waitFor();
  await code.press('Control+s', 'Control+s', 'Control+s');
  await code.page.locator('.tab.active:not(.dirty)').waitFor();
  expect(sopsReads('other.yaml')).toBe('tulip-moved-back-hasty');
  expect(await code.notification('changed on disk').count()).toBe(0);
});

test('the editor says when its text is not the file, and catches up after a revert', async () => {
  await code.typeAfter('password', '-doomed');
  await code.page.locator('.tab.active.dirty').waitFor();
  code.write({ 'other.yaml': `<<<<<<< ours\n${SEALED}=======\n${ANOTHER}>>>>>>> theirs\n` });
  await notice('Save As keeps yours').waitFor();
  await code.command('File: Revert File');
  await notice('does not open').waitFor();
  expect(await shown()).toBe('password: tulip-moved-back-hasty');
  code.write({ 'other.yaml': ANOTHER });
  await code.decryptedLine('password: rose').waitFor();
  await notice('does not open').waitFor({ state: 'hidden' });
});

test('a file that was deleted is said to be, and saving writes it again', async () => {
  rmSync(join(code.folder, 'other.yaml'));
  await notice('deleted or moved').waitFor();
  await code.typeAfter('password', '-again');
  await code.page.locator('.tab.active.dirty').waitFor();
  await code.saved();
  expect(sopsReads('other.yaml')).toBe('rose-again');
});

test('work follows its folder, and VS Code asking about the old tab saves it there', async () => {
  await code.command('View: Close All Editors');
  await code.insist(() => code.explorerRow('before').click(), code.explorerRow('50% a.yaml'));
  await code.explorerMenu('50% a.yaml', 'Open Decrypted');
  await code.typeAfter('password', '-along');
  await code.page.locator('.tab.active.dirty').waitFor();
  await rename('before', 'after');
  await expect.poll(() => code.page.locator('.tab.dirty').count(), { timeout: 30_000 }).toBe(2);
  await code.dialog('Do you want to save', /^Save$/);
  await backupsBecome(0);
  expect(sopsReads('after/50% a.yaml')).toBe('tulip-along');
});
