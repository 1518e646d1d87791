import { marked as markdown } from 'marked';
import { expect, test } from 'vitest';
import { hashlens } from '../support/cli.js';
import { editing, JWK } from '../support/editing.js';
import { vectors } from '../support/values.js';

const HELLO = 'FHh7hxUawctHCIYFeUYqtvQ0FK6PQ2';
const ciphertextOf = (variant) =>
  vectors('ciphertexts').find((vector) => vector.variant === variant).ciphertext;

test('hover and hints count in UTF-16, after emoji and in CRLF files', async () => {
  const editor = await editing('a.log', `😀\r\n😀 t="‸${HELLO}" AbstractSingletonProxyFactoryBean\r\n`);
  const { contents, range } = await editor.ask('hover');
  expect(contents.value.split('\n')[0]).toBe('`"hello"` · **2021-12-24 03:00 UTC**  ');
  expect(range).toEqual({ start: { line: 1, character: 6 }, end: { line: 1, character: 36 } });
  expect(await editor.hints()).toEqual([
    { position: range.end, label: '2021-12-24 03:00 UTC · "hello"', paddingLeft: true },
  ]);
  expect(await editor.moveTo('Abstract').hover()).toBeUndefined();
});

test('a setting turns the hints off', async () => {
  const editor = await editing('a.log', HELLO);
  expect(await editor.hints()).toHaveLength(1);
  await editor.client.configure({ inlayHints: { enabled: false } });
  expect(await editor.hints()).toEqual([]);
});

test('settings may come as initialization options', async () => {
  const initialize = {
    capabilities: { workspace: {} },
    initializationOptions: { inlayHints: { enabled: false } },
  };
  expect(await (await editing('a.log', HELLO, { initialize })).hints()).toEqual([]);
});

test("decoded data makes no link or image, and only the plugin's copy links are commands", async () => {
  const data = '`` ![x](http://a/b) [y](command:evil) <b>\u202e';
  const token = hashlens('time-hash', { input: data }).stdout;
  const html = markdown.parse(await (await editing('a.log', `‸${token}`, { plugin: {} })).hover());
  expect(html).not.toMatch(/<img|<b>|\u202e/);
  const links = [...html.matchAll(/href="([^"?]*)\??([^"]*)"/g)];
  expect(new Set(links.map(([, target]) => target))).toEqual(new Set(['command:hashlens.copy']));
  expect(JSON.parse(decodeURIComponent(links[0][2]))).toEqual([data]);
});

test('an editor without markdown gets plain text', async () => {
  const initialize = { capabilities: { textDocument: { hover: { contentFormat: ['plaintext'] } } } };
  expect(await (await editing('a.log', `‸${HELLO}`, { initialize })).hover()).toMatch(/^"hello" · 2021/);
});

test('a ciphertext shows its format and key, and its plaintext only when that is turned on', async () => {
  const editor = await editing('a.env', `K=‸${ciphertextOf('dir')}`);
  expect(await editor.hover()).toMatch(/JWE ciphertext[^]*Key: `"main"`/);
  expect(editor.client.traffic.join() + (await editor.hover())).not.toContain('s3cret');
  await editor.client.configure({ ...editor.client.settings, hover: { showPlaintext: true } });
  expect(await editor.hover()).toMatch(/^`"s3cret-k3ii4j"`/);
  expect(await editor.hover()).not.toContain(JSON.parse(JWK).k);
});

test('a hover does not wait for a key to be derived', async () => {
  const settings = { keys: [{ name: 'phrase', env: 'PHRASE' }], hover: { showPlaintext: true } };
  const editor = await editing('a.env', `K=‸${ciphertextOf('passphrase')}`, { settings });
  expect(await editor.hover()).toContain('Deriving the key');
  await expect.poll(editor.hover, { timeout: 30_000 }).toContain('s3cret-k3ii4j');
});

test('a hover stops showing a plaintext once its key is taken away', async () => {
  const keyedBy = (env) => ({ keys: [{ name: 'only', env }], hover: { showPlaintext: true } });
  const editor = await editing('a.env', `K=‸${ciphertextOf('passphrase')}`, {
    settings: keyedBy('PHRASE'),
    env: { OTHER: 'another passphrase' },
  });
  await expect.poll(editor.hover, { timeout: 30_000 }).toContain('s3cret-k3ii4j');
  await editor.client.configure(keyedBy('OTHER'));
  expect(await editor.hover()).not.toContain('s3cret-k3ii4j');
});
