import { expect, test } from 'vitest';
import { editing } from '../support/editing.js';
import { after, ONLY_PHRASE, sealed } from '../support/secrets.js';

const [RUSSIAN, FRENCH] = ['пароль', 'café €'].map((text) =>
  sealed('ansible-vault', text).replaceAll('\n', '\\n'),
);
const [BARE_RUSSIAN, BARE_FRENCH] = ['пароль', 'café€'].map((text) => sealed('jwe', text));
const savedIn = (encoding) => ({ plugin: { documentEncoding: () => encoding } });

test.each([
  ['a.json', `"‸${RUSSIAN}"`, 'windows1252', '"\\u043f\\u0430\\u0440\\u043e\\u043b\\u044c"'],
  ['a.json', `"‸${FRENCH}"`, 'windows1252', '"caf\\u00e9 \\u20ac"'],
  ['a.yml', `k: ‸${BARE_RUSSIAN}`, 'shiftjis', 'k: "\\u043f\\u0430\\u0440\\u043e\\u043b\\u044c"'],
  ['a.ini', `k=‸${BARE_FRENCH}`, 'windows1252', 'k=café€'],
  ['a.ini', `k=‸${BARE_RUSSIAN}`, 'windows1251', 'k=пароль'],
  ['a.ini', `k=‸${BARE_RUSSIAN}`, 'utf16le', 'k=пароль'],
  [
    'a.xml',
    `<?xml version="1.0" encoding="ISO-8859-1"?><a>‸${BARE_FRENCH}</a>`,
    'utf8',
    expect.stringMatching(/<a>caf&#(?:xe9|233);&#(?:x20ac|8364);/i),
  ],
])(
  'Decrypt in %s, case %#, writes only what the encoding holds',
  async (name, fixture, encoding, expected) => {
    expect((await after('decrypt', name, fixture, {}, savedIn(encoding))).text).toEqual(expected);
  },
);

test.each([
  ['windows1252', BARE_RUSSIAN],
  ['iso88591', BARE_FRENCH],
  ['cp437', BARE_RUSSIAN],
])('with no escapes, what %s cannot hold is refused, and Peek is offered', async (encoding, ciphertext) => {
  expect(await after('decrypt', 'a.ini', `k=‸${ciphertext}`, {}, savedIn(encoding))).toMatchObject({
    isUntouched: true,
    message: expect.stringMatching(new RegExp(`${encoding}.*Peek Secret`)),
    remedy: { command: 'hashlens.server.peekSecret' },
  });
});

test("an editor that does not tell its encoding is judged by the file's bytes", async () => {
  const files = { 'a.ini': Buffer.from(`; café\nk=${BARE_RUSSIAN}`, 'latin1') };
  expect((await after('decrypt', 'a.ini', `; café\nk=‸${BARE_RUSSIAN}`, {}, { files })).code).toBe('unsafe');
});

test('or by its setting', async () => {
  const editor = await editing('a.ini', `k=‸${BARE_RUSSIAN}`, ONLY_PHRASE);
  editor.client.sections = { files: { encoding: 'windows1252' } };
  expect((await editor.run('decrypt')).error.code).toBe('unsafe');
});

test.each(['encrypt', 'makeTimeHash'])('%s asks before it replaces text with U+FFFD', async (command) => {
  const { editor, isUntouched } = await after(command, 'a.ini', 'k=c‸af\ufffd');
  expect([isUntouched, editor.client.questions]).toEqual([true, [expect.stringContaining('U+FFFD')]]);
});

test.each([
  ['hash', 'a.ini', 'k=⟦caf\ufffd⟧'],
  ['hash', 'a.ini', 'k=c‸af\ufffd'],
  ['hashStructure', 'a.json', '{"k": "c‸af\ufffd"}'],
])('%s in %s warns about U+FFFD', async (command, name, fixture) => {
  expect(await after(command, name, fixture)).toMatchObject({
    level: 'warning',
    message: expect.stringContaining('U+FFFD'),
  });
});
