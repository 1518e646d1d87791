import { plural } from '../../base/quantities.ts';
import { type Algorithm, algorithmById, algorithmNamed, ALGORITHMS } from '../../digests/algorithms.ts';
import { fromAnyBase64, fromHex } from '../../text/bytes.ts';
import type { Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { lineAround } from '../../text/span.ts';
import { textBefore } from '../parts/names.ts';
import { digestReading, weaknessOf } from '../parts/digest.ts';
import { problemReading, type Reading, type TokenContext, type TokenReader } from '../parts/reading.ts';

function labelled(
  kind: string,
  algorithm: Algorithm,
  bytes: Uint8Array,
  title: string,
  more: Line[] = [],
): Reading[] {
  const lines = [[{ strong: title }], ...more, ...weaknessOf(algorithm)];
  return [digestReading(algorithm, bytes, { kind, certainty: 'labelled', lines })];
}

/** Documentation shortens digests, and code builds them from pieces. */
const goesOn = ({ text, end }: TokenContext): boolean =>
  /^(?: ?\.\.| ?…|[:*<{[$\\_-]|["'`]\s*\+)/.test(text.slice(end, end + 20));

export const sriReader: TokenReader = {
  pattern: standingAlone('sha(?:1|256|384|512)-[A-Za-z0-9+/_-]{8,200}={0,2}', 'A-Za-z0-9+_'),
  diagnoses: true,
  read(token, around) {
    const [label = '', value = ''] = token.split(/-(.*)/);
    const algorithm = algorithmById(label);
    const before = textBefore(around);
    const isCsp = before.endsWith("'") && /-src\b|Content-Security-Policy/i.test(before);
    const bytes = Buffer.from(value, 'base64');
    if (bytes.length === algorithm.size) {
      return labelled(
        'sri',
        algorithm,
        bytes,
        `${algorithm.name} ${isCsp ? 'hash in a Content Security Policy' : 'integrity hash (SRI)'}`,
      );
    }
    // A browser would read it, as opposed to a name such as sha256-with-rsa.
    const isUsed = isCsp || /\bintegrity["']?\s*[=:]?\s*["']?(?:sha\d+-\S+\s+)*$/i.test(before);
    if (!(isUsed || (value.endsWith('=') && value.length >= 20)) || goesOn(around)) return [];
    const cause =
      fromHex(value)?.length === algorithm.size
        ? 'this is hex, not base64'
        : `this has ${plural(bytes.length, 'byte')}`;
    return [
      problemReading(
        'digest-length',
        `A ${algorithm.name} integrity hash is ${algorithm.size} bytes in base64, but ${cause}.`,
      ),
    ];
  },
};

/** Docker and git abbreviate digests to fewer hex digits than this. */
const SHORTEST_UNABBREVIATED = 20;
/** The algorithms that have no other output length. */
const HAS_ONE_LENGTH = /^(?:md[45]|sha\d|ripemd|sm3)/;

export const labelledHexReader: TokenReader = {
  pattern: standingAlone(
    '(?:sha|md|blake|ripemd|sm|keccak|xxh|crc)[\\w/-]{1,9}:[0-9a-f]{8,200}',
    'a-z0-9',
    'i',
  ),
  diagnoses: true,
  read(token, around) {
    const [label = '', hex = ''] = token.split(':');
    const algorithm = algorithmNamed(label);
    if (!algorithm) return [];
    const { name, size, imprint } = algorithm;
    const isImprint = label.toUpperCase() === imprint?.name && label.includes('-');
    if (hex.length === 2 * size)
      return isImprint
        ? []
        : labelled('digest', algorithm, Buffer.from(hex, 'hex'), `${name} digest`, [[`Labelled ${label}:`]]);
    const isCertain =
      HAS_ONE_LENGTH.test(algorithm.id) &&
      (isImprint || hex.length >= SHORTEST_UNABBREVIATED) &&
      !goesOn(around);
    const message = `A ${name} ${isImprint ? 'imprint' : 'digest'} has ${2 * size} hex digits, but this has ${hex.length}.`;
    return isCertain ? [problemReading('digest-length', message)] : [];
  },
};

export const goSumReader: TokenReader = {
  pattern: standingAlone('h1:[A-Za-z0-9+/]{20,86}={1,2}'),
  diagnoses: true,
  read(token, { fileName, text, start }) {
    const bytes = Buffer.from(token.slice(3), 'base64');
    if (bytes.length !== 32)
      return [
        problemReading('digest-length', `An h1: hash is 32 bytes in base64, but this has ${bytes.length}.`),
      ];
    // Terraform took the scheme from Go, and has it alone in quotes.
    const isTerraform =
      fileName.endsWith('.hcl') || /^\s*"$/.test(text.slice(lineAround(text, start, 40).start, start));
    const title = `${isTerraform ? 'Terraform provider' : 'Go module'} hash (h1)`;
    return labelled('go-sum', algorithmById('sha256'), bytes, title, [
      ["The SHA-256 of a sorted list of the files' SHA-256 digests"],
    ]);
  },
};

const prefixed = (source: string, length: number, id: string, title: string): TokenReader => ({
  pattern: standingAlone(source, 'A-Za-z0-9+/'),
  read: (token) => labelled('digest', algorithmById(id), Buffer.from(token.slice(length), 'base64'), title),
});

export const pinReader = prefixed(
  'sha256//?[A-Za-z0-9+/]{43}=',
  -44,
  'sha256',
  'SHA-256 pin of a public key',
);
export const apkReader = prefixed(
  '(?<=[CZ]:|><)Q1[A-Za-z0-9+/]{27}=',
  2,
  'sha1',
  'Alpine package checksum (SHA-1)',
);

const NIX_DIGITS = '0123456789abcdfghijklmnpqrsvwxyz';

/** One number in base 32 whose bytes are the digest's, the last first. Its alphabet is its mark: it lacks e, o, t and u. */
export const nixDigestReader: TokenReader = {
  pattern: standingAlone('[01][0-9a-df-np-sv-z]{51}|[0-3][0-9a-df-np-sv-z]{102}'),
  read(token) {
    if (!/[g-z].*[g-z]/.test(token)) return [];
    const algorithm = algorithmById(token.length === 52 ? 'sha256' : 'sha512');
    const number = Array.from(token).reduce(
      (sum, digit) => sum * 32n + BigInt(NIX_DIGITS.indexOf(digit)),
      0n,
    );
    const bytes = Buffer.from(number.toString(16).padStart(2 * algorithm.size, '0'), 'hex').reverse();
    const sri = `${algorithm.id}-${bytes.toString('base64')}`;
    return labelled('digest', algorithm, bytes, `${algorithm.name} digest in Nix base32`, [
      ['As SRI: ', { code: sri }],
    ]);
  },
};

export const sshFingerprintReader: TokenReader = {
  pattern: standingAlone('SHA256:[A-Za-z0-9+/]{43}=?|MD5:(?:[0-9a-f]{2}:){15}[0-9a-f]{2}', 'A-Za-z0-9+/'),
  read(token) {
    const [label = '', value = ''] = token.split(/:(.*)/);
    const algorithm = algorithmById(label);
    const bytes = label === 'MD5' ? fromHex(value.replaceAll(':', '')) : fromAnyBase64(value);
    return bytes
      ? labelled('ssh-fingerprint', algorithm, bytes, `SSH key fingerprint (${algorithm.name})`)
      : [];
  },
};

export const structHashReader: TokenReader = {
  pattern: standingAlone('v\\d{1,9}_(?:[0-9a-f]{40}|[0-9a-f]{32})'),
  read(token) {
    const [prefix = '', hex = ''] = token.split('_');
    const version = Number(prefix.slice(1));
    const algorithm = ALGORITHMS.find(({ size }) => size * 2 === hex.length);
    if (!algorithm) return [];
    const detail = [
      `The ${algorithm.name} of a value's dump, by Go's cnf/structhash. Hash Structure reproduces it.`,
    ];
    const lines = [[{ strong: `Struct hash, version ${version}` }], detail];
    return [
      digestReading(algorithm, Buffer.from(hex, 'hex'), {
        kind: 'struct-hash',
        certainty: 'labelled',
        lines,
        fields: { version },
      }),
    ];
  },
};
