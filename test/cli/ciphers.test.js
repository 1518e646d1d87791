import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FORMAT_IDS } from '../../shared/ciphers/formats.ts';
import { folderWith, hashlens } from '../support/cli.js';
import { hex, vectors } from '../support/values.js';

const withKey = (args, input, K) => hashlens(`${args} --key-env K`, { input, env: { K } });
const [VAULT, OPENSSL] = vectors('ciphertexts');

test.each(FORMAT_IDS)('%s keeps exact bytes, with a generated key', (format) => {
  const cwd = folderWith({ key: hashlens(format === 'age' ? 'keygen --age' : 'keygen').stdout });
  const plaintext = Buffer.from('\xff\0\r\n a longer text\n', 'latin1');
  const { stdout: input } = hashlens(`encrypt -f ${format} --key-file key`, { input: plaintext, cwd });
  const { status, bytes } = hashlens(
    `decrypt --binary --key-file key${format.startsWith('aes') ? ` -f ${format}` : ''}`,
    { input, cwd },
  );
  expect([status, hex(bytes)]).toEqual([0, hex(plaintext)]);
});

describe('decrypt', () => {
  test.each([
    ['with CRLF and blank lines', (text) => `\r\n${text.replaceAll('\n', '\r\n')}\r\n`],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as encrypt_string prints it', (text) => `name: !vault |\n${text.replace(/^/gm, '      ')}`],
  ])('reads a vault %s', (_, save) =>
    expect(withKey('decrypt', save(VAULT.ciphertext), VAULT.key).stdout).toBe(VAULT.plaintext),
  );

  test("finds Ansible's password file", () => {
    const cwd = folderWith({ 'ansible.cfg': '[defaults]\nvault_password_file=pw', pw: `${VAULT.key}\n` });
    expect(hashlens('decrypt', { input: VAULT.ciphertext, cwd }).stdout).toBe(VAULT.plaintext);
  });

  test('needs no key for a plain time hash', () => {
    expect(hashlens('decrypt', { input: hashlens('time-hash', { input: 'data\n' }).stdout }).stdout).toBe(
      'data\n',
    );
  });

  test.each([VAULT, OPENSSL])('answers no to a wrong key for $format', ({ ciphertext }) => {
    expect(withKey('decrypt', ciphertext, 'wrong')).toMatchObject({ status: 1, stdout: '' });
  });
});

const storedBy = (version) =>
  JSON.parse(readFileSync(new URL(`../fixtures/stored-by-${version}.json`, import.meta.url), 'utf8'));

describe.each(['0.1.0', '0.2.0'])('what version %s stored', (version) => {
  const { ciphertexts, keys, plaintext } = storedBy(version);
  test.each(ciphertexts)('opens: $options', ({ options, key, ciphertext }) => {
    const format = /-f \S+/.exec(options)[0];
    expect(withKey(`decrypt ${format}`, ciphertext, keys[key]).stdout).toBe(plaintext);
  });
});

test.each(['a.yaml', 'a.json', 'a.env', '.env'])('%s, as version 0.2.0 encrypted it, opens', (name) => {
  const { files, keys } = storedBy('0.2.0');
  const options = { cwd: folderWith(files), env: { SOPS_AGE_KEY: keys.identity } };
  expect(files[name]).not.toContain('välue');
  expect(hashlens(`get ${name} password`, options).stdout).toBe('välue');
});

describe('inspect', () => {
  const inspect = (args, env) => JSON.parse(hashlens(['inspect', '--json', ...args], { env }).stdout);

  test('reads a time hash made at a given time', () => {
    const token = hashlens('time-hash --time 9223372036854775807', { input: 'hi' }).stdout.trim();
    expect(inspect([token])[0]).toMatchObject({
      kind: 'time-hash',
      fields: { timestamp: '9223372036854775807', dataHex: '6869' },
    });
  });

  test.each(['-----BEGIN X-----\n', '--', '-x_'])('takes a text that starts with %j', (start) => {
    expect(inspect([`${start} FHh7hxUawctHCIYFeUYqtvQ0FK6PQ2`, '--file-name', 'a.txt'])[0].kind).toBe(
      'time-hash',
    );
  });

  test('opens an encrypted one with its key', () => {
    const { token, key, dataHex, timestamp } = vectors('time-hash')[3];
    expect(inspect([token])[0].fields).not.toHaveProperty('dataHex');
    expect(inspect(['--key-env', 'K', token], { K: key })[0].fields).toMatchObject({ timestamp, dataHex });
  });

  test('reads an imprint', () => {
    const { imprintHex } = vectors('imprints')[1];
    expect(inspect([imprintHex])[0]).toMatchObject({
      kind: 'imprint',
      fields: { algorithm: 'sha256', digest: imprintHex.slice(2) },
    });
  });

  test('answers no to a word', () =>
    expect(hashlens('inspect --json word')).toMatchObject({ status: 1, stdout: '[]\n' }));
});

test("OpenSSL's binary output is decrypted too", () => {
  expect(withKey('decrypt', Buffer.from(OPENSSL.ciphertext, 'base64'), OPENSSL.key).stdout).toBe(
    OPENSSL.plaintext,
  );
});
