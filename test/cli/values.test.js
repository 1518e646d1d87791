// get, set, decrypt FILE and reencrypt.
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { compactDecrypt } from 'jose';
import { describe, expect, test } from 'vitest';
import { CLI, folderWith, hashlens, run } from '../support/cli.js';
import { JWK } from '../support/editing.js';
import { opened, PASSPHRASE, sealed } from '../support/secrets.js';

const OTHER = '{"kty":"oct","kid":"other","k":"AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8"}';
const env = { K: JWK, OTHER, PHRASE: PASSPHRASE };
const TULIP = sealed('jwe', 'tu"lip\n', JWK);
const VAULT = sealed('ansible-vault', 'tulip');
const ANSIBLE = { 'ansible.cfg': '[defaults]\nvault_password_file = pw\n', pw: PASSPHRASE };
const JWE = /eyJ[\w.-]+/g;

const openWithJose = async (token, key = JWK) =>
  Buffer.from((await compactDecrypt(token, JSON.parse(key))).plaintext).toString();

function inFolder(files) {
  const cwd = folderWith(files);
  return {
    cwd,
    run: (args, input, more) => hashlens(args, { cwd, input, env: { ...env, HOME: cwd, ...more } }),
    read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding),
  };
}

test.each([
  ['a.yml', `db:\n  hosts:\n  - token: ${TULIP}\n`, 'db.hosts.0.token', 'tu"lip\n'],
  ['a.yml', `a.b:\n  c: url://u:${TULIP}@h\n`, 'a.b.c', 'url://u:tu"lip\n@h'],
  ['a.yml', 'a: &x {k: "\\u00e4"}\nb: {<<: *x}\n', 'b.k', 'ä'],
  ['a.yml', 'a: @b@\nc:\n  d: 12\n', 'c.d', '12'],
  ['a.json', `{"a/b": {"c.d": "${TULIP}", "c": {"d": 1}}}`, '/a~1b/c.d', 'tu"lip\n'],
  ['a.toml', `[[s]]\nk = 1\n[[s]]\nk.l = ["${TULIP}"]\n`, 's.1.k.l.0', 'tu"lip\n'],
  ['a.ini', `[a]\nk = 1\n[b]\nk = ${TULIP}\n`, 'b.k', 'tu"lip\n'],
  ['a.properties', `a.b=1\na.b.c\\ d : ${TULIP}\n`, 'a.b.c d', 'tu"lip\n'],
  ['.env', `K=1\nexport K="${TULIP}" # note\n`, 'K', 'tu"lip\n'],
  ['.env', 'K=\nL=1\n', 'K', ''],
])('get in %s, case %#', (name, text, path, expected) => {
  expect(inFolder({ [name]: text }).run(['get', '--key-env', 'K', name, path])).toMatchObject({
    status: 0,
    stdout: expected,
    stderr: '',
  });
});

test.each([
  ['get a.yml db', 2, 'a map or a list'],
  ['get a.yml db.nope', 2, 'no value at "db.nope"'],
  ['get a.yml db.k', 2, '--key-env or --key-file'],
  ['get --key-env OTHER a.yml db.k', 1, 'does not open'],
  ['get two.yml k', 2, 'more than one'],
  ['get a.py k', 2, 'have paths only in'],
  ['get bad.json k', 2, 'Line 1 is not valid JSON'],
  ['get old.env K', 2, 'legacy encoding'],
  ['set --key-env K a.yml new.deep', 2, 'only its last key'],
  ['set --key-env K a.yml alias', 2, 'comes from an alias'],
  ['set --key-env K .env a=b', 2, 'valid name'],
  ['set --key-env OTHER a.yml db.k', 1, 'does not open'],
  ['set --key-env OTHER a.yml db.new', 2, 'Add --yes'],
  ['reencrypt --key-env K --new-key-env OTHER a.yml foreign.env', 1, 'foreign.env'],
  ['reencrypt --key-env K two.yml', 2, 'no ciphertext'],
  ['decrypt --key-env OTHER a.yml', 1, 'does not open'],
])('"%s" prints and changes nothing', (args, status, cause) => {
  const files = {
    'a.yml': `db:\n  k: ${TULIP}\no: &o 1\nalias: *o\n`,
    'two.yml': 'k: 1\n---\nk: 2\n',
    'a.py': 'k = "1"',
    'bad.json': '{"k": }',
    '.env': '',
    'old.env': Buffer.from('K=caf\xe9', 'latin1'),
    'foreign.env': `K=${sealed('jwe', 'x', OTHER.replace('AAEC', 'AQEC'))}`,
  };
  const folder = inFolder(files);
  expect(folder.run(args, 'value')).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
  expect(Object.fromEntries(readdirSync(folder.cwd).map((name) => [name, folder.read(name, null)]))).toEqual(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])),
  );
});

