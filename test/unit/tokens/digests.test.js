import { describe, expect, test } from 'vitest';
import { withPreimage } from '../../../shared/tokens/preimage.ts';
import { problemsIn } from '../../../shared/tokens/problems.ts';
import { tokenAt } from '../../../shared/tokens/scan.ts';
import { readingAt, readingsAt, shown } from '../../support/tokens.js';
import { CLOCK, marked, unhex, vectors } from '../../support/values.js';

// Of "abc", from RFC 1321, FIPS 180 and FIPS 202.
const MD5 = '900150983cd24fb0d6963f7d28e17f72';
const SHA1 = 'a9993e364706816aba3e25717850c26c9cd0d89d';
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const SHA3 = '3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532';
const BASE64 = unhex(SHA256).toString('base64');
const withColons = (hex) => hex.match(/../g).join(':');

describe('a bare digest', () => {
  test.each([
    [`‸${MD5}`, 'md5', 'guess'],
    [`‸${SHA256.toUpperCase()}`, 'sha256', 'guess'],
    [`x: ‸${BASE64}`, 'sha256', 'guess'],
    [`x: ‸${unhex(SHA256).toString('base64url')}`, 'sha256', 'guess'],
    ['x: ‸VGMT4NSHA2AWVOR6EVYXQUGCNSONBWE5', 'sha1', 'guess'],
    [`sha3_256 = "‸${SHA256}"`, 'sha3-256', 'context'],
    [`expectedBlake3Hash: '‸${SHA256}'`, 'blake3', 'context'],
    [`assert md4(data) == "‸${MD5}"`, 'md4', 'context'],
    [`keccak256:\n  ‸${SHA256}`, 'keccak256', 'context'],
    [`"‸${SHA1}" # RIPEMD-160`, 'ripemd160', 'context'],
    [`md5 = "‸${SHA256}"`, 'sha256', 'guess'],
    ['crc32: ‸352441c2', 'crc32', 'context'],
    ['adler32 = 0x‸024d0127', 'adler32', 'context'],
    ['"crc32": ‸891568578', 'crc32', 'context'],
  ])('%s is %s, by %s', (fixture, algorithm, certainty) => {
    const readings = readingsAt(fixture);
    expect(readings[0].fields).toMatchObject({ algorithm, certainty });
    expect(readings.length).toBeLessThanOrEqual(3);
  });

  test.each([
    ['Cargo.lock', `checksum = "‸${SHA256}"`, 'Probably SHA-256 digest\nSuggested by the lock file'],
    ['B3SUMS', `‸${SHA256}  sha256-tool.zip`, 'Probably BLAKE3 digest'],
    ['ci.yml', `uses: actions/checkout@‸${SHA1}`, 'Probably Git commit id'],
    ['notes.txt', `‸${MD5}`, 'A guess by its length alone'],
    ['notes.txt', `md5: ‸${MD5}`, 'MD5 is weak'],
  ])('in %s, %s says %j', (fileName, fixture, words) => {
    expect(shown(readingAt(fixture, fileName))).toContain(words);
  });

  test.each([
    'color: #‸352441c2',
    'id = ‸352441c2',
    'date = ‸20240131',
    'n = ‸12345678901234567890123456789012',
    'class ‸AbstractSingletonProxyFactoryBean',
    '‸createReadStreamFromTheFileDescriptorOrPath',
    '‸packages/some-library/dist/index/components',
  ])('%s is none', (fixture) => {
    expect(readingAt(fixture)).toBeUndefined();
  });
});

const IPFS = 'c3c4733ec8affd06cf9e9ff50ffc6bcd2ec85a6170004bb709669c31de94391a';

test.each([
  [`integrity="‸sha256-${BASE64}"`, 'sri', { digest: SHA256 }, 'integrity hash (SRI)'],
  [`script-src '‸sha256-${BASE64}'`, 'sri', { digest: SHA256 }, 'Content Security Policy'],
  [`FROM node@sha256:‸${SHA256}`, 'digest', { digest: SHA256 }, 'SHA-256 digest'],
  [`--hash=md5:‸${MD5}`, 'digest', { digest: MD5 }, 'weak'],
  [`x v1.0.0/go.mod h1:‸${BASE64}`, 'go-sum', { digest: SHA256 }, 'Go module'],
  [`256 SHA256:‸${BASE64.slice(0, -1)} me (ED25519)`, 'ssh-fingerprint', { digest: SHA256 }, 'SSH'],
  [`MD5:‸${withColons(MD5)}`, 'ssh-fingerprint', { digest: MD5 }, 'SSH'],
  [`SHA1 Fingerprint=‸${withColons(SHA1).toUpperCase()}`, 'fingerprint', { digest: SHA1 }, 'SHA-1'],
  [`‸1220${SHA256}`, 'multihash', { digest: SHA256 }, 'SHA-256'],
  // One content under both versions, as IPFS's documentation has it.
  ['‸QmbWqxBEKC3P8tqsKc98xmWNzrzDtRLMiMPL8wBuTGsMnR', 'cid', { version: 0, digest: IPFS }, 'dag-pb'],
  [
    'ipfs://‸bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi',
    'cid',
    { version: 1, digest: IPFS },
    'dag-pb',
  ],
  [`"‸v3_${MD5}"`, 'struct-hash', { version: 3, digest: MD5 }, 'version 3'],
])('%s is a labelled %s', (fixture, kind, fields, words) => {
  const reading = readingAt(fixture);
  expect(reading).toMatchObject({ kind, fields });
  expect(shown(reading)).toContain(words);
});

