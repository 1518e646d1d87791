import { expect, test } from 'vitest';
import * as library from '../../shared/index.ts';
import { hex, unhex, valueOf, vectors } from '../support/values.js';

const {
  createHasher,
  decrypt,
  encrypt,
  hash,
  inspect,
  makeImprint,
  makeTimeHash,
  readImprint,
  readTimeHash,
  structHash,
} = library;

// From RFC 1321, RFC 2202 and FIPS 180.
const MD5_OF_ABC = '900150983cd24fb0d6963f7d28e17f72';
const SHA256_OF_ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';

test('hashes, at once or in pieces', async () => {
  expect(valueOf(await hash('abc'))).toBe(SHA256_OF_ABC);
  expect(valueOf(await hash('what do ya want for nothing?', 'MD5', { key: 'Jefe' }))).toBe(
    '750c783e6ab0b503eaa86e310a5db738',
  );
  const hasher = valueOf(await createHasher('md5'));
  expect([hasher.update('a').update(Buffer.from('bc')).digest(), hasher.update('abc').digest()]).toEqual([
    MD5_OF_ABC,
    MD5_OF_ABC,
  ]);
});

test.each(vectors('time-hash'))(
  "reads goth-util's $kind token at $timestamp, and makes its like",
  ({ token, key, dataHex, timestamp }) => {
    const made = valueOf(makeTimeHash(unhex(dataHex), { timestamp: BigInt(timestamp), key }));
    for (const each of [token, made]) {
      const read = valueOf(readTimeHash(each, { key }));
      expect([hex(read.data), read.timestamp]).toEqual([dataHex, BigInt(timestamp)]);
    }
  },
);

test.each(vectors('imprints'))("reads goksi's imprint $text in each form", ({ imprintHex, text }) => {
  const expected = { id: parseInt(imprintHex.slice(0, 2), 16), digest: imprintHex.slice(2) };
  for (const form of [imprintHex, unhex(imprintHex), unhex(imprintHex).toString('base64'), text])
    expect(valueOf(readImprint(form))).toMatchObject(expected);
});

test('makes an imprint, which inspect knows', async () => {
  expect(valueOf(await makeImprint('abc'))).toBe(`01${SHA256_OF_ABC}`);
  expect(valueOf(await inspect(`01${SHA256_OF_ABC}`))[0]).toMatchObject({
    kind: 'imprint',
    fields: { algorithm: 'sha256' },
  });
});

test.each(vectors('ciphertexts'))('opens $format, $variant', ({ format, key, plaintext, ciphertext }) => {
  expect(valueOf(decrypt(ciphertext, key))).toMatchObject({ text: plaintext, format, certain: true });
});

test('gives bytes that are not text only under a MAC, or on request', () => {
  const [key, data] = [library.generateKey(), Buffer.from([0xff, 0])];
  expect(valueOf(decrypt(valueOf(encrypt(data, key)), [library.generateKey(), key]))).toEqual({
    data,
    format: 'jwe',
    certain: true,
  });
  const bare = valueOf(encrypt(data, key, { format: 'aes-cbc' }));
  expect([
    decrypt(bare, key, { format: 'aes-cbc' }).error.code,
    decrypt(bare, key, { format: 'aes-cbc', binary: true }).value.data,
  ]).toEqual(['wrong-key', data]);
});

test("gives structhash's hash", async () => {
  const { goTypes, cases } = vectors('struct-hash-typed');
  for (const { json, type, version, hash: expected } of cases)
    expect(valueOf(await structHash(json, { version, go: { source: goTypes, typeName: type } }))).toBe(
      expected,
    );
});

test.each([
  [() => hash('a', 'sha7'), 'usage'],
  [() => hash(12), 'usage'],
  [() => hash('\ud800'), 'not-text'],
  [() => makeTimeHash('a', { timestamp: 1.5 }), 'usage'],
  [() => readTimeHash('words'), 'malformed'],
  [() => readImprint('01ab'), 'malformed'],
  [() => encrypt('a', undefined), 'no-key'],
  [() => encrypt('a', 'k', { format: 'openssl', rounds: 0 }), 'usage'],
  [() => decrypt(vectors('ciphertexts')[0].ciphertext, 'wrong'), 'wrong-key'],
  [() => structHash({ a: 1 }), 'usage'],
  [() => structHash('{'), 'malformed'],
])('%s is a failure, not an exception', async (call, code) => expect((await call()).error.code).toBe(code));
