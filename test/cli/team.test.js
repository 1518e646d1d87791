import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sopsKeysFile } from '../../server/keys/identities.ts';
import { folderWith, hashlens } from '../support/cli.js';
import { identitiesOf, IDENTITY, RECIPIENT, vectorNamed } from '../support/team.js';

const NESTED = vectorNamed('sops-yaml-nested');
const USER = /user: (.*)/.exec(NESTED.plain)[1];

function inFolder(files, more = {}) {
  const cwd = folderWith(files);
  return Object.assign(
    (args, input) => hashlens(args, { cwd, input, env: { HOME: cwd, XDG_CONFIG_HOME: '', ...more } }),
    { read: (name) => readFileSync(join(cwd, name), 'utf8') },
  );
}

test.each([
  ['SOPS_AGE_KEY', {}, { SOPS_AGE_KEY: IDENTITY }],
  [
    'SOPS_AGE_KEY_FILE, in UTF-16',
    { key: Buffer.from(`\ufeff# mine\r\n${IDENTITY}\r\n`, 'utf16le') },
    { SOPS_AGE_KEY_FILE: 'key' },
  ],
  ['SOPS_AGE_KEY_CMD', { 'my key': IDENTITY }, { SOPS_AGE_KEY_CMD: "cat 'my key'" }],
])('an identity is found in %s', (_, files, env) =>
  expect(inFolder({ ...files, 'a.yaml': NESTED.encrypted }, env)('get a.yaml db.user').stdout).toBe(USER),
);

test("sops's own key file is where each system has it", () => {
  expect(sopsKeysFile('darwin', {})).toMatch(/\/Library\/Application Support\/sops\/age\/keys\.txt$/);
  expect([
    sopsKeysFile('linux', { XDG_CONFIG_HOME: '/x' }),
    sopsKeysFile('win32', { APPDATA: '/a', XDG_CONFIG_HOME: '/x' }),
  ]).toEqual(['/x/sops/age/keys.txt', '/a/sops/age/keys.txt']);
});

test('a file is known by its content, under any name, and opens with a key of ~/.ssh', () => {
  const vector = vectorNamed('sops-yaml-ssh');
  expect(
    inFolder({ tmp123: vector.encrypted, '.ssh/id_ed25519': identitiesOf(vector)[0] })('decrypt tmp123')
      .stdout,
  ).toBe(vector.plain);
});

test('with no key, the message names those that would do', () =>
  expect(inFolder({ 'a.yaml': NESTED.encrypted })('decrypt a.yaml')).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining(RECIPIENT),
  }));

test('a failed MAC exits with 1, prints nothing, and is mended only on a yes', () => {
  const run = inFolder({ 'a.yaml': vectorNamed('sops-bad-mac').encrypted }, { SOPS_AGE_KEY: IDENTITY });
  expect(run('decrypt a.yaml')).toMatchObject({ status: 1, stdout: '' });
  expect(run('lint a.yaml')).toMatchObject({ status: 1, stdout: expect.stringContaining('[sops-mac]') });
  expect(run('update-mac a.yaml').stderr).toMatch(/vouches.*--yes/);
  expect([run('update-mac --yes a.yaml').status, run('decrypt a.yaml').status]).toEqual([0, 0]);
});

test('run passes values on unexpanded, and keeps the private key back', () => {
  const { encrypted, privateKey } = vectorNamed('dotenvx-expansion');
  const { stdout } = inFolder(
    { '.env': encrypted },
    { DOTENV_PRIVATE_KEY: privateKey },
  )(['run', '--', 'sh', '-c', 'echo "$B $P $DOTENV_PRIVATE_KEY."']);
  expect(stdout).toBe('${A}-two pa$sword .\n');
});

test('a .env file that sops took as binary still has variables', () => {
  const run = inFolder({ '.env.production': 'A=one\n' }, { SOPS_AGE_KEY: IDENTITY });
  expect([
    run('encrypt -f sops --in-place .env.production').status,
    run('set .env.production B', 'two').status,
  ]).toEqual([0, 0]);
  expect(Object.keys(JSON.parse(run.read('.env.production')))).toEqual(['data', 'sops']);
  expect(run(['run', '--env-file', '.env.production', '--', 'sh', '-c', 'echo $A $B']).stdout).toBe(
    'one two\n',
  );
});
