import { listOf } from '../../base/quantities.ts';
import { type Algorithm, ALGORITHMS, isNumeric } from '../../digests/algorithms.ts';
import { keyedName } from '../../digests/hashing.ts';
import { fromAnyBase64, fromBase32, fromHex, toHex } from '../../text/bytes.ts';
import type { Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { looksLikeWords } from '../../text/wordiness.ts';
import { type Clue, clueFor, conventionsAt } from '../parts/context.ts';
import { COMMIT_TITLE } from '../parts/conventions.ts';
import { digestReading, weaknessOf } from '../parts/digest.ts';
import { textBefore } from '../parts/names.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';
import { roleOf } from '../parts/roles.ts';

const MOST_GUESSES = 3;
/** Anything shorter is too often a number, a colour or an id. */
const SMALLEST_GUESSED = 16;

const ofSize = (size: number): Algorithm[] => ALGORITHMS.filter((algorithm) => algorithm.size === size);

const namesOf = (algorithms: readonly Algorithm[]): string =>
  listOf(
    algorithms.map(({ name }) => name),
    'or',
  );

function linesByClue(
  clue: Clue,
  [best, ...others]: [Algorithm, ...Algorithm[]],
  shape: string,
  around: TokenContext,
  noun: string,
): Line[] {
  const name = keyedName(best, /hmac|-signature/i.test(textBefore(around)));
  const title = clue.title
    ? `${clue.title} (${best.name})`
    : `${name} ${isNumeric(best) ? 'checksum' : noun}`;
  return [
    ['Probably ', { strong: title }, others.length > 0 ? ` · or ${namesOf(others)}` : ''],
    [`Suggested by ${clue.source} · ${shape}`],
    ...(clue.title || name !== best.name ? [] : weaknessOf(best)),
  ];
}

/** What is known comes first. Most strings of a digest's length are none. */
function linesByLength(
  likely: readonly Algorithm[],
  shape: string,
  around: TokenContext,
  noun: string,
): Line[] {
  const guesses = namesOf(likely.filter(({ lengthFirst }) => !lengthFirst));
  if (noun !== 'digest' || roleOf(around)?.role === 'digest')
    return [
      [{ strong: `${noun === 'digest' ? 'Digest' : 'Fingerprint'} of ${shape}` }],
      [`A guess by its length alone: ${guesses}`],
    ];
  const commit = shape === '160 bits in hex' ? 'a git commit id, ' : '';
  return [
    [{ strong: shape }],
    [`A guess by its length alone: ${commit}a digest (${guesses}), or a random key or id`],
  ];
}

/** One reading for each likely algorithm. The first speaks for them all. */
function rankedReadings(
  bytes: Uint8Array,
  encoding: string,
  around: TokenContext,
  clue: Clue | undefined,
  noun = 'digest',
): Reading[] {
  const fitting = ofSize(bytes.length);
  const likely = (clue?.algorithms ?? fitting).slice(0, clue?.title ? 1 : MOST_GUESSES);
  const [best, ...others] = likely;
  if (!best) return [];
  const shape = `${bytes.length * 8} bits in ${encoding}`;
  const lines = clue
    ? linesByClue(clue, [best, ...others], shape, around, noun)
    : linesByLength(likely, shape, around, noun);
  const algorithms = [...new Set([...likely, ...fitting])];
  const certainty = clue ? 'context' : 'guess';
  const gitId = encoding === 'hex' && [20, 32].includes(bytes.length) ? toHex(bytes) : undefined;
  return likely.map((algorithm) => ({
    ...digestReading(algorithm, bytes, {
      certainty,
      algorithms,
      fields: { encoding },
      lines: algorithm === best ? lines : [],
    }),
    gitId,
  }));
}

/** Code that computes a checksum names it beside the algorithm's own constants: the polynomials of CRC-32, and FNV's primes and offsets. */
const CONSTANT =
  /^0*(?:edb88320|4c11db7|82f63b78|1edc6f41|811c9dc5|1000193|cbf29ce484222325|100000001b3|f*)$/i;

function clueForNumber(hex: string, size: number, around: TokenContext): Clue | undefined {
  const isConstant =
    CONSTANT.test(hex) ||
    /(.)\1{15}/.test(hex) ||
    (size <= 8 && /(?:poly\w*|prime|seed|mask|table)\W+$/i.test(textBefore(around)));
  return isConstant ? undefined : clueFor(size, around);
}

function readDecimal(token: string, around: TokenContext): Reading[] {
  if (around.text.charAt(around.start - 1) === '-') return [];
  const hex = BigInt(token).toString(16);
  return [4, 8]
    .flatMap((size) => {
      const clue = hex.length <= 2 * size ? clueForNumber(hex, size, around) : undefined;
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
    const clue = clueForNumber(hex, bytes.length, around);
    const isUnlikely = bytes.length < SMALLEST_GUESSED || !/[a-f]/i.test(hex) || !/\d/.test(hex);
    return clue || !isUnlikely ? rankedReadings(bytes, 'hex', around, clue) : [];
  },
};

/** `git describe` puts a "g" before the digits. */
export const shortCommitReader: TokenReader = {
  pattern: standingAlone('(?:(?<=\\d-)g)?[0-9a-f]{7,20}'),
  read(token, around) {
    const id = token.replace(/^g/, '');
    const convention = conventionsAt({ ...around, start: around.end - id.length }).find(({ title }) =>
      title?.startsWith('Git'),
    );
    if (!convention || convention.near || !/[a-f]/.test(id) || !/\d/.test(id)) return [];
    return [
      {
        kind: 'git-id',
        fields: { id, certainty: 'context' },
        lines: [
          ['Probably ', { strong: `${convention.title ?? COMMIT_TITLE}, abbreviated` }],
          [`Suggested by ${convention.source}`],
        ],
        gitId: id,
      },
    ];
  },
};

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
    if (!bytes || /^(?:0x)?[0-9a-f]+$/i.test(token)) return [];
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
