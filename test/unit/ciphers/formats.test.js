import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decrypt, decryptText } from '../../../shared/ciphers/decrypt.ts';
import { encrypt } from '../../../shared/ciphers/encrypt.ts';
import { ciphertextAt, ciphertextsIn } from '../../../shared/ciphers/find.ts';
import { CIPHER_FORMATS, findFormat } from '../../../shared/ciphers/formats.ts';
import { slice } from '../../../shared/text/span.ts';
import { hex, holds, keyOf, unhex, valueOf, vectors } from '../../support/values.js';

const KEY = keyOf('0123456789abcdef', 'raw', 'right');
const seal = (id, plaintext, key = KEY, options = {}) =>
  encrypt(valueOf(findFormat(id)), Buffer.from(plaintext), key, { timestamp: 1n, ...options });

describe('what other tools wrote', () => {
  test.each(vectors('ciphertexts'))('$format, $variant', ({ format, key, plaintext, ciphertext }) => {
    const opened = valueOf(decryptText(ciphertext, [keyOf('another'), keyOf(key)]));
    expect(opened).toMatchObject({ text: plaintext, format, certain: true });
  });

  test.each(vectors('ciphertexts'))(
    '$format, $variant is found from each of its characters',
    ({ ciphertext }) => {
      const token = ciphertext.trim().replaceAll('\n', '\r\n  ');
      const text = `key: |\r\n  ${token}\r\nnext: 1\r\n`;
      for (let offset = 10; offset <= 10 + token.length; offset += 7)
        expect(slice(text, ciphertextAt(text, offset))).toBe(token);
    },
  );

  const { plaintext: text, cases } = vectors('cipher-variants');
  test.each(cases)('$format, $variant is told by what decrypts', ({ format, variant, key, ciphertext }) => {
    const opened = valueOf(decryptText(ciphertext, [keyOf(key)]));
    expect(opened).toMatchObject({ text, format, variant, certain: true });
  });

  test.each(['jasypt', 'openssl'])('when no %s variant fits, the settings are suspected too', (id) => {
    const { ciphertext } = cases.find(({ format }) => format === id);
    expect(decryptText(ciphertext, [keyOf('another')]).error.message).toMatch(
      /may also be the settings.*--variant/,
    );
  });

  test.each(vectors('aes'))("gust's $mode in $encoding", ({ mode, key, ciphertext, plaintextHex }) => {
    expect(hex(valueOf(decrypt(ciphertext, [keyOf(key)], `aes-${mode}`)).plaintext)).toBe(plaintextHex);
  });

  test.each(vectors('aes').filter(({ mode }) => mode === 'ecb'))(
    'ECB is written as gust writes it',
    (vector) => {
      expect(valueOf(seal('aes-ecb', unhex(vector.plaintextHex), keyOf(vector.key), vector))).toBe(
        vector.ciphertext,
      );
    },
  );

  test.each(vectors('time-hash'))("goth-util's $kind token at $timestamp", ({ token, key, dataHex }) => {
    expect(hex(valueOf(decrypt(token, key ? [keyOf(key)] : [])).plaintext)).toBe(dataHex);
  });

  test.each(vectors('standards').aes)('$source', ({ mode, keyHex, ciphertextHex, plaintextHex }) => {
    expect(hex(valueOf(decrypt(ciphertextHex, [keyOf(keyHex, 'hex')], `aes-${mode}`)).plaintext)).toBe(
      plaintextHex,
    );
  });
});

const VARIANTS = {
  jasypt: ['PBEWITHHMACSHA512ANDAES_256', 'PBEWithMD5AndDES', 'PBEWITHSHA256AND128BITAES-CBC-BC+random-iv'],
  openssl: ['pbkdf2', 'sha256', 'md5', 'des3+sha1', 'aes-128-ctr+pbkdf2+sha512'],
};

// age seals to recipients, and has tests of its own.
describe.each(CIPHER_FORMATS.filter(({ id }) => id !== 'age'))('$id', (format) => {
  test.each(VARIANTS[format.id] ?? [undefined])('round-trips any bytes (%s)', (variant) => {
    // Each variant is tried in turn, and the vectors have the usual rounds.
    const key = format.variants ? { ...KEY, rounds: 2 } : KEY;
    holds(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 200 }), (plaintext) => {
        const ciphertext = valueOf(seal(format.id, plaintext, key, { variant }));
        const attempts = valueOf(valueOf(format.parse(ciphertext)).open({ ...key, variant }));
        expect(attempts.map((attempt) => hex(attempt.plaintext))).toContain(hex(plaintext));
        if (format.pattern)
          expect(ciphertextsIn(`"${ciphertext}"`)).toMatchObject([{ start: 1, end: ciphertext.length + 1 }]);
      }),
      // The variants share all but their derivation, and a result that is not text makes OpenSSL try every one.
      format.id === 'openssl' ? 4 : 15,
    );
  });

  test('gives no text for a wrong key', () => {
    const ciphertext = valueOf(seal(format.id, 'a secret of some length'));
    // Valid padding alone would let one in 256 through, and some formats try dozens of variants for each key.
    for (
      let index = 0;
      index < ({ jasypt: 100, openssl: 20 }[format.id] ?? (format.authenticated ? 5 : 600));
      index++
    ) {
      const wrong = { ...keyOf(String(index).padStart(16), 'raw'), rounds: 1 };
      expect(decryptText(ciphertext, [wrong], format.id).error.code).toBe('wrong-key');
    }
  });
});

test('a bare AES ciphertext tells its mode by what decrypts', () => {
  for (const id of ['aes-ecb', 'aes-cbc', 'aes-ctr']) {
    const text = 'sixteen byte blk'.repeat(2);
    expect(valueOf(decryptText(valueOf(seal(id, text)), [KEY]))).toMatchObject({ text, format: id });
  }
});

test('a short CTR result is not called certain', () => {
  expect(valueOf(decryptText(valueOf(seal('aes-ctr', 'ab')), [KEY], 'aes-ctr')).certain).toBe(false);
});

test.each([
  ['aes-cbc', 'short', {}, 'this one has 5 bytes'],
  ['jasypt', 'pässword', {}, 'printable ASCII'],
  ['ansible-vault', 'x', { vaultId: 'a;b' }, 'cannot be a vault id'],
  ['jwe', 'x', { encoding: 'hex' }, 'no encoding "hex"'],
])('%s refuses to encrypt with %s %j', (id, key, options, message) => {
  expect(seal(id, 'x', keyOf(key), options).error.message).toContain(message);
});

test.each([
  ['ENC(AAAA)', 'malformed'],
  ['U2FsdGVkX1+IlXzWJWu46A==', 'malformed'],
  ['$ANSIBLE_VAULT;1.1;AES256\n3132', 'malformed'],
  ['$ANSIBLE_VAULT;1.0;AES\n3132', 'unsupported'],
  ['just words!', 'not-found'],
])('%j is %s', (text, code) => expect(decrypt(text, [KEY]).error.code).toBe(code));
