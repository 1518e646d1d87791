import { describe, expect, test, vi } from 'vitest';
import { editing, editorOn } from '../support/editing.js';
import { after, block, ONLY_PHRASE, opened, PASSPHRASE, sealed, YES } from '../support/secrets.js';

const TEXT = 'a tulip garden of some size';
const TWO_IDS = {
  'ansible.cfg': '[defaults]\nvault_identity_list = dev@dev, prod@prod\n',
  dev: 'dev-pass',
  prod: 'prod-pass',
};
const vaultIn = (text) => text.slice(text.indexOf('$ANSIBLE'));
const STORE = { keyStore: () => ({ keys: { ok: true, value: [] }, trusted: true }) };

describe('Decrypt, an edit and Encrypt give the only ciphertext its old', () => {
  async function editedAgain(name, fixture, options) {
    const editor = await editing(name, fixture, options);
    await editor.run('decrypt');
    await editor.client.change(editor.uri, `# moved\n${editor.text().replace('tulip', 'daisy')}`);
    await editor.moveTo('daisy').run('encrypt');
    return editor;
  }

  test('format, though the default key is another', async () => {
    const editor = await editedAgain('a.yml', `v: !vault |\n${block(sealed('ansible-vault', 'tulip'))}\n`);
    expect(opened(vaultIn(editor.text()))).toBe('daisy');
  });

  test('vault id and key', async () => {
    const vault = sealed('ansible-vault --vault-id prod', 'tulip', 'prod-pass');
    const editor = await editedAgain('a.yml', `v: !vault |\n${block(vault)}\n`, { files: TWO_IDS });
    expect([
      editor.text().includes(';1.2;AES256;prod\n'),
      opened(vaultIn(editor.text()), 'prod-pass'),
    ]).toEqual([true, 'daisy']);
  });

  test('key, each its own where several are encrypted at once, also under a new name', async () => {
    const [dev, prod] = ['dev', 'prod'].map((id) =>
      block(sealed(`ansible-vault --vault-id ${id}`, `${id}-word`, `${id}-pass`)),
    );
    const editor = await editing('a.yml', `w: !vault |\n${dev}\nv: !vault |\n${prod}\n`, { files: TWO_IDS });
    const ids = () => editor.text().match(/(?<=AES256;)\w+/g);
    await editor.run('decrypt');
    await editor.run('encrypt', { ranges: ['dev-', 'prod-'].map((word) => editor.moveTo(word).ranges[0]) });
    expect(ids()).toEqual(['dev', 'prod']);
    await editor.moveTo(';prod').run('decrypt');
    await editor.client.change(editor.uri, editor.text().replace('v: prod', 'renamed: prod'));
    await editor.moveTo('prod-').run('encrypt');
    expect(ids()).toEqual(['dev', 'prod']);
  });

  test('variant', async () => {
    const editor = await editedAgain(
      'a.env',
      `K="‸${sealed('jasypt --variant PBEWithMD5AndTripleDES -e hex', TEXT)}"\n`,
    );
    // 8 bytes of salt and four blocks of 8.
    expect(editor.text()).toMatch(/"ENC\([\dA-F]{80}\)"/);
  });

  test('typed password, which is asked for again', async () => {
    const askSecret = vi.fn(() => 'only typed');
    const editor = await editedAgain('a.env', `K="‸${sealed('openssl', TEXT, 'only typed')}"\n`, {
      plugin: { ...STORE, askSecret },
    });
    expect([opened(editor.text().split('"')[1], 'only typed'), askSecret.mock.calls.length]).toEqual([
      TEXT.replace('tulip', 'daisy'),
      2,
    ]);
  });

  test('vault id, where it was the whole file', async () => {
    const editor = await editing(
      'vault.yml',
      `‸${sealed('ansible-vault --vault-id prod', 'v: tulip\n', 'prod-pass')}\n`,
      { files: TWO_IDS },
    );
    await editor.run('decrypt');
    await editor.select('v: tulip\n').run('encrypt');
    expect([editor.text().split('\n')[0], opened(editor.text(), 'prod-pass')]).toEqual([
      '$ANSIBLE_VAULT;1.2;AES256;prod',
      'v: tulip\n',
    ]);
  });
});

