import { base32 } from '@scure/base';
import { listOf } from '../base/quantities.ts';
import { all, fail, ok, type Result } from '../base/result.ts';
import { toBase64, toBase64Url, toHex } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import { type Algorithm, ALGORITHMS, isNumeric } from './algorithms.ts';

export interface Encoding {
  readonly id: string;
  readonly description: string;
  /** Set where only some algorithms have this form. */
  readonly fits?: (algorithm: Algorithm) => boolean;
  readonly encode: (digest: Uint8Array, algorithm: Algorithm) => string;
}

export type Encoder = (digest: Uint8Array) => string;

const hasImprint = (algorithm: Algorithm): boolean => algorithm.imprint !== undefined;

export const ENCODINGS: readonly Encoding[] = [
  { id: 'hex', description: 'Lower-case hexadecimal', encode: toHex },
  { id: 'hex-upper', description: 'Upper-case hexadecimal', encode: (digest) => toHex(digest).toUpperCase() },
  { id: 'base64', description: 'Base64, padded', encode: toBase64 },
  { id: 'base64url', description: 'URL-safe base64, unpadded', encode: toBase64Url },
  {
    id: 'base64url-padded',
    description: 'URL-safe base64, padded',
    encode: (digest) => toBase64(digest).replaceAll('+', '-').replaceAll('/', '_'),
  },
  { id: 'base32', description: 'RFC 4648 base32, padded', encode: (digest) => base32.encode(digest) },
  {
    id: 'decimal',
    description: 'Unsigned integer, for checksums and table hashes',
    fits: isNumeric,
    encode: (digest, { littleEndian }) =>
      BigInt(`0x${toHex(littleEndian ? digest.toReversed() : digest)}`).toString(),
  },
  {
    id: 'sri',
    description: 'Subresource Integrity, as in sha256-…',
    fits: ({ id }) => ['sha256', 'sha384', 'sha512'].includes(id),
    encode: (digest, { id }) => `${id}-${toBase64(digest)}`,
  },
  {
    id: 'imprint',
    description: 'KSI imprint, in hex',
    fits: hasImprint,
    encode: (digest, { imprint }) => toHex(Uint8Array.of(imprint?.id ?? 0, ...digest)),
  },
  {
    id: 'imprint-text',
    description: 'KSI imprint, as in SHA-256:…',
    fits: hasImprint,
    encode: (digest, { imprint }) => `${imprint?.name ?? ''}:${toHex(digest)}`,
  },
];

function namedEncoder(id: string, algorithm: Algorithm): Result<Encoder> {
  const encoding = ENCODINGS.find((candidate) => candidate.id === id.toLowerCase());
  if (!encoding) {
    const known = ENCODINGS.map((candidate) => candidate.id);
    return fail('usage', `Unknown encoding ${quote(id)}. Use ${listOf(known, 'or')}.`);
  }
  if (encoding.fits && !encoding.fits(algorithm)) {
    const fitting = ALGORITHMS.filter(encoding.fits).map((candidate) => candidate.id);
    return fail('usage', `${algorithm.name} has no ${encoding.id} form; only ${listOf(fitting, 'and')} do.`);
  }
  return ok((digest) => encoding.encode(digest, algorithm));
}

const PLACEHOLDER = /\{([\w-]+)\}/;

export function templateEncoder(template: string, algorithm: Algorithm): Result<Encoder> {
  // Splitting on a group leaves the placeholders at the odd places.
  const pieces = template.split(PLACEHOLDER);
  if (!pieces.some((piece, index) => index % 2 === 1 && piece !== 'algorithm')) {
    return fail('usage', 'A template needs an encoding in braces, as in {algorithm}:{base64}.');
  }
  const parts = all(
    pieces.map((piece, index): Result<Encoder> => {
      if (index % 2 === 0) return ok(() => piece);
      return piece === 'algorithm' ? ok(() => algorithm.id) : namedEncoder(piece, algorithm);
    }),
  );
  return parts.ok ? ok((digest) => parts.value.map((part) => part(digest)).join('')) : parts;
}

/** `encoding` is an encoding's id, or a template such as `{algorithm}:{base64}`. */
export const encoderFor = (encoding: string, algorithm: Algorithm): Result<Encoder> =>
  encoding.includes('{') ? templateEncoder(encoding, algorithm) : namedEncoder(encoding, algorithm);
