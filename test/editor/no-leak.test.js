import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { hashlens, outputOf } from '../support/cli.js';
import { makeFolder, removeFolder } from '../support/files.js';
import { IDENTITY } from '../support/team.js';
import { useWorkbench } from './shared-workbench.js';

// Each of these is only ever typed into a prompt, peeked at or edited, so none may reach a disk.
const PASSPHRASE = 'MARKERpassphrase';
/** In a file, and not in a variable: VS Code itself logs its whole environment at this level. */
const FILE_KEY = 'MARKERfile';
const PROMPTED_KEY = 'MARKERprompted';
const PEEKED = 'MARKERpeeked';
const EDITED = 'MARKERedited\nsecond line';
const INSERTED = 'MARKERinserted';
const DRAFTED = 'MARKERdrafted';
const IN_SOPS = 'MARKERsops';
/** This one is in a document, so the search must find it in the editor's backups. */
const CANARY = 'CANARYtyped';

const seal = (text, key, format = 'jwe') =>
  hashlens(`encrypt -f ${format} --key-env K`, { input: text, env: { K: key } }).stdout.trim();
const open = (ciphertext, key) =>
  hashlens('decrypt --key-env K', { input: ciphertext, env: { K: key } }).stdout;
const secrets = async () => JSON.parse(await code.saved('secrets.json'));

let code;
let generated;
const keyFolder = makeFolder({ key: FILE_KEY, identity: IDENTITY, 'a.yaml': `a: ${IN_SOPS}\n` });
const withIdentity = { cwd: keyFolder, env: { SOPS_AGE_KEY_FILE: join(keyFolder, 'identity') } };
afterAll(() => removeFolder(keyFolder));
useWorkbench(
  {
    files: {
      '.vscode/settings.json': '{}',
      'team.yaml': hashlens('encrypt -f sops a.yaml', withIdentity).stdout,
      'first.env': 'TOKEN=visible\n',
      'secrets.json': `{\n"b": "${seal(PEEKED, PROMPTED_KEY, 'jasypt')}",\n"a": "${seal(PEEKED, FILE_KEY)}",\n"c": ""\n}`,
    },
    settings: { 'hashlens.trace.server': 'verbose', 'hashlens.hover.showPlaintext': true },
    env: withIdentity.env,
    flags: ['--disable-workspace-trust', '--log', 'trace'],
    parameters: { payload: '[["logLevel","trace"]]' },
  },
  (workbench) => (code = workbench),
);

test('the first encrypt leads through making and backing up a key', async () => {
  await code.openFile('first.env');
  await code.goTo(1, 9);
  await code.codeAction('Encrypt');
  await code.pick('Generate a key');
  await code.dialog('Back up the key "default"', 'Copy to the Clipboard');
  await code.sees('TOKEN=eyJ');
  generated = await code.clipboard();
  expect(open((await code.saved('first.env')).slice(6), generated)).toBe('visible');
});

test('a passphrase is typed twice, and takes no name that is in use', async () => {
  await code.command('Hashlens: Manage Keys');
  await code.pick('Add a passphrase');
  await code.answer('If you forget it', PASSPHRASE);
  await code.answer('Passphrase, Again', 'different');
  await code.answer('It differs from the first', PASSPHRASE);
  await code.answer('Name of the Key', 'default');
  await code.answer('already a key of this name', 'phrase');
  await code.status('Added the key "phrase"').waitFor();
});

test('a secret is peeked at, copied and shown on hover', async () => {
  code.write({
    '.vscode/settings.json': JSON.stringify({
      'hashlens.keys': [{ name: 'file', file: join(keyFolder, 'key') }],
    }),
  });
  await code.openFile('secrets.json');
  await code.hover('eyJ', PEEKED);
  await code.goTo(3, 10);
  await code.codeAction('Copy secret');
  await expect.poll(() => code.clipboard(), { timeout: 30_000 }).toBe(PEEKED);
  await code.goTo(2, 10);
  await code.codeAction('Peek secret');
  await code.answer('Key or Passphrase', PROMPTED_KEY);
  expect(await code.webview.locator('#text[readonly]:enabled').inputValue()).toBe(PEEKED);
  await code.webview.getByRole('button', { name: 'Close' }).click();
  await code.page.locator('.tab', { hasText: /^Secret$/ }).waitFor({ state: 'hidden' });
  await code.editor.locator('.view-line').first().click();
});