test.each([
  ['roles/db/vars/main.yml', {}, '!vault |'],
  ['defaults/main.yml', { 'tasks/main.yml': '' }, '!vault |'],
  ['vars.yml', { 'ansible.cfg': '' }, '!vault |'],
  ['.github/workflows/ci.yml', { 'ansible.cfg': '' }, 'eyJ'],
  ['src/application.yml', { 'pom.xml': '<artifactId>jasypt-spring-boot-starter</artifactId>' }, 'ENC('],
  ['chart/values.yaml', TWO_IDS, 'eyJ'],
  ['src/application.yml', { 'pom.xml': '<project/>' }, 'eyJ'],
])('the first value in %s, beside %j, starts with %s', async (name, files, start) => {
  expect((await after('encrypt', name, 'k: t‸ulip\n', {}, { files })).text).toContain(`k: ${start}`);
});

describe('a key that does not open the ciphertexts beside the value', () => {
  const FIXTURE = `a: ${sealed('jasypt', TEXT, 'another')}\nb: t‸ulip\n`;

  test.each([{}, { key: 'phrase' }])('is used only after a yes, with the arguments %j', async (args) => {
    const { editor, isUntouched } = await after('encrypt', 'a.yml', FIXTURE, args);
    expect([isUntouched, editor.client.questions]).toEqual([
      true,
      [expect.stringContaining('"phrase" does not open')],
    ]);
    editor.client.onQuestion = YES;
    await editor.run('encrypt', args);
    expect(opened(editor.text().split('b: ')[1])).toBe('tulip');
  });

  test('is asked about before a secret is typed', async () => {
    const editSecret = vi.fn();
    const { editor } = await after(
      'insertSecret',
      'a.yml',
      FIXTURE,
      {},
      { plugin: { ...STORE, editSecret } },
    );
    expect([editor.client.questions.length, editSecret.mock.calls]).toEqual([1, []]);
  });
});

