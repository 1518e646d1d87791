// htpasswd, mkpasswd and passlib check the hashes that Hashlens makes, and make some for it to check.
import { expect, test } from 'vitest';
import { verifyPassword } from '../../shared/passwords/verify.ts';
import { folderWith, hashlens, outputOf, run } from '../support/cli.js';

const PASSWORD = "tü'lip $9";
const python = (code, input) =>
  outputOf('/usr/bin/python3', ['-c', `import json, sys; from passlib import hash; ${code}`], {
    input: JSON.stringify(input),
  });

test.each([
  ['bcrypt', 'bcrypt', true],
  ['argon2id', 'argon2', false],
  ['sha512-crypt', 'sha512_crypt', true],
  ['apr1', 'apr_md5_crypt', true],
])('a new %s hash takes only its password', (scheme, handler, isForApache) => {
  const made = hashlens(`hash-password --scheme ${scheme} --key-env P`, { env: { P: PASSWORD } }).stdout;
  const tries = [PASSWORD, `${PASSWORD}!`];
  const code = `made, tries = json.load(sys.stdin); print(json.dumps([hash.${handler}.verify(each, made) for each in tries]))`;
  expect(JSON.parse(python(code, [made.trim(), tries]))).toEqual([true, false]);
  const cwd = folderWith({ users: `bob:${made}` });
  if (isForApache)
    expect(tries.map((input) => run('htpasswd', ['-vi', 'users', 'bob'], { cwd, input }).status)).toEqual([
      0, 3,
    ]);
});

// The schemes treat a password by the bits of its length, and in blocks of their digest's size.
const PASSWORDS = [1, 2, 7, 15, 16, 17, 31, 32, 33, 63, 64, 65, 130].map((length) =>
  'aé$ Z9'.repeat(30).slice(0, length),
);

const byMkpasswd = (method) => () =>
  PASSWORDS.map((input) => outputOf('mkpasswd', ['-s', '-m', method], { input }));
const byPasslib = (handler) => () =>
  JSON.parse(
    python(`print(json.dumps([hash.${handler}.hash(each) for each in json.load(sys.stdin)]))`, PASSWORDS),
  );

test.each([
  ...['md5crypt', 'sha256crypt', 'sha512crypt'].map((method) => [method, byMkpasswd(method)]),
  ...['apr_md5_crypt', 'phpass.using(rounds=9)', 'atlassian_pbkdf2_sha1'].map((handler) => [
    handler,
    byPasslib(handler),
  ]),
])('%s is verified at every length of password', async (_, make) => {
  for (const [index, token] of make().entries()) {
    const verify = async (password) => (await verifyPassword({ token, password: Buffer.from(password) })).ok;
    expect([await verify(PASSWORDS[index]), await verify(`${PASSWORDS[index]}!`)], token).toEqual([
      true,
      false,
    ]);
  }
});
