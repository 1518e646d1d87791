import { describe, expect, test } from 'vitest';
import { folderWith, hashlens } from '../support/cli.js';
import { vectors } from '../support/values.js';

const MD5 = '900150983cd24fb0d6963f7d28e17f72';
const [BCRYPT, , SHA512_CRYPT] = vectors('password-hashes');
const [, RSA] = vectors('jwts');
const inspected = (...args) => JSON.parse(hashlens(['inspect', '--json', ...args]).stdout);

describe('inspect', () => {
  test.each([
    [[BCRYPT.hash], 'password-hash', { scheme: 'bcrypt' }],
    [[`md4 = ${MD5}`], 'digest', { algorithm: 'md4', certainty: 'context' }],
    [[`"abc" ${MD5}`], 'digest', { algorithm: 'md5', certainty: 'proven', preimage: 'abc' }],
    [['--file-name', 'a.md4', MD5], 'digest', { algorithm: 'md4' }],
    [[RSA.token], 'jwt', { signature: 'not checked' }],
  ])('%j', (args, kind, fields) => {
    expect(inspected(...args)[0]).toMatchObject({ kind, fields });
  });

  test('checks the signature of a JWT with a key file', () => {
    const key = `${folderWith({ key: RSA.keys[0].replaceAll('\n', '\r\n') })}/key`;
    expect(inspected('--key-file', key, RSA.token)[0].fields.signature).toBe('verified');
    expect(hashlens(['inspect', '--key-file', key, `${RSA.token.slice(0, -8)}AAAAAAAA`]).status).toBe(1);
  });
});

test.each([
  [BCRYPT.hash, BCRYPT.password, 0, /matches/],
  [`user:${BCRYPT.hash}`, BCRYPT.password, 0, /matches/],
  [BCRYPT.hash, 'wrong', 1, /does not match/],
  [SHA512_CRYPT.hash, SHA512_CRYPT.password, 0, /matches this SHA-512-crypt/],
  [
    '$y$j9T$cQQI577ZEWP7emOR9zw4R1$96eI4cvY3Qkx2P0HlGhdU8FJK5tXhN1qqY/K94efRe4',
    'x',
    2,
    /cannot verify yescrypt/,
  ],
  ['hello', 'x', 2, /not a password hash/],
])('verify-password %s with %s', (hash, password, status, said) => {
  const outcome = hashlens(['verify-password', '--key-env', 'P', hash], { env: { P: password } });
  expect([outcome.status, outcome.stdout + outcome.stderr]).toEqual([status, expect.stringMatching(said)]);
});

describe('struct-hash', () => {
  const { cases, goTypes } = vectors('struct-hash-typed');
  const { json, type, version, hash, dump } = cases.at(-1);

  test.each([
    ['UTF-8', (text) => text],
    ['UTF-8 with a BOM and comments', (text) => `\ufeff// saved\r\n${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('reads files in %s', (_, save) => {
    const cwd = folderWith({ 'a.json': save(json), 'a.go': save(goTypes) });
    const args = `struct-hash --at-version ${version} --types a.go --type ${type}`;
    expect(hashlens(`${args} a.json`, { cwd }).stdout).toBe(`${hash}\n`);
    expect(hashlens(`${args} --dump`, { cwd, input: save(json) }).stdout).toBe(dump);
  });

  test('reads YAML, and writes canonical JSON', () => {
    expect(hashlens('struct-hash --yaml --canonical --dump', { input: 'b: 1.0\na: x' }).stdout).toBe(
      '{"a":"x","b":1}',
    );
  });

  test('names the line of a syntax error', () => {
    expect(hashlens('struct-hash', { input: '{\n"a" 1}' })).toMatchObject({
      status: 2,
      stderr: 'hashlens: Standard input: Line 2: This is not valid JSON (colon expected).\n',
    });
  });
});
