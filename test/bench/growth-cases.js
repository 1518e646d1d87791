import { randomBytes } from 'node:crypto';
import { ansibleVault } from '../../shared/ciphers/formats/ansible-vault.ts';
import { decrypt } from '../../shared/ciphers/decrypt.ts';
import { encrypt } from '../../shared/ciphers/encrypt.ts';
import { jwe } from '../../shared/ciphers/formats/jwe.ts';
import { generateKey, parseKey } from '../../shared/ciphers/parts/key.ts';
import { readFrame, writePlainTimeHash } from '../../shared/ciphers/formats/time-hash-frame.ts';
import { READERS } from '../support/readers.js';

const KB = 1000;
const DIGEST = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';
const KEY = parseKey('key', generateKey()).value;

/** Builds a text of about the size from numbered lines. */
const lines =
  (lineOf, before = '', after = '') =>
  (size) =>
    before +
    Array.from({ length: size / lineOf(10_000).length }, (_, index) => lineOf(index + 10_000)).join('') +
    after;

const JSON_TEXT = lines(
  (n) => `"key ${n}": {"name": "a user's name", "roles": ["admin", ${n}]},\n`,
  '{',
  '"end": 0}',
);
const YAML_TEXT = lines((n) => `key${n}:\n  name: "a user's name"\n  roles: [admin, ${n}]\n`);

const strings = (fileName) => async (text) => ({ ok: (await READERS[`strings of ${fileName}`](text)).exact });
const thereAndBack = (format) => (bytes) => decrypt(encrypt(format, bytes, KEY, {}).value, [KEY]);

/** Each has its usual size in bytes, a way to build input of any size, and work that gives a result. */
export const CASES = {
  'A time hash, made and read': [
    100 * KB,
    randomBytes,
    (data) => readFrame(writePlainTimeHash(data, 1n).value),
  ],
  'JWE, there and back': [1500 * KB, randomBytes, thereAndBack(jwe)],
  'A vault, there and back': [1000 * KB, randomBytes, thereAndBack(ansibleVault)],
  'Diagnostics of a lock file': [
    1000 * KB,
    lines((n) => `package${n} --hash=sha256:${DIGEST}\n`),
    READERS.diagnostics,
  ],
  'Diagnostics of one endless word': [1000 * KB, (size) => 'eyJ0A'.repeat(size / 5), READERS.diagnostics],
  'A checksum list': [1000 * KB, lines((n) => `${DIGEST}  folder/${n}.bin\n`), READERS['checksum list']],
  'A web page': [200 * KB, lines((n) => `<p id="p${n}">Some <b>text</b></p>\n`), READERS['web page']],
  'Strings of JSON': [200 * KB, JSON_TEXT, strings('a.json')],
  'Strings of YAML': [100 * KB, YAML_TEXT, strings('a.yaml')],
  'Strings of TOML': [100 * KB, lines((n) => `key${n} = "a user's name"\n`), strings('a.toml')],
  'Strings of TypeScript': [
    100 * KB,
    lines((n) => `const a${n} = call("some text", /'/);\n`),
    strings('a.ts'),
  ],
  'Strings of Python': [500 * KB, lines((n) => `a${n} = call("some text")  # it's\n`), strings('a.py')],
  'Strings of shell': [500 * KB, lines((n) => `a${n}="some text"  # it's\n`), strings('a.sh')],
  'Struct hash of JSON': [1000 * KB, JSON_TEXT, READERS['JSON structure']],
  'Struct hash of YAML': [100 * KB, YAML_TEXT, READERS['YAML structure']],
  'Struct hash by a Go type': [
    100 * KB,
    lines((n) => `\tField${n} int \`hash:"version:1"\`\n`, 'type T struct {\n', '}'),
    READERS['Go types'],
  ],
};