describe("Jasypt's settings", () => {
  const PEEKED = (editor) => editor.client.messages.at(-1);

  test.each(['application-prod.properties', 'db.properties'])(
    'are read from a sibling of %s, in any spelling, with the password',
    async (name) => {
      const files = {
        'application.yml':
          'jasypt:\n  encryptor:\n    password: in-the-file\n    keyObtentionIterations: 77\n',
      };
      const fixture = `a=‸${sealed('jasypt --rounds 77', TEXT, 'in-the-file')}\nb=daisy\n`;
      const { editor } = await after('peekSecret', name, fixture, {}, { files });
      expect(PEEKED(editor)).toContain(TEXT);
    },
  );

  test('count for the plaintext in a hover, as for Peek', async () => {
    const ciphertext = sealed('jasypt --rounds 77', TEXT, 'in-the-file');
    const editor = await editing(
      'application.properties',
      `a=‸${ciphertext}\njasypt.encryptor.password=in-the-file\njasypt.encryptor.key-obtention-iterations=77\n`,
      { settings: { hover: { showPlaintext: true } } },
    );
    await expect.poll(editor.hover, { timeout: 30_000 }).not.toContain('Deriving the key');
    expect(await editor.hover()).toContain(TEXT);

    await editor.client.change(editor.uri, editor.text().replace('iterations=77', 'iterations=78'));
    expect(await editor.hover()).not.toContain(TEXT);
  });

  const KEYED = (password) => `jasypt.encryptor.password: ${password}\n`;
  const PROFILES = ['dev', 'prod']
    .map((name) => `spring.config.activate.on-profile: ${name}\n${KEYED(`${name}-pass`)}`)
    .join('---\n');

  test.each([
    ['application-prod.yml', '', { 'application.yml': PROFILES }, 'prod-pass'],
    [
      'application-prod.yml',
      '',
      { 'application-dev.yml': `${KEYED('dev-pass')}a: ${sealed('jasypt', TEXT, 'dev-pass')}` },
      PASSPHRASE,
    ],
    ['application.yml', KEYED('loses'), { 'application.properties': KEYED('wins') }, 'wins'],
    ['application.yml', `my.key: named\n${KEYED('${my.key:unused}')}`, {}, 'named'],
  ])('give %s, case %#, the password that Spring would take', async (name, head, files, password) => {
    const { text } = await after('encrypt', name, `${head}k: t‸ulip garden\n`, {}, { files });
    expect(opened(text.split('k: ')[1], password)).toBe('tulip garden');
  });

  test.each([
    [
      'pom.xml',
      '<v.j>2.1.2</v.j> <artifactId>jasypt-spring-boot-starter</artifactId><version>${v.j}</version>',
      16,
    ],
    [
      'pom.xml',
      '<v.j>3.0.5</v.j><o>2.0</o> <artifactId>jasypt-spring-boot</artifactId><version>${v.j}</version>',
      48,
    ],
    ['build.gradle', 'jv = "2.1.2"\nimplementation "a:jasypt-spring-boot-starter:$jv"', 16],
  ])('default as the version in %s does, case %#', async (name, build, size) => {
    const { text } = await after('encrypt', 'application.yml', 'k: t‸ulip', {}, { files: { [name]: build } });
    expect(Buffer.from(text.slice('k: ENC('.length, -1), 'base64')).toHaveLength(size);
  });

  test('name no key in an untrusted workspace', async () => {
    const fixture = `jasypt.encryptor.password=\${PHRASE}\na=‸${sealed('jasypt', TEXT)}\n`;
    const codeWith = async (trusted) =>
      (
        await after(
          'decrypt',
          'application.properties',
          fixture,
          {},
          { settings: {}, plugin: { keyStore: () => ({ ...STORE.keyStore(), trusted }) } },
        )
      ).code;
    expect([await codeWith(true), await codeWith(false)]).toEqual([undefined, 'no-key']);
  });

  test('give the marks, for the light bulb and for writing', async () => {
    const value = sealed('jasypt', TEXT).replace('ENC(', 'ENC@[‸').replace(')', ']');
    const fixture = `jasypt.encryptor.property.prefix=ENC@[\njasypt.encryptor.property.suffix=]\na=${value}\nb=daisy\n`;
    const editor = await editing('a.properties', fixture, ONLY_PHRASE);
    await editor.choose('Peek secret');
    expect(PEEKED(editor)).toContain(TEXT);
    await editor.moveTo('daisy').run('encrypt');
    expect(opened(editor.text().replace(/[^]*b=ENC@\[(.*)\]/, 'ENC($1)'), PASSPHRASE)).toBe('daisy');
  });

  test('are taken from an open sibling before it is saved', async () => {
    const editor = await editing('application-a.yml', 'k: t‸ulip\n', { files: { 'application.yml': '' } });
    await editorOn(editor.client, 'application.yml', 'jasypt.encryptor.algorithm: PBEWithSHA1AndRC2_40\n');
    expect((await editor.run('encrypt')).error.message).toContain('PBEWithSHA1AndRC2_40');
  });
});

test('lost keys are named, and no new one is offered in their place', async () => {
  const plugin = { keyStore: () => ({ ...STORE.keyStore(), lost: ['default', 'team'] }), createKey: vi.fn() };
  const { message } = await after('encrypt', 'a.env', 'K=‸x', {}, { settings: {}, plugin });
  expect([message, plugin.createKey.mock.calls]).toEqual([
    expect.stringMatching(/lost the keys "default" and "team".*backup/),
    [],
  ]);
});
