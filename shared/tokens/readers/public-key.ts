// Keys that stand on their own: SSH's, JWKs, and points on a curve.
import { createPublicKey, type JsonWebKey } from 'node:crypto';
import { curvesOf } from '../../certificates/curve-points.ts';
import { describeKey, ifReadable } from '../../certificates/public-key.ts';
import { readSshKey } from '../../certificates/ssh.ts';
import { listOf } from '../../base/quantities.ts';
import { fromAnyBase64, fromHex } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import { standingAlone } from '../../text/matching.ts';
import { lineAround } from '../../text/span.ts';
import { LAST_MOMENT } from '../../text/time.ts';
import { expiryOf, namesLine, privateKeyReading, publicKeyReading } from '../parts/key-readings.ts';
import { nameOf } from '../parts/names.ts';
import type { Reading, TokenReader } from '../parts/reading.ts';

export const sshKeyReader: TokenReader = {
  pattern: standingAlone(
    '(?:(?:ssh|ecdsa|sk)-[\\w@.-]{3,50} )?AAAA[B-K](?:[A-Za-z0-9+/]|\\\\/){60,}={0,2}',
    'A-Za-z0-9+/',
  ),
  clue: /AAAA/,
  // Its type is a word of its own.
  reach: (text, offset) => lineAround(text, offset, 1024),
  read(token, { clock }) {
    const found = readSshKey(Buffer.from(token.replace(/^\S+ /, ''), 'base64'));
    if (!found) return [];
    const { key, certificate } = found;
    const reading = publicKeyReading(key, 'SSH');
    if (!certificate) return [reading];
    const { isForHost, id, principals, notAfter } = certificate;
    const expiry = notAfter > LAST_MOMENT ? 'never expires' : expiryOf(notAfter, clock);
    const title = [
      { strong: `SSH ${isForHost ? 'host' : 'user'} certificate` },
      ' ',
      { code: quote(id) },
      ` · ${key.type} · ${expiry}`,
    ];
    const lines = [title, ...namesLine('Principals', principals), ...reading.lines.slice(1)];
    return [{ ...reading, kind: 'ssh-certificate', fields: { ...reading.fields, id, principals }, lines }];
  },
};

/** Also in a JavaScript object, a Python dict, or a string with escaped quotes. */
const MEMBER = /\b(kty|crv|kid|[nexydk])\\?["']?\s*:\s*\\?["']([^"'\\]*)/g;
const JWK_REACH = 8192;

function readJwk(token: string): Reading | undefined {
  const members = Array.from(token.matchAll(MEMBER), ([, name = '', value = '']) => [name, value] as const);
  const { d, k, kid, ...jwk }: Partial<Record<string, string>> = Object.fromEntries(members);
  if (jwk.kty === 'oct') {
    const bits = 8 * Buffer.from(k ?? '', 'base64url').length;
    const lines = [
      [
        { strong: 'Secret key (JWK)' },
        ` · ${bits} bits`,
        ...(kid ? [' · key id ', { code: quote(kid) }] : []),
      ],
    ];
    return bits >= 64 ? { kind: 'secret-key', fields: { form: 'JWK', bits, keyId: kid }, lines } : undefined;
  }
  const key = ifReadable(() => describeKey(createPublicKey({ key: jwk as JsonWebKey, format: 'jwk' })));
  if (!key?.core || key.core.length < 32) return undefined;
  return d ? privateKeyReading(key, 'JWK', false) : publicKeyReading(key, 'JWK');
}

export const jwkReader: TokenReader = {
  pattern: /\{(?=[^{}]{0,8192}\bkty\\?["']?\s*:)[^{}]{20,8192}\}/g,
  reach(text, offset) {
    const [start, end] = [Math.max(0, offset - JWK_REACH), Math.min(text.length, offset + JWK_REACH)];
    if (!text.slice(start, end).includes('kty')) return undefined;
    const before = text.slice(start, offset + 1);
    // The certificates in it have their own reading.
    return /"x5c": ?\[[^\]]*$/.test(before)
      ? undefined
      : { start: start + Math.max(0, before.lastIndexOf('{')), end };
  },
  read(token) {
    const reading = readJwk(token);
    return reading ? [reading] : [];
  },
};

/** SEC 1: 02 or 03 and x, or 04 and both coordinates. Half of all numbers are some point's x. */
export const curvePointReader: TokenReader = {
  pattern: standingAlone(
    '(?:0x)?0(?:[23](?:[0-9a-fA-F]{96}|[0-9a-fA-F]{64})|4(?:[0-9a-fA-F]{192}|[0-9a-fA-F]{128}))|B[A-P][\\w+/-]{85}=?',
  ),
  read(token, around) {
    const point = token.startsWith('B') ? fromAnyBase64(token) : fromHex(token.replace(/^0x/, ''));
    const curves = point ? curvesOf(point) : [];
    if (curves.length === 0) return [];
    const compressed = point?.[0] !== 4;
    const isDotenvx =
      nameOf(around)?.startsWith('DOTENV_PUBLIC_KEY') === true && curves.includes('secp256k1');
    const lines = isDotenvx
      ? [
          [{ strong: 'dotenvx public key' }, ' · secp256k1'],
          ['Anyone can encrypt to it. Its private key is in .env.keys.'],
        ]
      : [
          [
            compressed ? 'Probably ' : '',
            { strong: 'EC public key' },
            ` · ${compressed ? 'a compressed' : 'a'} point on ${listOf(curves, 'or')}`,
          ],
        ];
    return [
      {
        kind: 'public-key',
        fields: {
          form: isDotenvx ? 'dotenvx' : 'point',
          curves: isDotenvx ? ['secp256k1'] : curves,
          compressed,
        },
        lines,
      },
    ];
  },
};
