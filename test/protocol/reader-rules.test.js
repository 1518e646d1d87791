// What each file's reader expects beyond its syntax. test/interop has the readers themselves judge the same kinds.
import { describe, expect, test } from 'vitest';
import { editing } from '../support/editing.js';
import { after, block, ONLY_PHRASE, opened, sealed } from '../support/secrets.js';

const VAULT = sealed('ansible-vault', 'tulip');
const BRACES = sealed('ansible-vault', 'tu{{lip');
const DOLLAR = sealed('jasypt', 'tu$lip and more');
const JWE = /eyJ[\w.-]+/;
const A_VAULT = /\$ANSIBLE_VAULT;[^\s\\]+(?:(?:\s+|\\n)[\da-f]{2,}\b)+/;

test.each([
  ['group_vars/all', `v: !vault |\n${block(VAULT)}\nw: 1\n`, 'v: tulip\nw: 1\n'],
  [
    'a.yml',
    `db:\n  k: !vault | # note\n${block(VAULT, '    ')}\n  z: 1\n`,
    'db:\n  k: tulip # note\n  z: 1\n',
  ],
  ['a.yml', `a: !vault &p |\n${block(VAULT)}\nv: *p\n`, 'a: &p tulip\nv: *p\n'],
  ['a.yml', `a: &p !vault |\n${block(VAULT)}\nv: *p\n`, 'a: &p tulip\nv: *p\n'],
  ['a.yml', `v: !vault |\n${block(BRACES)}\n`, expect.stringMatching(/^v: !unsafe (["']?)tu\{\{lip\1\n$/)],
  [
    'a.yml',
    `v: !vault |\n${block(VAULT)}\nx:\n  y: "{{\n    1\n  }}"\n`,
    'v: tulip\nx:\n  y: "{{\n    1\n  }}"\n',
  ],
  ['a.json', `{"v":{"__ansible_vault":"‸${VAULT.replaceAll('\n', '\\n')}\\n"}}`, '{"v":"tulip"}'],
  ['application.yml', `p: @env@\npw: ‸${DOLLAR}\nz: 1\n`, 'p: @env@\npw: tu$lip and more\nz: 1\n'],
  [
    'compose.yml',
    `services:\n  a:\n    environment:\n      K: ‸${DOLLAR}\n`,
    'services:\n  a:\n    environment:\n      K: tu$$lip and more\n',
  ],
  ['a.php', `<?php echo "‸${DOLLAR}";`, '<?php echo "tu\\$lip and more";'],
])('Decrypt in %s, case %#', async (name, fixture, expected) => {
  expect((await after('decrypt', name, fixture)).text).toEqual(expected);
});

test.each([
  ['group_vars/web', 'v: ⟦tulip⟧\n', undefined, 'v: !vault |\n  …\n', 'tulip'],
  ['group_vars/web', 'v: ⟦"tulip"\n⟧w: 1\n', undefined, 'v: !vault |\n  …\nw: 1\n', 'tulip'],
  ['a.yml', 'db:\n  k: t‸ulip # note\n', 'ansible-vault', 'db:\n  k: !vault | # note\n    …\n', 'tulip'],
  ['a.yml', "v: !unsafe 'tu‸{{lip'\n", undefined, 'v: !vault |\n  …\n', 'tu{{lip'],
  [
    'a.json',
    '{"v": "t‸ulip"}',
    'ansible-vault',
    expect.stringMatching(/^\{"v": \{ ?"__ansible_vault": "…\\n" ?\}\}$/),
    'tulip',
  ],
  [
    'helm.yaml',
    '{{- if .Values.on }}\npassword: t‸ulip\n{{- end }}\n',
    'jwe',
    '{{- if .Values.on }}\npassword: …\n{{- end }}\n',
    'tulip',
  ],
  [
    'compose.yml',
    'services:\n  a:\n    environment:\n      - Conn__Db=t‸u$$lip\n',
    'jwe',
    'services:\n  a:\n    environment:\n      - Conn__Db=…\n',
    'tu$lip',
  ],
  [
    'hosts.ini',
    '[a]\nweb ansible_user=bob ansible_password=t‸ulip\n',
    'jwe',
    '[a]\nweb ansible_user=bob ansible_password=…\n',
    'tulip',
  ],
  [
    'compose.yml',
    'services:\n  a:\n    environment: [⟦"a=tulip"⟧]\n',
    'jwe',
    'services:\n  a:\n    environment: ["a=…"]\n',
    'tulip',
  ],
  ['a.php', '<?php echo "t‸ul\\$ip";', 'jwe', '<?php echo "…";', 'tul$ip'],
])('Encrypt in %s of %j', async (name, fixture, format, layout, plaintext) => {
  const { text } = await after('encrypt', name, fixture, { format });
  const [ciphertext] = (format === 'jwe' ? JWE : A_VAULT).exec(text);
  expect([text.replace(ciphertext, '…'), opened(ciphertext)]).toEqual([layout, plaintext]);
});

test.each([
  ['a.yml', 'o: app\nv: "{{ o }}-t‸ulip"\n', 'ansible-vault', 'Ansible expands'],
  ['application.yml', 'pw: a-$‸{b}\n', 'jasypt', 'Spring expands'],
  ['application.yml', 'jasypt:\n  encryptor:\n    password: t‸ulip\n', 'jasypt', 'its own settings'],
  ['compose.yml', 'services:\n  a:\n    image: a‸-$TAG\n', 'jwe', 'Compose expands'],
  ['compose.yml', 'services:\n  a:\n    image: a‸b\n', 'ansible-vault', 'Compose cannot load'],
  ['helm.yaml', 'a: {{ .Values.‸a }}\n', 'jwe', 'template'],
  ['helm.yaml', 'a: ⟦{{ .Values.a }}⟧\n', 'jwe', 'Helm expands'],
  ['hosts.ini', '[a]\nweb ansible_password=t‸ulip\n', 'ansible-vault', 'no vault in an INI inventory'],
  ['a.yml', 'url: db://u:⟦tulip⟧@h\n', 'ansible-vault', 'whole string value'],
  ['roles/r/templates/app.yml', 'k: t‸ulip\n', 'ansible-vault', 'deploys this file as text'],
  ['roles/r/tasks/main.yml', '- shell: e‸cho tulip\n', 'ansible-vault', 'free-form command'],
  [
    'roles/r/tasks/main.yml',
    '- assert:\n    that:\n      - p‸w == "tulip"\n',
    'ansible-vault',
    'a condition',
  ],
  ['application.yml', 'spring:\n  profiles:\n    active: d‸ev\n', 'jasypt', 'choose its files'],
  ['helm.yaml', 'a: t‸ulip\n{{- .Values.suffix }}\n', 'jwe', 'template'],
  ['helm.yaml', 'a: |\n  t‸ulip\n{{ .Values.more | indent 2 }}\n', 'jwe', 'template'],
  ['settings', 'secret ⟦tulip⟧\n', 'ansible-vault', 'several lines'],
])('Encrypt in %s refuses %j as %s', async (name, fixture, format, cause) => {
  expect(await after('encrypt', name, fixture, { format })).toMatchObject({
    isUntouched: true,
    message: expect.stringContaining(cause),
  });
});

test.each([
  ['a.properties', 'url=db://h?password=⟦tulip⟧\n', 'jasypt', 'ENC'],
  ['group_vars/all', '⟦v: tulip\n⟧', 'jwe', 'Ansible opens only vaults'],
  ['a.toml', 'k = "a-${‸b}"\n', 'jwe', 'placeholder'],
  ['group_vars/all', 'v: t‸ulip\n', 'jwe', 'Ansible opens only vaults'],
])('Encrypt in %s warns about %j as %s', async (name, fixture, format, cause) => {
  expect(await after('encrypt', name, fixture, { format })).toMatchObject({
    level: 'warning',
    message: expect.stringContaining(cause),
  });
});

test('special characters are not decrypted into a file of an unknown syntax', async () => {
  expect(await after('decrypt', 'settings', `secret "‸${DOLLAR}"\n`)).toMatchObject({
    isUntouched: true,
    message: expect.stringContaining('Peek Secret'),
  });
});

test.each([
  ['application.properties', 'db=${DB:…}'],
  ['compose.yml', 'services:\n  a:\n    image: ${P:-…}'],
  ['a.yaml', 'pw: {{ "…" | b64enc }}\nn: {{ .Values.n }}'],
  ['group_vars/all', `pw: "{{ '…' | b64encode }}"`],
])('special characters are not decrypted into an expression in %s', async (name, layout) => {
  expect(await after('decrypt', name, layout.replace('…', `‸${sealed('jwe', 'a}"b')}`))).toMatchObject({
    isUntouched: true,
    code: 'unsafe',
  });
});

test('a template is known by its chart', async () => {
  const fixture = `a: ‸${sealed('jwe', 'a{{b')}`;
  expect(
    (await after('decrypt', 'c/templates/a.yaml', fixture, {}, { files: { 'c/Chart.yaml': '' } })).message,
  ).toContain('Helm would take');
});

test.each([
  [
    'a commented-out vault',
    `a: !vault |\n${block(VAULT)}\n${VAULT.replace(/^/gm, '# ')}\n`,
    'commented-out vault on line 8',
  ],
  [
    'a vault inside a vault',
    `‸${sealed('ansible-vault', `a: !vault |\n  ${VAULT.replaceAll('\n', '\n  ')}\n`)}`,
    'further ciphertexts inside',
  ],
])('Re-encrypt All tells of %s', async (_, fixture, cause) => {
  expect(await after('reencrypt', 'a.yml', fixture, { all: true })).toMatchObject({
    level: 'warning',
    message: expect.stringContaining(cause),
  });
});

describe('an untouched value comes back as it was written', () => {
  test.each([
    ['.env', 'P=t‸ul#ip\n', 'jwe'],
    ['.env', 'P=t‸ul#ip\n', 'openssl'],
    ['a.yml', "k: 't‸ulip'\n", 'ansible-vault'],
    ['a.yml', 'k: t‸ulip\n    \nw: 1\n', 'ansible-vault'],
    ['a.yml', 'k: >\n  t‸u\n  lip\n', 'ansible-vault'],
    ['a.sh', 'k=t‸ulip\n', 'jasypt'],
    ['a.json', '{"k": "\\u0074‸ulip\\/"}', 'jwe'],
  ])('in %s: %j through %s', async (name, fixture, format) => {
    const editor = await editing(name, fixture, ONLY_PHRASE);
    const original = editor.text();
    await editor.run('encrypt', { format });
    expect(editor.text()).not.toContain('lip');
    await editor.moveTo(/eyJ|U2F|\$ANS|ENC/.exec(editor.text())[0]).run('decrypt');
    expect(editor.text()).toBe(original);
  });

  test('from a JWE, also in another session', async () => {
    const { text } = await after('encrypt', '.env', 'P=t‸ul#ip\n');
    expect((await after('decrypt', '.env', text.replace('eyJ', '‸eyJ'))).text).toBe('P=tul#ip\n');
  });
});

test('Re-encrypt All names what it passed over', async () => {
  const bare = sealed('aes-cbc', 'a value in bare AES', '0123456789abcdef');
  const fixture = `a: ‸${sealed('openssl', 'tulip garden')}\nb: ${bare}\nc: "{cipher}AQAx"\n`;
  const options = {
    settings: { keys: [{ env: 'PHRASE' }, { env: 'AES' }] },
    env: { AES: '0123456789abcdef' },
  };
  expect(await after('reencrypt', 'a.yml', fixture, { all: true }, options)).toMatchObject({
    level: 'warning',
    message: expect.stringMatching(/1 value.*Passed over .* line 3; .*bare AES on line 2\. Keep the old key/),
  });
});
