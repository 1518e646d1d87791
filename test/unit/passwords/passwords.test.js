import { describe, expect, test } from 'vitest';
import { findScheme, hashPassword } from '../../../shared/passwords/make.ts';
import { verifyPassword } from '../../../shared/passwords/verify.ts';
import { readingAt, shown } from '../../support/tokens.js';
import { vectors } from '../../support/values.js';

const ONLY_RECOGNISED = /^\$[7y]\$/;
const HASHES = [
  ...vectors('password-hashes').map((each) => ({ ...each, verifiable: !ONLY_RECOGNISED.test(each.hash) })),
  ...vectors('password-hash-variants'),
];
const hashOf = (scheme) => HASHES.find((each) => each.scheme === scheme).hash;
const verify = (token, password) => verifyPassword({ token, password: Buffer.from(password) });

describe.each(HASHES)('$hash', ({ scheme, hash, password, verifiable }) => {
  test.each(['‸%', 'root:‸%:19000:0:99999', 'password = "‸%"', "('bob', '‸%'),"])(
    'is read in %s',
    (frame) => {
      const fixture = frame.replace('%', () => hash);
      expect(readingAt(fixture)).toMatchObject({ kind: 'password-hash', fields: { scheme, verifiable } });
    },
  );

  test(verifiable ? 'accepts only its password' : 'is refused by name', async () => {
    const [right, wrong] = [await verify(hash, password), await verify(hash, `x!${password}`)];
    const name = shown(readingAt(hash)).split(' password hash')[0];
    if (verifiable) expect([right.ok, wrong.error?.code]).toEqual([true, 'mismatch']);
    else expect(right.error).toEqual({ code: 'unsupported', message: expect.stringContaining(name) });
  });
});

test('ASP.NET Identity v2 has no mark, so a hover needs its name', async () => {
  // Made with Python's hashlib.
  const hash = 'ALyQlXHQYOF8raqZn3MEAEP1srTx1TwXuER980FtO01ppeu/dgE9ajj0u6AxHPWNkQ==';
  expect(readingAt(`"PasswordHash": "‸${hash}"`).fields.scheme).toBe('aspnet-identity-v2');
  expect(readingAt(`"data": "‸${hash}"`).kind).toBe('encoded');
  expect((await verify(hash, 'tülip 9$')).ok).toBe(true);
});

test.each([
  ['bcrypt', 'é'.repeat(37), 'this password has 74'],
  ['argon2id', 'a'.repeat(4097), 'limit of 4 KiB'],
  ['apr1', '', 'empty'],
  ['sha512-crypt', 'tulip\n', 'line break'],
])('%s makes no hash that could not be logged in with, case %#', async (id, password, cause) => {
  expect((await hashPassword(findScheme(id).value, Buffer.from(password))).error.message).toContain(cause);
});

test.each([
  [hashOf('bcrypt'), { cost: 5, salt: '8YvvoGyY3Vw5va3k0q/Jz.', costTooLow: true }],
  [hashOf('bcrypt').replace('$05$', '$10$'), { cost: 10, costTooLow: false }],
  [hashOf('bcrypt').replaceAll('$', '$$$$'), { scheme: 'bcrypt', cost: 5 }],
  [hashOf('argon2id'), { m: 4096, t: 3, p: 1, costTooLow: true }],
  [hashOf('argon2id').replace('m=4096', 'm=12288'), { costTooLow: false }],
  [hashOf('sha512-crypt'), { rounds: 5000, salt: 'A7KxlCv9wqNyqZwm', costTooLow: true }],
  // libxcrypt's default costs, by crypt(5) and its sources.
  [hashOf('yescrypt'), { N: 4096, r: 32, costTooLow: false }],
  [hashOf('scrypt'), { N: 16384, r: 32, p: 1 }],
  [hashOf('phpass'), { rounds: 1024, costTooLow: true }],
  [hashOf('django-pbkdf2').replace('29000', '600000'), { rounds: 600000, costTooLow: false }],
])('the cost of %s', (hash, fields) => {
  expect(readingAt(hash).fields).toMatchObject(fields);
});

test.each([
  hashOf('bcrypt').replace('$05$', '$31$'),
  hashOf('argon2id').replace('m=4096', 'm=4294967295'),
  hashOf('argon2id').replace('t=3', 't=4000000000'),
  hashOf('pbkdf2').replace('29000', '2000000000'),
  hashOf('sha512-crypt').replace('$6$', '$6$rounds=999999999$$'),
  hashOf('phpass').replace('$P$8', '$P$S'),
  '$scrypt$ln=40,r=8,p=1$c2FsdA$AAAAAAAAAAAAAAAAAAAAAA',
  '$scrypt$ln=1,r=8,p=900000000$c2FsdA$AAAAAAAAAAAAAAAAAAAAAA',
])('the cost of %s is refused before any work', async (hash) => {
  expect((await verify(hash, 'x')).error.code).toBe('too-large');
});

test.each(['$scrypt$n=3,r=8,p=1$c2FsdA$AAAAAAAAAAAAAAAAAAAAAA', hashOf('pbkdf2').replace('29000', '0')])(
  '%s has impossible parameters',
  async (hash) => expect((await verify(hash, 'x')).error.code).toBe('malformed'),
);
