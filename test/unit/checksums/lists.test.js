import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { explainMismatch } from '../../../shared/checksums/explain.ts';
import { isChecksumList } from '../../../shared/checksums/parts/list-name.ts';
import { readChecksumList } from '../../../shared/checksums/read-list.ts';
import { slice } from '../../../shared/text/span.ts';
import { unhex, valueOf } from '../../support/values.js';

const MD5 = '900150983cd24fb0d6963f7d28e17f72';
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const read = (text, fileName = 'checksums.txt') => valueOf(readChecksumList({ text, fileName }));

test.each([
  [`${SHA256}  a b (1).txt`, 'a b (1).txt', 'sha256'],
  [`${MD5.toUpperCase()} *a`, 'a', 'md5'],
  [`${MD5} a`, 'a', 'md5'],
  [`${MD5}\ta`, 'a', 'md5'],
  [`${MD5}   lead`, ' lead', 'md5'],
  [`\\${MD5}  a\\nb\\\\c`, 'a\nb\\c', 'md5'],
  [`${MD5}  dir\\new.txt`, 'dir\\new.txt', 'md5'],
  [`${MD5}  report deadbeef`, 'report deadbeef', 'md5'],
  [`${MD5}  ${SHA256} copy`, `${SHA256} copy`, 'md5'],
  [`${MD5}  MD5 (x) = ${MD5}`, `MD5 (x) = ${MD5}`, 'md5'],
  [`SHA256 (a) = (b) = ${SHA256}`, 'a) = (b', 'sha256'],
  [`SHA2-256(a)= ${SHA256}`, 'a', 'sha256'],
  [`SHA3-256 (a) = ${unhex(SHA256).toString('base64')}`, 'a', 'sha3-256'],
  [`SHA256          ${SHA256.toUpperCase()}       C:\\a b.zip`, 'C:\\a b.zip', 'sha256'],
  [`a b.zip  SHA256  ${SHA256}`, 'a b.zip', 'sha256'],
  [`a.exe\nSHA256 : ${SHA256}`, 'a.exe', 'sha256'],
  [`File: a.tar.gz\r\n  SHA-256 checksum: ${SHA256}`, 'a.tar.gz', 'sha256'],
  [`a.exe\r\n\r\nSize: 3 bytes\r\nSHA256: ${SHA256}`, 'a.exe', 'sha256'],
  [`MD5sum: ${MD5}`, 'a.iso', 'md5', 'a.iso.md5'],
  ['my file.bin 352441C2', 'my file.bin', 'crc32'],
  ['deadbeef copy.bin 352441C2', 'deadbeef copy.bin', 'crc32', 'a.sfv'],
  [`${MD5} notes.txt 352441C2`, `${MD5} notes.txt`, 'crc32', 'a.SFV'],
  [SHA256, 'a.iso', 'sha256', 'a.iso.sha256'],
  [`${SHA256}  -`, 'sha1-tool.zip', 'blake3', 'sha1-tool.zip.b3'],
  [`${SHA256}  a`, 'a', 'sha3-256', 'SHA3-256SUMS'],
])('%j names %j under %s', (line, name, algorithm, fileName) => {
  for (const text of [line, `\ufeff# made today\r\n\r\n${line}\r\n; end\r\n`]) {
    const { entries, badLines } = read(text, fileName);
    expect([entries.length, badLines]).toEqual([1, []]);
    const [{ hex, digestSpan, encoding, ...entry }] = entries;
    expect([entry.name, entry.algorithms[0]]).toEqual([name, algorithm]);
    expect(Buffer.from(slice(text, digestSpan), encoding.replace('-upper', '')).toString('hex')).toBe(hex);
  }
});

test('digests belong only to the name right above them', () => {
  const { entries, badLines } = read(`a.zip:\nMD5:${MD5}\nSHA256:${SHA256}\n\nthe other one\nMD5:${MD5}\n`);
  expect(entries.map(({ name, algorithms }) => `${name} ${algorithms[0]}`)).toEqual([
    'a.zip md5',
    'a.zip sha256',
  ]);
  expect(badLines.map(({ line }) => line)).toEqual([5, 6]);
});

