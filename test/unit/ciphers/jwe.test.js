import { randomBytes } from 'node:crypto';
import { compactDecrypt, CompactEncrypt, decodeProtectedHeader } from 'jose';
import { describe, expect, test } from 'vitest';
import { decrypt, decryptText } from '../../../shared/ciphers/decrypt.ts';
import { encrypt } from '../../../shared/ciphers/encrypt.ts';
import { CONTENT_CIPHERS } from '../../../shared/ciphers/formats/jwe-content.ts';
import { jwe } from '../../../shared/ciphers/formats/jwe.ts';
import { generateKey } from '../../../shared/ciphers/parts/key.ts';
import { hex, keyOf, valueOf, vectors } from '../../support/values.js';

const seal = (text, key) => valueOf(encrypt(jwe, Buffer.from(text), key, { timestamp: 1n }));
const byJose = (header, key) =>
  new CompactEncrypt(Buffer.from('välue')).setProtectedHeader(header).encrypt(key);
const withHeader = (token, changes) =>
  token.replace(
    /^[^.]+/,
    Buffer.from(JSON.stringify({ ...decodeProtectedHeader(token), ...changes })).toString('base64url'),
  );

describe('jose opens what is written', () => {
  test('with a generated key', async () => {
    const jwk = generateKey();
    const { plaintext, protectedHeader } = await compactDecrypt(seal('välue', keyOf(jwk)), JSON.parse(jwk));
    expect(Buffer.from(plaintext).toString()).toBe('välue');
    expect(protectedHeader).toEqual({ alg: 'dir', enc: 'A256GCM', kid: JSON.parse(jwk).kid });
  });

  test('with a passphrase', async () => {
    const options = { keyManagementAlgorithms: ['PBES2-HS512+A256KW'], maxPBES2Count: 1e6 };
    const { plaintext, protectedHeader } = await compactDecrypt(
      seal('välue', keyOf('pä')),
      Buffer.from('pä'),
      options,
    );
    expect(Buffer.from(plaintext).toString()).toBe('välue');
    expect(protectedHeader).toMatchObject({ enc: 'A256GCM', p2c: 210_000 });
  });
});

describe.each([...CONTENT_CIPHERS])('what jose wrote with %s', (enc, { keySize }) => {
  test.each([
    ['dir', keySize],
    ['A128KW', 16],
    ['A256KW', 32],
    ['PBES2-HS256+A128KW', 9],
    ['PBES2-HS384+A192KW', 9],
    ['PBES2-HS512+A256KW', 9],
  ])('and %s', async (alg, size) => {
    const key = randomBytes(size);
    expect(valueOf(decryptText(await byJose({ alg, enc }, key), [keyOf(hex(key), 'hex')])).text).toBe(
      'välue',
    );
  });
});

test.each(vectors('standards').jwe)('$source', ({ token, k, plaintext }) => {
  expect(valueOf(decryptText(token, [keyOf(k, 'base64')])).text).toBe(plaintext);
});

test('a wrong key is told which key was used', () => {
  const jwk = generateKey();
  expect(decrypt(seal('x', keyOf(jwk)), [keyOf(generateKey())]).error.message).toContain(JSON.parse(jwk).kid);
});

test.each([
  [{ p2c: 2 ** 31 }, 'too-large'],
  [{ p2c: -1 }, 'malformed'],
  [{ alg: 'RSA-OAEP' }, 'unsupported'],
  [{ crit: ['x'] }, 'unsupported'],
  [{ enc: 'none' }, 'unsupported'],
])('the header %j is refused before any key is tried', async (changes, code) => {
  const token = await byJose({ alg: 'PBES2-HS256+A128KW', enc: 'A128GCM' }, Buffer.from('p'));
  expect(jwe.parse(withHeader(token, changes)).error.code).toBe(code);
});

test('binary data is not passed off as text', () => {
  const key = keyOf(generateKey());
  expect(decryptText(seal([0xff, 0], key), [key]).error.code).toBe('not-text');
});
