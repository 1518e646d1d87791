import { listOf } from '../../base/quantities.ts';
import { type Algorithm, ALGORITHMS, isNumeric } from '../../digests/algorithms.ts';
import { keyedName } from '../../digests/hashing.ts';
import { fromAnyBase64, fromBase32, fromHex } from '../../text/bytes.ts';
import type { Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { type Clue, clueFor, textBefore } from '../parts/context.ts';
import { digestReading, weaknessOf } from '../parts/digest.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';
import { looksLikeWords } from '../parts/wordiness.ts';

const MOST_GUESSES = 3;
/** Anything shorter is too often a number, a colour or an id. */
const SMALLEST_GUESSED = 16;

const ofSize = (size: number): Algorithm[] => ALGORITHMS.filter((algorithm) => algorithm.size === size);

/** One reading for each likely algorithm. The first speaks for them all. */
function rankedReadings(
  bytes: Uint8Array,
  encoding: string,
  around: TokenContext,
  clue: Clue | undefined,
  noun = 'digest',
): Reading[] {
  const fitting = ofSize(bytes.length);
  const likely = (clue?.title ? clue.algorithms.slice(0, 1) : (clue?.algorithms ?? fitting)).slice(
    0,
    MOST_GUESSES,
  );
  const [best, ...others] = likely;
  if (!best) return [];
  const name = keyedName(best, /hmac/i.test(textBefore(around)));
  const title = clue?.title
    ? `${clue.title} (${best.name})`
    : `${name} ${isNumeric(best) ? 'checksum' : noun}`;
  const shape = `${bytes.length * 8} bits in ${encoding}`;
  const alternatives =
    others.length > 0
      ? ` · or ${listOf(
          others.map((other) => other.name),
          'or',
        )}`
      : '';
  const lines: Line[] = [
    [clue ? 'Probably ' : 'Perhaps ', { strong: title }, alternatives],
    [clue ? `Suggested by ${clue.source} · ${shape}` : `A guess by its length alone · ${shape}`],
    ...(clue?.title || name !== best.name ? [] : weaknessOf(best)),
  ];
  const algorithms = [...new Set([...likely, ...fitting])];
  const certainty = clue ? 'context' : 'guess';
  return likely.map((algorithm) =>
    digestReading(algorithm, bytes, {
      certainty,
      algorithms,
      fields: { encoding },
      lines: algorithm === best ? lines : [],
    }),
  );
}

function readDecimal(token: string, around: TokenContext): Reading[] {
  const hex = BigInt(token).toString(16);
  return [4, 8]
    .flatMap((size) => {
      const clue = hex.length <= 2 * size ? clueFor(size, around) : undefined;
      return clue
        ? rankedReadings(Buffer.from(hex.padStart(2 * size, '0'), 'hex'), 'decimal', around, clue)
        : [];
    })
    .slice(0, 1);
}

export const hexDigestReader: TokenReader = {
  pattern: standingAlone('(?:0x)?[0-9a-fA-F]{8,128}'),
  read(token, around) {
    const hex = token.replace(/^0x/, '');
    if (/^[1-9]\d{8,19}$/.test(token) && token.length !== 16) return readDecimal(token, around);
    const bytes = fromHex(hex);
    if (!bytes || (around.text.charAt(around.start - 1) === '#' && bytes.length === 4)) return [];
    // A labelled digest that no other reader took has been cut short.
    if (/\bsha-?\d{3}:$/i.test(textBefore(around))) return [];
    const clue = clueFor(bytes.length, around);
    // With "0x", 20 bytes are an Ethereum address.
    const isUnlikely =
      bytes.length < SMALLEST_GUESSED ||
      !/[a-f]/i.test(hex) ||
      !/\d/.test(hex) ||
      (hex !== token && bytes.length === 20);
    return clue || !isUnlikely ? rankedReadings(bytes, 'hex', around, clue) : [];
  },
};

/** A line of a certificate, or of other wrapped base64. */
function isInBlob({ text, start, end }: TokenContext): boolean {
  const before = text.slice(Math.max(0, start - 100), start);
  return (
    /[A-Za-z0-9+/]{60}(?:\s+|\\n)$|-----\s+$/.test(before) ||
    /^(?:\s+|\\n)(?:[A-Za-z0-9+/]{60}|-----)/.test(text.slice(end, end + 100))
  );
}

function decode(token: string): [Buffer | undefined, string] {
  const body = token.replace(/=+$/, '');
  const base32 = /^(?:[A-Z2-7]+|[a-z2-7]+)$/.test(body) ? fromBase32(token) : undefined;
  if (base32) return [base32, 'base32'];
  const isUrlSafe = /[_-]/.test(body);
  return [
    isUrlSafe && /[+/]/.test(body) ? undefined : fromAnyBase64(token),
    isUrlSafe ? 'base64url' : 'base64',
  ];
}

export const encodedDigestReader: TokenReader = {
  pattern: standingAlone(
    '[A-Za-z0-9+/_-]{22,103}={0,6}|[A-Za-z0-9+/]{6}==|[A-Za-z0-9+/]{11}=',
    'A-Za-z0-9+/_-',
  ),
  read(token, around) {
    const [bytes, encoding] = decode(token);
    if (!bytes || /^(?:0x)?[0-9a-f]+$/i.test(token) || isInBlob(around)) return [];
    const clue = clueFor(bytes.length, around);
    const isPadded = token.endsWith('=');
    // In random base32, about one character in five is a digit.
    const isWord = encoding === 'base32' ? !/\d\D+\d/.test(token) : looksLikeWords(token);
    if ((isWord && !isPadded) || (!clue && bytes.length < SMALLEST_GUESSED)) return [];
    return rankedReadings(bytes, encoding, around, clue);
  },
};

export const fingerprintReader: TokenReader = {
  pattern: standingAlone(
    '(?<![^0-9A-Za-z][0-9a-fA-F]{2}:)(?:[0-9a-fA-F]{2}:){15,63}[0-9a-fA-F]{2}(?!:[0-9a-fA-F])',
  ),
  read(token, around) {
    const bytes = Buffer.from(token.replaceAll(':', ''), 'hex');
    const readings = rankedReadings(
      bytes,
      'hex with colons',
      around,
      clueFor(bytes.length, around),
      'fingerprint',
    );
    return readings.map((reading) => ({ ...reading, kind: 'fingerprint' }));
  },
};
