import { expect, test } from 'vitest';
import { generateKey, parseKey, parseKeyFile } from '../../../shared/ciphers/parts/key.ts';
import { hex, valueOf } from '../../support/values.js';

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.each([
  ['as it is', Buffer.from('pä ss')],
  ['with a final LF', Buffer.from('pä ss\n')],
  ['with CRLF and blank lines', Buffer.from('\r\npä ss\r\n\r\n')],
  ['with a BOM', Buffer.from('\ufeffpä ss\n')],
  ['in UTF-16LE', utf16('pä ss\r\n')],
  ['in UTF-16BE', utf16('pä ss\r\n').swap16()],
])('a passphrase file %s', (_, saved) => {
  expect(Buffer.from(valueOf(parseKeyFile('k', saved)).bytes).toString()).toBe('pä ss');
});

test('a JWK may be laid out over lines', () => {
  const jwk = JSON.parse(generateKey());
  const key = valueOf(parseKeyFile('k', utf16(JSON.stringify(jwk, null, 2).replaceAll('\n', '\r\n'))));
  expect([key.kind, key.id, Buffer.from(key.bytes).toString('base64url')]).toEqual([
    'random',
    jwk.kid,
    jwk.k,
  ]);
  expect(key.bytes).toHaveLength(32);
});

test.each([
  ['hex', '0x00 FF\n'],
  ['base64', 'AP8='],
])('a key in %s', (encoding, text) => expect(hex(valueOf(parseKey('k', text, encoding)).bytes)).toBe('00ff'));

test.each([
  ['', 'utf8', 'empty'],
  ['{"kty":"oct","k":"SECRET', 'utf8', 'not valid JSON'],
  ['{"kty":"RSA","n":"SECRET"}', 'utf8', 'symmetric'],
  ['SECRET', 'hex', 'not valid hex'],
])('%j as %s is refused without being repeated', (text, encoding, cause) => {
  const { message } = parseKey('k', text, encoding).error;
  expect(message).toContain(cause);
  expect(message).not.toContain('SECRET');
});

test('a file in a code page is not guessed at', () => {
  expect(parseKeyFile('k', Buffer.from('pä', 'latin1')).error.message).toContain('Save it as UTF-8');
});