describe('what a digest is the hash of', () => {
  async function proofIn(fixture, fileName = 'a.py') {
    const { text, spans } = marked(fixture);
    const source = { text, fileName, languageId: '', clock: CLOCK };
    const token = tokenAt(source, spans[0].start);
    const proven = await withPreimage(token.readings[0], source, token);
    return proven && shown(proven).split('\n')[0];
  }

  // The others are from md5sum and sha256sum.
  test.each([
    [`\nx = "abc"\ny = "‸${MD5}"`, 'MD5 of "abc", line 2'],
    [`md5 = "‸${SHA3}"\nf('abc')`, 'SHA3-256 of "abc", line 2'],
    [`x = "\\x61bc" # sha256-‸${BASE64}`, 'SHA-256 of "abc", line 1'],
    [`${'# filler\n'.repeat(5000)}x = "abc"\ny = "‸${MD5}"`, 'MD5 of "abc", line 5001'],
    [
      '"abc" ‸0bee89b07a248e27c83fc3d5951213c1',
      'MD5 of "abc", line 1, but only with a trailing newline, as echo adds one',
    ],
    ['‸e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855', 'SHA-256 of empty input'],
    [`x = "abd"\ny = "‸${MD5}"`, undefined],
    [`x = "abc"\n${'# filler\n'.repeat(5000)}y = "‸${MD5}"`, undefined],
  ])('case %#', async (fixture, proof) => {
    expect(await proofIn(fixture)).toBe(proof);
  });

  test('a value with no quotes counts', async () => {
    expect(await proofIn(`name: abc\nsum: ‸${SHA1}`, 'a.yaml')).toBe('SHA-1 of "abc", line 1');
  });
});

const PUBLICATION = 'AAAAAA-DEFLMQ-4AIYMZ-4573ZV-CNSUEI-FTPKZE-DNCIZY-SN2KA3-IUWR75-P5PDBS-7ZFOD6-J7CUN2';

test.each([
  [`image@sha256:${SHA256.slice(1)}`, ['digest-length']],
  [`SHA-256:${SHA1}`, ['digest-length']],
  [`integrity="sha384-${BASE64}"`, ['digest-length']],
  [`integrity="sha256-${SHA256}"`, ['digest-length']],
  [`h1:${unhex(SHA1).toString('base64')}`, ['digest-length']],
  [PUBLICATION.replace('573', '574'), ['publication-crc']],
  [`SHA-1:${SHA1} 00${SHA1}`, ['deprecated-imprint', 'deprecated-imprint']],
  [PUBLICATION, []],
  [`sha1:${SHA1} md5:${MD5} sha1-${unhex(SHA1).toString('base64')}`, []],
  [`sha256:${SHA256.slice(0, 12)} sha256:${SHA1}... "sha256:${SHA1}" + rest`, []],
  ['sha256-with-rsa-encryption', []],
  ['0'.repeat(42), []],
])('the problems of %s', (text, codes) => {
  const { value } = problemsIn({ text, fileName: 'a.txt', now: CLOCK.now });
  expect(value.map(({ code }) => code)).toEqual(codes);
});

test.each([
  // Made with Python's zlib and base64: a SHA-1 imprint in 2014, and one in 2020.
  ['AAAAAA-CTOJHA-AAFJTE-7DMRYG-QFVLUP-RFOF4F-BQTMTT-INRHPR-ZEJKM=-==', []],
  ['AAAAAA-C7LYIA-AAFJTE-7DMRYG-QFVLUP-RFOF4F-BQTMTT-INRHMK-NE4VC=-==', ['deprecated-imprint']],
])('the algorithm of %s is judged at its own time', (text, codes) => {
  expect(readingAt(text).kind).toBe('publication');
  expect(problemsIn({ text, fileName: '', now: CLOCK.now }).value.map(({ code }) => code)).toEqual(codes);
});

test.each([
  ['ciphertext', `ENC(${'A'.repeat(6400)})`],
  ['password-hash', vectors('password-hashes').find(({ scheme }) => scheme.startsWith('argon2')).hash],
])('a %s is found from either end, in a line with no spaces', (kind, token) => {
  const filler = 'a,b;'.repeat(2000);
  for (const at of [1, token.length - 1]) {
    expect(readingAt(`${filler}${token.slice(0, at)}‸${token.slice(at)},${filler}`).kind).toBe(kind);
  }
});

test.each([
  'serial ‸00259a0568eaea7f849227b56fd39d43692c6d3b7e',
  'sha256:‸259a0568eaea7f849227b56fd39d43692c6d3b7e...',
])('%s is taken for nothing', (fixture) => expect(readingAt(fixture)).toBeUndefined());
