// Edits in the real editor, judged by the programs that read the saved files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ansibleReads, composeReads, jasyptReads } from '../support/judges.js';
import { PASSPHRASE, sealed } from '../support/secrets.js';
import { useWorkbench } from './shared-workbench.js';

const RUSSIAN = sealed('jwe', 'пароль');
const latin1 = (text) => Buffer.from(text, 'latin1');

let code;
useWorkbench(
  {
    files: {
      '.vscode/settings.json': '{}',
      'infra/ansible.cfg':
        '[defaults]\nvault_identity_list = dev@dev, prod@prod\nvault_encrypt_identity = prod\n',
      'infra/dev': 'dev-pass',
      'infra/prod': 'prod-pass',
      'infra/group_vars/all': 'user: bob\npassword: tulip\n',
      'app/application.properties': 'jasypt.encryptor.algorithm=PBEWithMD5AndTripleDES\n',
      'app/application-prod.yml': 'db:\n  password: tulip\n',
      'stack/docker-compose.yml':
        'services:\n  db:\n    image: x\n    environment:\n      - Db__Password=tu$$lip\n',
      'foreign.env': `A=${sealed('jwe', 'x', 'another')}\nB=tulip\n`,
      'legacy.ini': latin1(`k=${RUSSIAN}\n`),
      'legacy.json': latin1(`{"k": "${RUSSIAN}", "é": 1}\n`),
    },
    settings: { 'hashlens.keys': [{ name: 'phrase', env: 'PHRASE' }] },
    env: { PHRASE: PASSPHRASE },
  },
  (workbench) => (code = workbench),
);

const folder = (name) => join(code.folder, name);

async function run(title, line, column, outcome) {
  await code.goTo(line, column);
  await code.command(`Hashlens: ${title}`);
  await code.sees(outcome);
  await code.saved();
}

test('Ansible reads a file with no ending after Encrypt, Edit Secret and Decrypt', async () => {
  await code.openFile('infra/group_vars/all');
  await code.goTo(2, 13);
  await code.codeAction('Encrypt');
  await code.sees('AES256;prod');
  await code.saved();
  expect(ansibleReads(folder('infra'), ['user', 'password'])).toEqual(['bob', 'tulip']);
  await code.goTo(3, 8);
  await code.command('Hashlens: Edit Secret');
  await code.typeSecret('da{{isy');
  expect(ansibleReads(folder('infra'), ['password'])).toEqual(['da{{isy']);
  await run('Decrypt', 3, 8, '!unsafe');
  expect(ansibleReads(folder('infra'), ['password'])).toEqual(['da{{isy']);
});

test("Jasypt reads a value that was written by a sibling's settings", async () => {
  await code.openFile('app/application-prod.yml');
  await run('Encrypt', 2, 15, 'ENC(');
  const [value] = /ENC\(.*\)/.exec(readFileSync(folder('app/application-prod.yml'), 'utf8'));
  code.write({ 'both.properties': `${readFileSync(folder('app/application.properties'))}k=${value}` });
  expect(jasyptReads(code.folder, PASSPHRASE, 'both.properties')[0].k).toBe('tulip');
});

test('Compose reads the variable after Encrypt and Decrypt', async () => {
  await code.openFile('stack/docker-compose.yml');
  await run('Encrypt', 5, 24, 'Db__Password=eyJ');
  expect(composeReads(folder('stack')).services.db.environment.Db__Password).toMatch(/^eyJ/);
  await run('Decrypt', 5, 24, 'lip');
  expect(composeReads(folder('stack')).services.db.environment).toEqual({ Db__Password: 'tu$lip' });
});

test('a key that does not open the value beside it is asked about', async () => {
  await code.openFile('foreign.env');
  await code.goTo(2, 4);
  await code.command('Hashlens: Encrypt');
  await code.notification('"phrase" does not open').getByRole('button', { name: 'Encrypt Anyway' }).click();
  await code.sees('B=eyJ');
});

async function openInWindows1252(name) {
  await code.openFile(name);
  await code.command('Change File Encoding');
  await code.pick('Reopen with Encoding');
  await code.pick('Windows 1252');
  await code.status('Windows 1252').waitFor();
  // The editor then takes the focus back, which would close a picker.
  await code.page.waitForTimeout(1500);
}

test('a Windows-1252 file gets escapes', async () => {
  await openInWindows1252('legacy.json');
  await run('Decrypt', 1, 12, '\\u043f');
  expect(JSON.parse(readFileSync(folder('legacy.json'), 'latin1'))).toEqual({ k: 'пароль', é: 1 });
});

test('or, where it has none, a refusal that leads to Peek, with Copy and Edit at hand', async () => {
  await openInWindows1252('legacy.ini');
  await code.goTo(1, 8);
  await code.command('Hashlens: Decrypt');
  await code.notification('cannot hold').getByRole('button', { name: 'Peek Secret' }).click();
  expect(await code.webview.locator('#text[readonly]:enabled').inputValue()).toBe('пароль');
  expect(await code.page.locator('.tab.active.dirty').count()).toBe(0);

  await code.webview.getByRole('button', { name: 'Copy' }).click();
  await expect.poll(() => code.clipboard(), { timeout: 30_000 }).toBe('пароль');
  await code.webview.getByRole('button', { name: 'Edit' }).click();
  await code.page.locator('.tab', { hasText: /^Secret$/ }).waitFor({ state: 'hidden' });
  expect(await code.webview.locator('#text:enabled:not([readonly])').inputValue()).toBe('пароль');
  await code.webview.getByRole('button', { name: 'Cancel' }).click();
});
