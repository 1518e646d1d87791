// Decode, Encode, Hash as Password, and the values of a Kubernetes Secret.
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { editing } from '../support/editing.js';
import { after } from '../support/secrets.js';
import { vectors } from '../support/values.js';

const base64 = (text) => Buffer.from(text).toString('base64');
const COMPOSE = 'services:\n  a:\n    image: b\n    environment:\n      - P=';
const SECRET = 'kind: Secret\ndata:\n  password: ';

test.each([
  ['a.json', `{"a": "‸${base64('say "hi"\n')}"}`, '{"a": "say \\"hi\\"\\n"}'],
  ['a.py', `h = 'Basic ‸${base64("o'neil:tulip")}'`, "h = 'Basic o\\'neil:tulip'"],
  ['compose.yml', `${COMPOSE}‸${base64('a$b costs more')}\n`, `${COMPOSE}a$$b costs more\n`],
  [
    'a.js',
    'u = "https://example.test/?next=‸%2Fa%20b%2Fc.html&x=1"',
    'u = "https://example.test/?next=/a b/c.html&x=1"',
  ],
  ['a.txt', 'see ‸68656c6c6f20776f726c64.', 'see hello world.'],
  // By printf 'hello world' | gzip -n | base64.
  ['a.yml', 'a: ‸H4sIAAAAAAAAA8tIzcnJVyjPL8pJAQCFEUoNCwAAAA==\n', 'a: hello world\n'],
])('Decode in %s of %j', async (name, fixture, expected) => {
  const editor = await editing(name, fixture);
  await editor.choose('Decode');
  expect(editor.text()).toBe(expected);
});

test.each([
  ['a.json', '{"a": "‸/9j/4AAQSkZJRgABAQAAAQABAAD/2wBD"}', 'binary data (JPEG image)'],
  ['a.json', '{"a": "‸two words"}', 'This is not hex, base64'],
  ['a.unknown', `a = ‸${base64('a "b" # c d')}\nb = 1`, "does not know this file's syntax"],
])('Decode in %s refuses %j', async (name, fixture, cause) => {
  expect(await after('decode', name, fixture)).toMatchObject({
    isUntouched: true,
    message: expect.stringContaining(cause),
  });
});

// The values are RFC 4648's and RFC 3986's.
test.each([
  ['base64', 'a.json', '{"a": "‸fo\\u006fb"}', '{"a": "Zm9vYg=="}'],
  ['base64url', 'a.yml', 'a: ‸foob\n', 'a: Zm9vYg\n'],
  ['percent', 'a.js', 'u = "q=⟦À b⟧&c"', 'u = "q=%C3%80%20b&c"'],
  ['hex', 'a.yml', 'a: ‸abc\n', 'a: "616263"\n'],
  ['base64', 'compose.yml', `${COMPOSE}‸a$$b\n`, `${COMPOSE}${base64('a$b')}\n`],
])('Encode as %s in %s', async (encoding, name, fixture, expected) => {
  expect((await after('encode', name, fixture, { encoding })).text).toBe(expected);
});

test('neither is offered unasked, and a plugin that lacks the picker gets a list', async () => {
  const editor = await editing('a.json', `{"a": "‸${base64('hello world')}"}`, { plugin: {} });
  expect(await editor.titles({ triggerKind: 2 })).toEqual([]);
  expect(await editor.titles()).toEqual(expect.arrayContaining(['Decode', 'Encode as hex']));
});

describe("a Kubernetes Secret's value", () => {
  test('is peeked at and edited, with only base64 ever in the document', async () => {
    const seen = [];
    const plugin = {
      showSecret: ({ text }) => void seen.push(text),
      editSecret: ({ text }) => `${text}\nsecond`,
    };
    const editor = await editing('s.yaml', `${SECRET}‸${base64('tulip')} # note\n`, { plugin });
    await editor.choose('Peek secret', { triggerKind: 2 });
    await editor.choose('Edit secret', { triggerKind: 2 });
    expect([seen, editor.text()]).toEqual([['tulip'], `${SECRET}${base64('tulip\nsecond')} # note\n`]);
  });

  test.each([
    ['‸tulip', 'not base64'],
    ['‸AAEC/w==', 'binary data'],
  ])('%s is refused', async (value, cause) => {
    expect((await after('peekSecret', 's.yaml', SECRET + value)).message).toContain(cause);
  });

  test('is decoded with a warning', async () => {
    expect(await after('decode', 's.yaml', `${SECRET}‸${base64('tulip')}\n`)).toMatchObject({
      text: `${SECRET}tulip\n`,
      message: expect.stringContaining('stringData'),
    });
  });
});

describe('Hash as Password', () => {
  const APR1 = String.raw`\$apr1\$[./\w]{8}\$[./\w]{22}`;
  const typing = (...answers) => ({ plugin: { askSecret: () => answers.shift() } });

  test('doubles each dollar sign for Compose', async () => {
    const { text } = await after('hashPassword', 'compose.yml', `${COMPOSE}bob:⟦tulip⟧\n`, {
      scheme: 'apr1',
    });
    expect(parseYaml(text).services.a.environment[0]).toMatch(/^P=bob:\$\$apr1\$\$[./\w]{8}\$\$[./\w]{22}$/);
  });

  test.each(['bob:‸\n', 'bob:$apr1$twAF‸XRBO$s2cMHjldh2F7vkk.sCWXT/\n'])(
    'puts a typed one in %j',
    async (fixture) => {
      const { text, editor } = await after(
        'hashPassword',
        '.htpasswd',
        fixture,
        { scheme: 'apr1' },
        typing('tulip', 'tulip'),
      );
      expect(text).toMatch(new RegExp(`^bob:(?!.*twAF)${APR1}\n$`));
      expect(editor.client.traffic.join()).not.toContain('tulip');
    },
  );

  test('changes nothing if the two entries differ', async () => {
    const outcome = await after('hashPassword', '.htpasswd', 'bob:‸', {}, typing('tulip', 'tulpi'));
    expect(outcome).toMatchObject({ isUntouched: true, message: 'The two entries differ.' });
  });
});

test('times and expiry are shown only if a setting asks', async () => {
  const { text } = vectors('opaque-strings').find(({ kind }) => kind.startsWith('PEM certificate,'));
  const settings = { 'inlayHints.times': true, 'diagnostics.certificateExpiry': true };
  const editor = await editing('a.txt', `created: 1733200457\n${text}`, { settings });
  expect((await editor.hints()).map(({ label }) => label)).toEqual(['2024-12-03 04:34 UTC']);
  expect((await editor.ask('diagnostic')).items).toMatchObject([{ code: 'certificate-expiry' }]);
});
