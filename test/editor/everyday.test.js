import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VSIX } from '../../scripts/embedded-vscode.js';
import { useWorkbench } from './shared-workbench.js';

// Of "hello", from md5sum, sha256sum and base64.
const MD5 = '5d41402abc4b2a76b9719d911017c592';
const MD5_BASE64 = 'XUFAKrxLKna5cZ2REBfFkg==';
const SHA256 = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';

let code;
useWorkbench({ files: { 'hello.txt': 'hello', 'huge.bin': '' } }, (workbench) => (code = workbench));

test('the package is under 1.5 MB', () => expect(statSync(VSIX).size).toBeLessThan(1_500_000));

test('a time hash has an inlay hint, a hover and a copy link', async () => {
  await code.openFile('tokens.log');
  await code.sees('2021-12-24 03:00 UTC · "hello"');
  const hover = await code.hover('FHh7', '2021-12-24T03:00:30Z');
  await hover.getByText('Copy timestamp').click();
  await expect.poll(() => code.clipboard()).toBe('1640314830');
});

test('the picker shows live digests, and its result is one undo step', async () => {
  await code.openFile('hash-me.txt');
  await code.press('Shift+End');
  await code.command('Hashlens: Hash Selection');
  await code.row(SHA256).waitFor();
  expect(await code.row(MD5).innerText()).toContain('weak');
  await code.answer('5 bytes, UTF-8', 'encoding');
  await code.pick('Base64, padded');
  await code.pick(MD5_BASE64);
  await code.sees(MD5_BASE64);
  await code.notification('MD5 of the selection (5 bytes, UTF-8)').waitFor();
  await code.press('Control+z');
  expect(await code.saved('hash-me.txt')).toMatch(/^hello\n/);
});

test('the picker starts with the last choice, is searched by id, and copies', async () => {
  await code.command('Hashlens: Hash Selection');
  await code.row(SHA256).waitFor();
  expect(await code.picker.locator('.monaco-list-row').first().innerText()).toContain('MD5');
  await code.page.keyboard.type('sha256');
  await code.picker
    .locator('.monaco-list-row.focused', { hasText: SHA256 })
    .getByLabel('Copy to the clipboard')
    .click();
  await expect.poll(() => code.clipboard()).toBe(SHA256);
});

test('a file is compared with the clipboard', async () => {
  await code.openFile('hello.txt');
  await code.command('Hashlens: Compare with Clipboard');
  await code.notification('Match: that is the SHA-256 of hello.txt').waitFor();
});

test('Hash File shows several digests, copies one, and compares a pasted one', async () => {
  await code.explorerMenu('hello.txt', 'Hash File');
  await code.row('MD5').click();
  await code.picker.getByRole('button', { name: 'OK' }).click();
  await code.row(SHA256).waitFor();
  await code.row(MD5).click();
  await expect.poll(() => code.clipboard(), { timeout: 30_000 }).toBe(MD5);
  await code.explorerMenu('hello.txt', 'Hash File');
  await code.picker.getByRole('button', { name: 'OK' }).click();
  await code.answer('exactly as saved', MD5.toUpperCase());
  await code.notification('Match: that is the MD5 of hello.txt').waitFor();
});

test('a large file shows progress, and is cancelled', async () => {
  truncateSync(join(code.folder, 'huge.bin'), 2 ** 38);
  await code.explorerMenu('huge.bin', 'Hash File');
  await code.picker.getByRole('button', { name: 'OK' }).click();
  const progress = code.notification('of 256 GiB');
  await progress.getByRole('button', { name: 'Cancel' }).click();
  await progress.waitFor({ state: 'hidden' });
});

test('the light bulb encrypts a password, decrypts it, and undoes', async () => {
  await code.openFile('config.yaml');
  const original = await code.saved('config.yaml');
  await code.goTo(3, 17);
  await code.page.locator('.lightBulbWidget:visible, .codicon-gutter-lightbulb').first().waitFor();
  await code.codeAction('Encrypt');
  await code.sees('password: "eyJ');
  await code.codeAction('Decrypt JWE');
  await code.sees('s3cret');
  expect(await code.saved('config.yaml')).toBe(original);
  await code.press('Control+z');
  await code.sees('password: "eyJ');
});

test('a new value in a file of vaults becomes a vault', async () => {
  await code.openFile('vault.yml');
  await code.goTo(9, 18);
  await code.codeAction('Encrypt');
  await code.sees('smtp_password: !vault |');
});

test.each([
  ['hello.txt', 0],
  ['vault.yml', 1],
])('the context menu of %s offers Peek %i times', async (name, count) => {
  await code.openFile(name);
  const offered = async () => {
    await code.press('Escape', 'Escape');
    const submenu = code.page.getByRole('menuitem', { name: 'Hashlens' });
    await code.insist(() => code.editor.locator('.view-line').first().click({ button: 'right' }), submenu);
    await submenu.hover();
    await code.page.getByRole('menuitem', { name: 'Insert Secret' }).waitFor();
    return code.page.getByRole('menuitem', { name: 'Peek Secret' }).count();
  };
  // Until the server has answered, everything is offered.
  await code.page.waitForTimeout(2000);
  await expect.poll(offered, { timeout: 30_000 }).toBe(count);
  await code.press('Escape', 'Escape');
});

test('the walkthrough opens a sample to try', async () => {
  await code.command('Welcome: Open Walkthrough');
  await code.pick('Get Started with Hashlens');
  const picture = code.page.getByAltText('A hover shows the data');
  await expect
    .poll(() => picture.evaluate((image) => image.naturalWidth), { timeout: 30_000 })
    .toBeGreaterThan(0);
  await code.page.getByRole('button', { name: 'Open a Sample' }).click();
  await code.page.locator('.view-line', { hasText: 'greeting: hello' }).click();
  await code.hover('ca15ebf2', 'MD5 of "marmalade", line 3');
});

test('the manual opens', async () => {
  await code.command('Hashlens: Open the Manual');
  await code.pick('Checksums');
  await code.webview.getByRole('heading', { name: 'Checksums', exact: true }).waitFor();
  await code.press('Control+w');
});

test("the extension's page has no picture or link that it cannot load", async () => {
  await code.press('Control+Shift+x');
  await code.page.locator('.extension-list-item', { hasText: 'Hashlens' }).click();
  await code.webview.getByRole('heading', { name: 'What it does' }).waitFor();
  expect(await code.webview.locator('img, a[href]:not([href^="#"])').count()).toBe(0);
});
