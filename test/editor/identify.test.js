import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { expect, test } from 'vitest';
import { hashlens, outputOf } from '../support/cli.js';
import { useWorkbench } from './shared-workbench.js';

let code;
const base64 = (data) => Buffer.from(data).toString('base64');
const ICON = base64(readFileSync(new URL('../../media/icon.png', import.meta.url)));
const SECRET = `kind: Secret
data:
  password: ${base64('s3cr3t-passw0rd!')}
  ca.crt: ${base64(rootCertificates[0])}
`;
const files = {
  'secret.yaml': SECRET,
  'icon.css': `a { background: url(data:image/png;base64,${ICON}) }\n`,
  'compose.yaml': 'services:\n  web:\n    environment:\n      NOTE: "say: hello"\n      ADMIN_HASH: ""\n',
};
useWorkbench({ files }, (workbench) => (code = workbench));

const lineWith = async (name) =>
  (await code.editor.locator('.view-line', { hasText: name }).innerText()).split('"')[1].slice(0, 12);

test('a hover names the string that a digest is of', async () => {
  await code.openFile('hashes.py');
  await code.hover(await lineWith('cache_key'), 'MD5 of "marmalade", line 2');
});

test('a hover tells what only the context suggests', async () => {
  await code.hover(await lineWith('sha3_256'), 'Probably SHA3-256');
});

test('a JWT shows its claims', async () => {
  await code.hover('eyJhbGci', 'Signature not checked');
});

test('a password is verified from its hover', async () => {
  await (await code.hover('$2y$05$', 'The cost is too low')).getByText('Verify a password').click();
  await code.answer('Verify Password', 'marmalade');
  await code.notification('The password matches').waitFor();
});

test('a digest of the wrong length has a squiggle', async () => {
  await code.editor.locator('.squiggly-error').waitFor();
  await code.hover('sha256:', 'has 64 hex digits, but this has 62');
});

test('a digest is rewritten as SRI', async () => {
  await code.goTo(6, 20);
  await code.codeAction('Rewrite as SRI (SHA-256)');
  await code.sees('release = "sha256-');
});

test('Go to Definition leads from a digest to its file', async () => {
  await code.press('F12');
  await code.page.locator('.peekview-widget', { hasText: 'app-copy.bin' }).waitFor();
});

test('a structure is hashed as a Go type, at a version', async () => {
  await code.openFile('struct-hash/account.json');
  await code.command('Hashlens: Hash Structure');
  for (const row of ['Go type: none', 'account.go', 'Version: 1']) await code.pick(row);
  await code.answer('Version', '2');
  // From cnf/structhash.
  await code.pick('v2_5807bbef63fd5ba246afd6231edaa1a0');
  await expect.poll(() => code.clipboard()).toBe('v2_5807bbef63fd5ba246afd6231edaa1a0');
  await code.command('Hashlens: Show Dump');
  await code.sees('{ID:9007199254740993,Name:"ops",Roles:["admin"]}');
});

test('a certificate is read inside base64', async () => {
  await code.command('View: Join All Editor Groups');
  await code.openFile('secret.yaml');
  await code.hover('LS0tLS1CRUdJTi', /certificate.*SHA-256/is);
});

test("a Kubernetes Secret's value is shown as text", async () => {
  await code.hover('czNjcjN0', /s3cr3t-passw0rd!.*not encrypted/s);
});

test("a Kubernetes Secret's value is edited", async () => {
  await code.goTo(3, 16);
  await code.codeAction('Edit secret');
  await code.typeSecret('tulip bulb');
  expect(await code.saved('secret.yaml')).toContain('  password: dHVsaXAgYnVsYg==\n');
});

test('an image in a data URI is shown', async () => {
  await code.openFile('icon.css');
  const hover = await code.hover('iVBORw0K', 'PNG image');
  await expect
    .poll(() =>
      hover
        .locator('img')
        .last()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
});

test('a value is encoded and decoded again', async () => {
  await code.openFile('compose.yaml');
  await code.goTo(4, 16);
  await code.codeAction('Encode as…');
  await code.pick(/^\s*base64(?!url)/);
  await code.sees('c2F5OiBoZWxsbw==');
  await code.goTo(4, 16);
  await code.codeAction('Decode');
  await code.sees('"say: hello"');
});

test('a typed password is hashed for Compose', async () => {
  await code.goTo(5, 20);
  await code.command('Hashlens: Hash as Password');
  await code.pick('bcrypt');
  await code.answer('Only its hash goes', 'tulip');
  await code.answer('The same password again', 'tulip');
  await code.sees('$$2a$$12$$');
  const hash = /ADMIN_HASH: "(.*)"/.exec(await code.saved('compose.yaml'))[1].replaceAll('$$', '$');
  expect(hashlens(['verify-password', '--key-env', 'P', hash], { env: { P: 'tulip' } }).status).toBe(0);
});

test('a commit of the workspace is named', async () => {
  const git = (...args) =>
    outputOf('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', ...args], {
      cwd: code.folder,
    });
  git('init', '-q');
  git('commit', '-q', '--allow-empty', '-m', 'Plant the tulips');
  const id = git('rev-parse', '--short=9', 'HEAD').trim();
  code.write({ 'NOTES.md': `Fixed in ${id}.\n` });
  await code.openFile('NOTES.md');
  await code.hover(id, 'Plant the tulips');
});