describe('set', () => {
  test.each([
    ['a.yml', 'db: # one\r\n  k: "old" # two\r\n', 'db.k', 'db: # one\r\n  k: "…" # two\r\n'],
    ['a.yml', 'db:\n  a: |\n    text\n\nz: 1', 'db.k', 'db:\n  a: |\n    text\n  k: …\n\nz: 1'],
    ['a.yml', 'db:\n- a: 1 # note\n', 'db.0.no', 'db:\n- a: 1 # note\n  "no": …\n'],
    ['a.yml', 'db: {a: 1}\n', 'db.k', 'db: {a: 1, k: …}\n'],
    ['a.yml', 'db:\n  - a\n', 'db.1', 'db:\n  - a\n  - …\n'],
    ['a.yml', 'k: # note\nz: 1\n', 'k', 'k: … # note\nz: 1\n'],
    ['a.yml', '---\n# nothing yet\n', 'k', '---\n# nothing yet\nk: …\n'],
    ['a.json', '{\n\t"a": 1 // note\n}\n', 'k', '{\n\t"a": 1,\n\t"k": "…" // note\n}\n'],
    ['a.json', '{"db": {"k": null}}', '/db/k', '{"db": {"k": "…"}}'],
    ['a.toml', '[db]\na = 1 # note\n\n[z]\n', 'db.k', '[db]\na = 1 # note\nk = "…"\n\n[z]\n'],
    ['a.ini', '[db]\na = 1\n\n[z]\n', 'db.k', '[db]\na = 1\nk = …\n\n[z]\n'],
    ['a.properties', 'db=1\n', 'db.k', 'db=1\ndb.k=…\n'],
    ['.env', 'A=1', 'K', 'A=1\nK=…'],
    ['.env', 'K=\nA=1\n', 'K', 'K=…\nA=1\n'],
    ['.env', `export K='${TULIP}'\n`, 'K', "export K='…'\n"],
  ])('in %s %j at %s changes only the value', async (name, text, path, layout) => {
    const folder = inFolder({ [name]: text });
    expect(folder.run(['set', '--key-env', 'K', name, path], 'n$w "ä"\n')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
    const after = folder.read(name);
    expect([after.replace(JWE, '…'), await openWithJose(after.match(JWE)[0])]).toEqual([layout, 'n$w "ä"\n']);
  });

  test.each([
    ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ])('keeps %s, the mode and a link', (_, encode) => {
    const folder = inFolder({ 'real/a.env': encode('# café\r\nK=old\r\n') });
    chmodSync(join(folder.cwd, 'real/a.env'), 0o640);
    symlinkSync('real/a.env', join(folder.cwd, '.env'));
    folder.run('set --key-env K .env K', 'new');
    const [token] = folder.read('.env', 'latin1').replaceAll('\0', '').match(JWE);
    expect(folder.read('real/a.env', null)).toEqual(encode(`# café\r\nK=${token}\r\n`));
    expect([
      lstatSync(join(folder.cwd, '.env')).isSymbolicLink(),
      statSync(join(folder.cwd, '.env')).mode & 0o777,
    ]).toEqual([true, 0o640]);
    expect(folder.run('decrypt --key-env K .env').bytes).toEqual(encode('# café\r\nK=new\r\n'));
  });

  test('refuses a file with another hard link', () => {
    const folder = inFolder({ '.env': 'K=1' });
    linkSync(join(folder.cwd, '.env'), join(folder.cwd, 'twin'));
    expect([folder.run('set --key-env K .env K', 'x').stderr, folder.read('.env')]).toEqual([
      expect.stringContaining('hard link'),
      'K=1',
    ]);
  });

  test("follows Ansible's configuration, in a value and in a whole vault", () => {
    const folder = inFolder({
      ...ANSIBLE,
      'group_vars/all': 'a: 1\n',
      'group_vars/db': `${sealed('ansible-vault', 'a: 1\n')}\n`,
    });
    for (const name of ['group_vars/all', 'group_vars/db']) folder.run(`set ${name} k`, 'tu{{lip');
    expect(opened(folder.read('group_vars/all').replace('a: 1\n', ''))).toBe('tu{{lip');
    expect(opened(folder.read('group_vars/db'))).toMatch(/^a: 1\nk: !unsafe "?tu\{\{lip"?\n$/);
    expect(folder.run('get group_vars/db k').stdout).toBe('tu{{lip');
  });

  test("runs Ansible's script only after a yes", () => {
    const folder = inFolder({
      ...ANSIBLE,
      pw: `#!/bin/sh\necho ${PASSPHRASE}\n`,
      'a.yml': `k: !vault |\n${VAULT.replace(/^/gm, '  ')}\n`,
    });
    chmodSync(join(folder.cwd, 'pw'), 0o755);
    expect(folder.run('get a.yml k').stderr).toMatch(/not run unasked.*--yes/);
    expect(folder.run('get --yes a.yml k').stdout).toBe('tulip');
  });
});

test.each([
  [
    'a.yml',
    `a: ${TULIP} # note\nb: !vault |\n${sealed('ansible-vault', 'no', JWK).replace(/^/gm, '  ')}\n`,
    'a: "tu\\"lip\\n" # note\nb: "no"\n',
  ],
  ['plain.yml', 'a: 1\n', 'a: 1\n'],
  ['whole', `${sealed('ansible-vault', 'a: 1\r\nb', JWK)}\n`, 'a: 1\r\nb'],
])('decrypt %s prints it opened, and leaves it alone', (name, text, expected) => {
  const folder = inFolder({ [name]: text });
  expect([folder.run(`decrypt --key-env K ${name}`).stdout, folder.read(name)]).toEqual([expected, text]);
});

describe('reencrypt', () => {
  const FILES = {
    'a.env': `# one\nK=${TULIP}\n`,
    'b.json': `{"k": "${TULIP}", "pad": "${'x'.repeat(3000)}"}`,
  };
  const ARGS = 'reencrypt --key-env K --new-key-env OTHER a.env b.json';

  /** Which key each file is whole under. */
  const statesIn = (folder) =>
    Promise.all(
      Object.entries(FILES).map(async ([name, text]) => {
        const now = folder.read(name);
        expect(now.replace(JWE, '')).toBe(text.replace(JWE, ''));
        return now === text ? 'old' : (await openWithJose(now.match(JWE)[0], OTHER)) === 'tu"lip\n' && 'new';
      }),
    );

  test('moves every file to the new key', async () => {
    const folder = inFolder(FILES);
    expect([folder.run(ARGS).status, await statesIn(folder)]).toEqual([0, ['new', 'new']]);
  });

  test("moves Ansible's vaults to another format", async () => {
    const folder = inFolder({ ...ANSIBLE, 'a.yml': `k: !vault |\n${VAULT.replace(/^/gm, '  ')}\n` });
    expect(folder.run('reencrypt -f jwe --new-key-env K a.yml').stderr).toContain(
      'Ansible opens only vaults',
    );
    expect(await openWithJose(/^k: (\S+)\n$/.exec(folder.read('a.yml'))[1])).toBe('tulip');
  });

  test.each([ARGS, 'set --key-env K b.json k'])(
    'with no room on the disk, "%s" leaves every file as it was',
    async (args) => {
      const folder = inFolder(FILES);
      // Files may have 1 KiB, which is enough for the first.
      const { status, stderr } = run(
        'sh',
        ['-c', `ulimit -f 2; exec "$0" "$1" ${args}`, process.execPath, CLI],
        { cwd: folder.cwd, env, input: 'x' },
      );
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^hashlens: b\.json: /)]);
      expect([await statesIn(folder), readdirSync(folder.cwd)]).toEqual([['old', 'old'], Object.keys(FILES)]);
    },
  );

  const interrupted = (how, step) => ({
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, '../support/interrupt-writes.cjs'))}`,
    INTERRUPT: `${how} ${step}`,
  });

  test.each([
    ['kill', ['old old', 'new old', 'new new']],
    ['fail', ['old old', 'new new']],
  ])('after a %s at any step of writing, each file is whole', async (how, possible) => {
    const seen = new Set();
    for (let step = 1, status; status !== 0; step++) {
      const folder = inFolder(FILES);
      ({ status } = folder.run(ARGS, '', interrupted(how, step)));
      seen.add((await statesIn(folder)).join(' '));
    }
    expect([...seen]).toEqual(possible);
  });
});