test('a signed list is read without its frame', () => {
  const { entries, badLines, signedAt } = read(
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA512\n\n${MD5}  a\n- -b 352441C2\n-----BEGIN PGP SIGNATURE-----\n\niQIzBAEBCgAdFiEE\n=njUN\n-----END PGP SIGNATURE-----\n`,
  );
  expect([entries.map(({ name }) => name), badLines, signedAt.start]).toEqual([['a', '-b'], [], 0]);
});

test.each([
  ['hello world', /not a checksum line/],
  [`${SHA256.slice(1)}  a`, /63 hex digits/],
  [`SHA256 (a) = ${MD5}`, /SHA-256 gives 32 bytes, but this digest has 16/],
  ['SHA256 (a) = 352441C2', /this digest has 4/],
  [MD5, /names no file/],
  [`MD5 checksum: ${MD5}`, /names no file/],
  [`SHA256: ${SHA256}`, /names no file/],
  ['a'.repeat(20_000), /larger than the limit/],
])('bad line %#', (line, message) => {
  expect(read(`${MD5}  a\r\n\r\n${line}`).badLines).toMatchObject([
    { line: 3, message: expect.stringMatching(message) },
  ]);
});

test.each([
  [`${SHA256.slice(2)}  a`, /31 bytes/],
  [`TIGER (a) = ${MD5}`, /cannot check "TIGER"/],
])('%s names a file, but cannot show that it has changed', (line, doubt) => {
  expect(read(line).entries).toMatchObject([{ name: 'a', doubt: expect.stringMatching(doubt) }]);
});

test.each([
  [
    [
      'checksums-sha256.txt',
      'manifest-sha256.txt',
      'SHA2-256SUMS',
      'SHA256SUMS',
      'sha512sums.txt',
      'SHASUMS256.txt',
      'a.iso.sha256',
      'A.MD5',
      'a.sfv',
      'checksums.txt',
      'app_1.0_checksums.txt',
      'SHA256SUMS.asc',
      'b2sums',
      'Fedora-39-CHECKSUM',
    ],
    true,
  ],
  [['sha256.js', 'checksum.py', 'md5.h', 'go.sum', 'sha256sum.c', 'notes.txt'], false],
])('%j are lists: %s', (names, isList) => {
  expect(names.filter((name) => isChecksumList(name) !== isList)).toEqual([]);
});

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a\nb\n', 'a\r\nb\r\n', 'matches with LF line endings; this copy has CRLF'],
  ['a\r\nb\r\n', 'a\nb\n', 'matches with CRLF line endings; this copy has LF'],
  ['a\nb\n', 'a\r\nb\n', 'matches with LF line endings; this copy has mixed line endings'],
  ['a', '\ufeffa', 'matches without a BOM; this copy has a BOM'],
  ['\ufeffa', 'a', 'matches with a BOM; this copy has no BOM'],
  ['a\n', 'a', 'matches with a final newline; this copy has no final newline'],
  ['a', 'a\r\n', 'matches without the final newline; this copy has a final newline'],
  [utf16('\ufeffä'), 'ä', 'matches as UTF-16LE; this copy has UTF-8'],
  ['ä\nb', utf16('\ufeffä\r\nb'), 'matches as UTF-8 and with LF line endings; this copy has UTF-16 and CRLF'],
  [
    Buffer.from('\xe4\n', 'latin1'),
    Buffer.from('\xe4\r\n', 'latin1'),
    'matches with LF line endings; this copy has CRLF',
  ],
  ['a\n', 'b\n', undefined],
  ['a\n', Buffer.from([0, 0xff, 0, 0, 1]), undefined],
])('%j saved as %j', async (original, copy, cause) => {
  const expected = createHash('md5').update(original).digest();
  expect(await explainMismatch(Buffer.from(copy), 'md5', expected)).toBe(cause);
});
