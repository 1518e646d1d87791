// The scored set of docs/identify.md, and more samples of the kinds that a length alone gets wrong.
import { describe, expect, test } from 'vitest';
import { hintsIn } from '../../../shared/tokens/hints.ts';
import { problemsIn } from '../../../shared/tokens/problems.ts';
import { firstLineAt, provenAt } from '../../support/tokens.js';
import { CLOCK, marked, vectors } from '../../support/values.js';

describe.each(vectors('opaque-strings'))('$kind', ({ file, text, right, wrong }) => {
  test.each([
    ['as it is', text],
    ['with CRLF and a BOM', `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ])('is told %s', async (_, fixture) => {
    const line = await firstLineAt(fixture, file);
    if (right === null) return expect(line).toBeUndefined();
    expect(line).toMatch(new RegExp(right, 'i'));
    expect(line).not.toMatch(new RegExp(wrong, 'i'));
  });

  test('gets no hint and no diagnostic unasked', () => {
    const source = { text: marked(text).text, fileName: file, clock: CLOCK };
    expect(hintsIn(source, { start: 0, end: source.text.length })).toEqual([]);
    expect(problemsIn({ ...source, now: CLOCK.now }).value).toEqual([]);
  });
});

const HEX = '7fd29e8be4edda8c6c1a3f037bc5c7c8';
const HEX40 = `${HEX}0dac626a`;
const HEX64 = `${HEX40}f8c92cc92a175248e0e1b6c4`;
const BASE64 = 'YNNsvfzydyKL1Q+0sAUJjkM7g1ewNJM7LeeH3zSUuNc=';

// prettier-ignore
test.each([
  ['.env', `WEATHER_API_KEY=‸${HEX}`, 'API key · 128 bits in hex'],
  ['a.py', `hmac_sha256_key = bytes.fromhex("‸${HEX64}")`, 'Key · 256 bits in hex'],
  ['a.py', `key_sha256 = "‸${HEX64}"`, 'Probably SHA-256 digest'],
  ['a.yaml', `env:\n  - name: SECRET_KEY_BASE\n    value: ‸${HEX64}`, 'Secret key · 256 bits in hex'],
  ['a.config', `<add key="AuthToken" value="‸${HEX40}" />`, 'Token · 160 bits in hex'],
  ['a.php', `define('AUTH_SALT', '‸${BASE64}');`, 'Salt · 256 bits in base64'],
  ['a.json', `"secrets": [\n  "‸${HEX}"\n]`, 'Secret · 128 bits in hex'],
  ['a.py', 'cache_key = "‸900150983cd24fb0d6963f7d28e17f72" # of "abc"', 'MD5 of "abc", line 1'],
  ['a.txt', `‸${HEX64}`, '256 bits in hex'],
  ['PKGBUILD', `b2sums=('${HEX64}${HEX64}'\n        '‸${HEX64}${HEX64}')`, 'Probably BLAKE2b digest'],
  ['PKGBUILD', `b2sums=(\n'SKIP'\n'‸${HEX64}${HEX64}'\n)`, 'Probably BLAKE2b digest'],
  ['MODULE.bazel', `t(\n  sha256 = {\n    "linux": "‸${HEX64}",\n  },\n)`, 'Probably SHA-256 digest'],
  ['a.yaml', `sha3_256:\n- ${HEX64}\n- ‸${HEX64}`, 'Probably SHA3-256 digest'],
  ['a.yaml', `sha3_256:\n  a: b\nother:\n  a: ‸${HEX64}`, '256 bits in hex'],
  ['pnpm-lock.yaml', `tarball: https://codeload.github.com/acme/pad/tar.gz/‸${HEX40}}`, 'Probably Git commit id (SHA-1)'],
  ['a.sh', `curl https://git.example.test/api/v4/projects/1/repository/archive.zip?sha=‸${HEX40}`, 'Probably Git commit id (SHA-1)'],
  ['a.txt', 'v1.2.3-4-g‸2349bef', 'Probably Git commit id, abbreviated'],
  ['a.sol', `bytes32 constant DOMAIN_SEPARATOR = ‸0x${HEX64};`, 'Probably Keccak-256 digest'],
  ['a.sol', `uint256 constant ORDER = ‸0x${HEX64};`, '256 bits in hex'],
  ['a.json', '{"uuid": "‸e838894f8597480394c7362836c59a46"}', 'UUID v4 without dashes · random, with no time in it'],
  ['a.txt', '‸5E152676C3B889217F4282B0 /* Pad.swift in Sources */', 'Xcode object id'],
  // The generators of secp160r1 and secp256k1, from SEC 2. The first has the length and the first byte of an imprint.
  ['a.java', 'point = decode("‸024A96B5688EF573284664698968C38BB913CBFC82")', undefined],
  ['a.txt', '‸0279be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798', 'Probably EC public key · a compressed point on secp256k1'],
  // From EIP-55 and ERC-20.
  ['a.js', '‸0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed', 'Ethereum address · its EIP-55 checksum is right'],
  ['a.js', 'to = ‸0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAee', 'Ethereum address · its EIP-55 checksum is wrong'],
  ['a.sol', 'bytes4 s = ‸0xa9059cbb;', 'Ethereum selector of transfer(address,uint256)'],
  ['a.sol', 'function baz(uint32 x, bool y) {}\nbytes4 s = ‸0xcdcd77c0;', 'Ethereum selector of baz(uint32,bool)'],
  // The SHA-256 of empty input, as Nix prints it.
  ['a.nix', '"‸0mdqa9w1p6cmli6976v4wi0sw9r4p5prkj7lzfd1877wk11c9c73"', 'SHA-256 of empty input'],
  // From the Fernet specification.
  ['a.txt', '‸gAAAAAAdwJ6wAAECAwQFBgcICQoLDA0ODy021cpGVWKZ_eEwCGM4BLLF_5CV9dOPmrhuVUPgJobwOz7JcbmrR64jVmpU4IwqDA==', 'Fernet token (encrypted) · made 1985-10-26 08:20 UTC'],
  // The checksums are Python's zlib.crc32.
  ['a.txt', 'np‸m_MadeUpForATest0123456789abcdXY2DuM7H', 'npm access token · its checksum is right'],
  ['a.txt', 'gh‸p_madeUpForATest0123456789abcdXY2DuM7H', 'GitHub personal access token · its checksum is wrong'],
  ['a.txt', 'gl‸pat-MadeUpForATest0123456789abcdXY.01.0u0jlm9d2', 'GitLab access token · its checksum is right'],
  ['a.txt', `gh‸p_${'x'.repeat(36)}`, undefined],
  ['a.c', 'crc32 polynomial: ‸0x04C11DB7', undefined],
])('in %s, %j reads as %j', async (file, fixture, line) => expect(await firstLineAt(fixture, file)).toBe(line));

test.each([
  `ENC[AES256_GCM,data:1YaY,iv:‸${BASE64},tag:`,
  `$krb5tgs$23$*a$‸${HEX}`,
  `$unknown$v=1$‸${BASE64}$abc`,
  `${BASE64}|‸${BASE64}`,
  `${'q0Zx'.repeat(16)}\n‸${BASE64}\n-----END`,
  `x = "${'q0Zx'.repeat(16)}" +\n  "‸${BASE64}"`,
  `"${'q0Zx'.repeat(5)}\\u002B‸${BASE64.replace('+', 'a')}"`,
])('the piece of %j is not read alone', async (fixture) => expect(await provenAt(fixture)).toBeUndefined());

// prettier-ignore
test.each([
  ['"lastModified": ‸1733200457', 'seconds'],
  ['createdAt: ‸1733200457000', 'milliseconds'],
  ['start_time_us = ‸1733200457000000', 'microseconds'],
  ['{"ts":‸1733200457000000000}', 'nanoseconds'],
  ['time.Unix(‸1733200457, 0)', 'seconds'],
  ['Instant.ofEpochMilli(‸1733200457000L)', 'milliseconds'],
  ['date -d @‸1733200457', 'seconds'],
  ['[‸1733200457.0] INFO up', 'seconds'],
  ['new Date(‸1733200457)', undefined],
  ['time_ns: ‸1733200457', undefined],
  ['timeout = ‸1733200457', undefined],
  ['expires_in: ‸1733200457', undefined],
  ['created_by: ‸1733200457', undefined],
  ['‸1733200457', undefined],
])('%s is a time in %s', async (fixture, unit) => {
  // By date -u -d @1733200457.
  expect(await firstLineAt(fixture)).toBe(unit && `2024-12-03 04:34 UTC · Unix time in ${unit}`);
});