test('a secret is edited, and another inserted', async () => {
  await code.goTo(3, 10);
  await code.codeAction('Edit secret');
  expect(await code.webview.locator('#text:enabled').inputValue()).toBe(PEEKED);
  await code.typeSecret(EDITED);
  await code.goTo(4, 7);
  await code.command('Hashlens: Insert Secret');
  await code.typeSecret(INSERTED);
  const { a, c } = await secrets();
  expect([open(a, FILE_KEY), open(c, FILE_KEY)]).toEqual([EDITED, INSERTED]);
});

test('a whole file is re-encrypted', async () => {
  await code.command('Hashlens: Re-encrypt All in File');
  await code.pick('Ansible Vault');
  await code.pick('phrase');
  await code.answer('Key or Passphrase', PROMPTED_KEY);
  await code.status('Re-encrypted 3 values').waitFor();
  const vaults = Object.values(await secrets()).map((value) => value.__ansible_vault);
  expect(vaults.map((vault) => open(vault, PASSPHRASE))).toEqual([PEEKED, EDITED, INSERTED]);
});

test('a key is exported, deleted after a warning, imported again and made the default', async () => {
  const manage = async (...rows) => {
    await code.command('Hashlens: Manage Keys');
    for (const row of rows) await code.pick(row);
  };
  await manage(/^\s*default/, 'Export');
  await code.dialog('Export the key "default"', 'Copy to the Clipboard');
  await expect.poll(() => code.clipboard()).toBe(generated);
  await manage(/^\s*default/, 'Delete');
  await code.dialog('lost for good', 'Delete');
  await code.status('Deleted the key').waitFor();
  await manage('Import a pasted key');
  await code.answer('Import a Key', generated);
  await code.answer('Name of the Key', 'restored');
  await code.status('Added the key "restored"').waitFor();
  await manage('restored', 'Make it the default');
  await manage();
  expect(await code.row('restored').innerText()).toContain('default, from secret storage');
});

test('a file is opened decrypted, compared, and its unsaved work survives a reload', async () => {
  outputOf(
    'sh',
    [
      '-c',
      'git init -q && git add team.yaml && git -c user.name=Test -c user.email=test@example.test commit -qm first',
    ],
    { cwd: code.folder },
  );
  await code.openFile('team.yaml');
  await code.command('Hashlens: Compare Decrypted');
  await code.page.locator('.monaco-diff-editor .view-line', { hasText: IN_SOPS }).first().waitFor();
  await code.command('View: Close All Editors');
  await code.openFile('team.yaml');
  await code.command('Hashlens: Open Decrypted');
  await code.typeAfter(IN_SOPS, `: [${DRAFTED}`);
  await expect.poll(() => code.backups(), { timeout: 30_000 }).toHaveLength(1);
  await code.reload();
  await code.explorerMenu('team.yaml', 'Open Decrypted');
  await code.page.locator('.tab.active.dirty').waitFor({ timeout: 90_000 });
  await code.decryptedLine(DRAFTED).click();
  await code.press('End', ...Array(DRAFTED.length + 3).fill('Backspace'));
  await code.page.keyboard.insertText(DRAFTED);
  await code.saved();
  expect(hashlens(['get', join(code.folder, 'team.yaml'), 'a'], withIdentity).stdout).toBe(IN_SOPS + DRAFTED);
  await code.typeAfter(IN_SOPS, DRAFTED);
  await expect.poll(() => code.backups(), { timeout: 30_000 }).toHaveLength(1);
});

/** Reads all that VS Code and the browser have written, and gives a search of it. */
function searchOfEverything() {
  const files = readdirSync(code.home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => [join(entry.parentPath, entry.name), readFileSync(join(entry.parentPath, entry.name))]);
  const places = [
    ...files,
    ['console', Buffer.from(code.console.join())],
    ['server output', Buffer.from(code.vscode.output())],
  ];
  return (text) =>
    places
      .filter(([, bytes]) => bytes.includes(text) || bytes.includes(text, 0, 'utf16le'))
      .map(([name]) => name);
}

test('no key and no such value is in any log or in the user data', async () => {
  await code.openFile('first.env');
  await code.type(CANARY);
  await expect.poll(() => searchOfEverything()(CANARY), { timeout: 60_000, interval: 500 }).not.toEqual([]);
  await code.stop();

  const holding = searchOfEverything();
  expect(holding(CANARY), 'backups').not.toEqual([]);
  expect(holding("Received request 'hashlens/editSecret"), 'the trace').not.toEqual([]);
  for (const marker of [
    PASSPHRASE,
    FILE_KEY,
    PROMPTED_KEY,
    PEEKED,
    'MARKERedited',
    INSERTED,
    DRAFTED,
    IN_SOPS,
    IDENTITY,
    JSON.parse(generated).k,
  ]) {
    expect(holding(marker), marker).toEqual([]);
  }
});
