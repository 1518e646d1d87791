import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ansibleVault } from '../../../shared/ciphers/formats/ansible-vault.ts';
import { decrypt } from '../../../shared/ciphers/decrypt.ts';
import { encrypt } from '../../../shared/ciphers/encrypt.ts';
import { jwe } from '../../../shared/ciphers/formats/jwe.ts';
import { generateKey } from '../../../shared/ciphers/parts/key.ts';
import { damaged } from '../../support/mutations.js';
import { holds, keyOf, valueOf, vectors } from '../../support/values.js';

const KEY = keyOf(generateKey());
const sealed = (format) => valueOf(encrypt(format, Buffer.from('secret'), KEY, { timestamp: 1n }));

/** A vault's header has no MAC over it, and its body is hex within hex, which white space and case do not change. */
const vaultContent = (text) =>
  Buffer.from(
    text
      .replace(/\\[rn]/g, '\n')
      .trim()
      .split(/\s+/)
      .slice(1)
      .join(''),
    'hex',
  )
    .toString('latin1')
    .toLowerCase();

test.each([
  [jwe, (text) => text.trim(), 3000],
  [ansibleVault, vaultContent, 1000],
])('no damaged $name decrypts', (format, contentOf, runs) => {
  const token = sealed(format);
  expect(decrypt(token, [KEY]).ok).toBe(true);
  holds(
    fc.property(damaged([token], 2), (text) => {
      fc.pre(contentOf(text) !== contentOf(token));
      expect(decrypt(text, [KEY], format.id).ok).toBe(false);
    }),
    runs,
  );
});

test.each([
  [jwe, 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'],
  [ansibleVault, '036'],
])('no $name with one character changed decrypts', (format, alphabet) => {
  const token = sealed(format);
  const opened = [];
  for (let at = token.indexOf('\n') + 1; at < token.length; at++) {
    for (const char of [...alphabet].filter((each) => each !== token[at])) {
      if (decrypt(token.slice(0, at) + char + token.slice(at + 1), [KEY]).ok) opened.push([at, char]);
    }
  }
  expect(opened).toEqual([]);
});

test("no other library's JWE decrypts with a part changed", () => {
  for (const { ciphertext, key } of vectors('ciphertexts').filter(({ format }) => format === 'jwe')) {
    const parts = ciphertext.split('.');
    const keys = [keyOf(typeof key === 'string' ? key : JSON.stringify(key))];
    expect(decrypt(ciphertext, keys).ok).toBe(true);
    for (const [index, part] of parts.entries()) {
      const longer = Buffer.concat([Buffer.from(part, 'base64url'), Buffer.from(' ')]);
      for (const bytes of [longer, longer.subarray(0, -2)].filter(
        (each) => each.toString('base64url') !== part,
      )) {
        expect(decrypt(parts.with(index, bytes.toString('base64url')).join('.'), keys).ok).toBe(false);
      }
    }
  }
});
