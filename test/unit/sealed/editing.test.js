import { describe, expect, test } from 'vitest';
import { plainSecretsIn } from '../../../shared/sealed/plain-secrets.ts';
import { getValue, writeValue } from '../../../shared/sealed/values.ts';
import { openDraft, openView, sealDraft } from '../../../shared/sealed/views.ts';
import { applyReplacements } from '../../../shared/text/span.ts';
import { decrypt, encrypt } from '../../../shared/index.ts';
import {
  accessTo,
  changedLines,
  edited,
  fileOf,
  identitiesOf,
  sopsOf,
  vectorNamed,
} from '../../support/team.js';
import { valueOf } from '../../support/values.js';

const sopsFile = async (plain, rule, name = 'a.yaml') =>
  fileOf(name, valueOf(await sopsOf(name, plain, rule)).text);
const idOf = (...address) => `${JSON.stringify([0, ...address])}1`;
const bodyOf = (text) => text.replace(/\r?\nsops:[^]*/, '').replace(/ENC\[.*?type:(\w+)\]/g, '<$1>');
const plainOf = async (file, identities) => valueOf(await openView(await accessTo(file, identities))).text;

describe('a SOPS file', () => {
  test.each([
    [
      'its layout',
      'a:   "x"   # why\n\nb: [1, {c: y}]\n',
      'a:   <str>   #<comment>\n\nb: ["<int>", {c: "<str>"}]',
    ],
    ['CRLF', 'a: |\r\n  x\r\n  y\r\nb: 1\r\n', 'a: <str>\r\nb: <int>'],
    ['no last line break', 'a: x', 'a: <str>'],
    ['what its aliases stand for', 'a: &k {p: x}\nb: *k\n', 'a: &k {p: "<str>"}\nb: {"p": "<str>"}'],
  ])('keeps %s', async (_, plain, sealed) => expect(bodyOf((await sopsFile(plain)).text)).toBe(sealed));

  test.each([
    ['a.yaml', 'a: 1\na: 2\n', /Line 2: .* twice/],
    ['a.yaml', '1: a\n', /only strings as keys/],
    ['a.yaml', 'a: x\nb: !daisy\n', /Line 2: .* a tag or an anchor/],
    ['a.yaml', 'a: x\nb: &daisy\n', /Line 2: .* a tag or an anchor/],
    ['a.ini', 'a = dai;sy\n', /would cut/],
    ['a.json', '{"a": 12345678901234567890}', /would round/],
    ['a.yaml', '- a\n', /a map at the top/],
    ['a.yaml', 'sops: mine\n', /keeps this name/],
    ['a.yaml', 'a: 18446744073709551615\n', /cannot hold this value/],
    ['a.yaml', 'a_unencrypted: 1\n', /no value that its rule/],
    ['a.yaml', `a: ${'['.repeat(2000)}`, /nested/],
    [
      'a.yaml',
      Array.from({ length: 12 }, (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : 'x')}]\n`).join(
        '',
      ),
      /more than 250,000/,
    ],
    ['a.json', '{"a": 1 // no\n}', /not valid JSON/],
    ['a.env', 'A=1\r\n', /CRLF/],
    ['a.env', 'A=1\nloose\n', /Line 2/],
    ['a.ini', 'a = 1\na = 2\n', /twice/],
  ])('is not made of %s with %j', async (name, plain, cause) =>
    expect((await sopsOf(name, plain)).error.message).toMatch(cause),
  );

  test.each([
    ['port', '8080', '<int>', false],
    ['port', '0080', '<str>', true],
    ['ratio', '2', '<float>', false],
    ['live', 'false', '<bool>', false],
    ['name', '12', '<str>', false],
    ['empty', 'x', '<str>', false],
  ])('gives %s the value %j as %s', async (path, value, type, warns) => {
    const file = await sopsFile('port: 1\nratio: 0.5\nlive: true\nname: x\nempty:\n');
    const access = await accessTo(file);
    const edit = valueOf(await writeValue({ ...access, where: { path }, value }));
    const text = applyReplacements(file.text, edit.replacements);
    expect([bodyOf(text).includes(`${path}: ${type}`), edit.warning !== undefined]).toEqual([true, warns]);
    expect(
      Buffer.from(
        valueOf(await getValue({ ...access, file: fileOf('a.yaml', text), path })).bytes,
      ).toString(),
    ).toBe(value);
  });

  test('has no line break after a last block that had none', async () =>
    expect(
      Buffer.from(
        valueOf(await getValue({ ...(await accessTo(await sopsFile('a: |\n  end'))), path: 'a' })).bytes,
      ).toString(),
    ).toBe('end'));

  test.each(['1.a', '/1/b'])('takes %s in the second of its documents', async (path) => {
    const file = await sopsFile('a: one\n---\na: two\n');
    const { replacements } = valueOf(
      await writeValue({ ...(await accessTo(file)), where: { path }, value: 'new' }),
    );
    expect(await plainOf(fileOf('a.yaml', applyReplacements(file.text, replacements)))).toMatch(
      /^a: one\n---\n(?:a: new|a: two\nb: new)\n$/,
    );
  });

  test('asks before it takes a value in the clear', async () => {
    const edit = await writeValue({
      ...(await accessTo(await sopsFile('a: x\n'))),
      where: { path: 'b_unencrypted' },
      value: 'y',
    });
    expect(valueOf(edit).question.text).toMatch(/does not encrypt "b_unencrypted"/);
  });

  test.each([
    [{}, { [idOf('db', 'host')]: false }, 'unencrypted_regex: _unencrypted$|^(host)$'],
    [{ encrypted_regex: '^db$' }, { [idOf('kind')]: true }, 'encrypted_regex: ^db$|^(kind)$'],
    [{ encrypted_regex: '^db$' }, { [idOf('db', 'host')]: false }, 'unencrypted_regex: ^(kind|host|other)$'],
  ])('under %j takes the switch %j as a new rule', async (rule, switched, expected) => {
    const file = await sopsFile('kind: k\ndb:\n  host: h\n  pass: p\nother:\n  pass: q\n', rule);
    const { text } = valueOf(await edited(file, String, { switched }));
    expect(text).toContain(expected);
    expect(text).toContain(/ {2}pass: ENC.*/.exec(file.text)[0]);
  });

  test('refuses a switch that would take another value with it', async () => {
    const saved = await edited(await sopsFile('a:\n  pass: p\n  b: 1\nc:\n  pass: q\n  b: 1\n'), String, {
      switched: { [idOf('a', 'pass')]: false },
    });
    expect(saved.error.message).toMatch(/another value has the name "pass"/);
  });

  test('encrypts a renamed value for its new path, and a moved one keeps its token', async () => {
    const file = await sopsFile('a: one\nb: two\nc: three\n');
    const { text } = valueOf(await edited(file, () => 'c: three\nz: one\nb: two\n'));
    expect(changedLines(file.text, text).map((line) => line.trim().split(':')[0])).toEqual([
      'z',
      'lastmodified',
      'mac',
    ]);
    expect(await plainOf(fileOf('a.yaml', text))).toBe('c: three\nz: one\nb: two\n');
  });

  test('keeps unsaved work under its own key alone', async () => {
    const [own, other] = await Promise.all(
      ['a: x\n', 'a: x\n'].map(
        async (plain) => valueOf(await openView(await accessTo(await sopsFile(plain)))).draftKey,
      ),
    );
    const sealed = valueOf(sealDraft({ key: own, draft: { text: 'a: [' } }));
    expect([valueOf(openDraft({ key: own, sealed })).text, openDraft({ key: other, sealed }).ok]).toEqual([
      'a: [',
      false,
    ]);
  });
});

describe('a file of inline values', () => {
  const identities = ['open sesame'];
  const vault = (text) =>
    `!vault |\n${valueOf(encrypt(text, identities[0], { format: 'ansible-vault' })).replace(/^/gm, '    ')}`;
  const file = fileOf(
    'vars.yml',
    `user: admin\npass: ${vault('tulip bulb')}\nlist:\n  - open\n  - ${vault('crocus')}\nport: 80\n`,
  );
  const save = async (edit, switched) => valueOf(await edited(file, edit, { identities, switched }));
  const secretsOf = (text) =>
    (text.match(/\$ANSIBLE_VAULT.*\n(?: +[\da-f]+\n)+/g) ?? []).map(
      (each) => valueOf(decrypt(each, identities[0])).text,
    );

  test('keeps the bytes of every vault that was not edited', async () => {
    const { text } = await save((plain) => plain.replace('crocus', 'peony').replace('admin', 'root'));
    expect(text.startsWith(file.text.slice(0, file.text.indexOf('list')).replace('admin', 'root'))).toBe(
      true,
    );
    expect(secretsOf(text)).toEqual(['tulip bulb', 'peony']);
  });

  test.each([
    ['renamed and changed', (plain) => plain.replace('pass: tulip bulb', 'pw: daisy'), ['daisy', 'crocus']],
    [
      'changed as it takes the index of a clear item',
      (plain) => plain.replace('  - open\n', '').replace('crocus', 'daisy'),
      ['tulip bulb', 'daisy'],
    ],
    ['given a comment', (plain) => plain.replace('bulb', 'bulb # why'), ['tulip bulb', 'crocus']],
    ['new', (plain) => `${plain}more: daisy\nurl: "{{ base }}/a"\n`, ['tulip bulb', 'crocus', 'daisy']],
  ])('encrypts a value that is %s', async (_, edit, secrets) =>
    expect(secretsOf((await save(edit)).text)).toEqual(secrets),
  );

  test('switches values both ways', async () => {
    const { text, question } = await save(String, { '0 user 1': true, '0 pass 1': false });
    expect([secretsOf(text), text.includes('pass: tulip bulb'), question]).toEqual([
      ['admin', 'crocus'],
      true,
      undefined,
    ]);
  });

  test.each([
    'pass: !daisy',
    'pass: &daisy',
    'pass: #daisy',
    'pass: dai #sy',
    'pin: 7733',
    'more: "k9{{daisy"',
  ])('asks before it saves %j', async (line) =>
    expect((await save((plain) => plain.replace('pass: tulip bulb', line))).question.text).toMatch(
      /on line 2 would be saved in the clear/,
    ),
  );

  test('asks nothing of plain edits', async () =>
    expect(
      (await save((plain) => `# why\n${plain.replace('80', '81')}more:\n  - a: daisy\nnone: []\n`)).question,
    ).toBeUndefined());

  test.each([
    ['.env', 'KEY=first\nsecond-line\n'],
    ['.env', 'KEY daisy\n'],
    ['a.properties', 'KEY=first\nsecond-line\n'],
  ])('asks before it saves a line of %s that is no value', async (name, text) => {
    const flat = fileOf(name, `KEY=${valueOf(encrypt('tulip', identities[0]))}\n`);
    expect(valueOf(await edited(flat, () => text, { identities })).question.text).toMatch(/in the clear/);
  });

  test('asks before a secret that is commented out is saved', async () =>
    expect((await save((plain) => plain.replace('pass:', '# pass:'))).question.text).toMatch(
      /^Line 2 has the text of a secret/,
    ));

  test.each([
    ['does not parse', (plain) => `${plain}a: [`, /not valid YAML/],
    ['has a number where a secret was', (plain) => plain.replace('tulip bulb', '1234'), /not a string/],
  ])('is not saved if it %s', async (_, edit, cause) =>
    expect((await edited(file, edit, { identities })).error.message).toMatch(cause),
  );
});

describe('a file of dotenvx', () => {
  const vector = vectorNamed('dotenvx-basic');
  const [file, identities] = [fileOf('.env', vector.encrypted), identitiesOf(vector)];

  test('encrypts a new value in its own quotes, and leaves one that is named plain', async () => {
    const { text } = valueOf(await edited(file, (plain) => `${plain}\nA='$x'\nB_PLAIN=y\n`, { identities }));
    expect(changedLines(file.text, text)).toEqual([expect.stringMatching(/^A='encrypted:/), 'B_PLAIN=y']);
  });

  test('is not saved with a line that dotenvx would pass over', async () =>
    expect(
      (await edited(file, (plain) => `${plain}A=first\nsecond line\n`, { identities })).error.message,
    ).toMatch(/no NAME=value/));
});

test('the values that look secret are listed by name', async () => {
  const text =
    'host: a\npassword: b\nurl: postgres://u:p@h/d\nempty_token: ""\nsecret: "{{ x }}"\napi_key: |\n  c\npassword_file: /d\n';
  expect(valueOf(await plainSecretsIn({ source: fileOf('a.yaml', text) })).map(({ name }) => name)).toEqual([
    'password',
    'url',
    'api_key',
  ]);
});
