// Proves what a digest is of, by hashing the strings near it.
import { LIMITS } from '../base/limits.ts';
import type { Algorithm } from '../digests/algorithms.ts';
import type { Hasher } from '../digests/hasher.ts';
import { createHasher } from '../digests/hashing.ts';
import { parseDocument } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { toHex, toUtf8 } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import type { Fields, Line } from '../text/lines.ts';
import { contains, lineNumberAt, type Span } from '../text/span.ts';
import { weaknessOf } from './parts/digest.ts';
import type { Reading } from './parts/reading.ts';

/** A text that a digest may be of. Empty input is on no line. */
interface Candidate {
  readonly value: string;
  readonly offset?: number;
}

const ENDINGS = {
  '': '',
  '\n': ' with a trailing newline, as echo adds one',
  '\r\n': ' with a trailing CRLF',
};
/** Larger documents are not parsed for a hover, and their strings are found by their quotes. */
const PARSED_AT_ONCE = 8 * 1024;
const LONGEST_CANDIDATE = 4096;

/** In quotes; after a name, with none; and after `echo`. */
const STRING =
  /"((?:[^"\\\r\n]|\\.)*)"|(?<!\w)'((?:[^'\\\r\n]|\\.)*)'|`([^`\r\n]*)`|(?:\w[ \t]?[=:]|\b(?:echo|printf)(?: -n)? )[ \t]{0,40}([^\s"'`=|][^\r\n"'`|#]*)/g;

function unescaped(source: string): string {
  try {
    return JSON.parse(`"${source.replaceAll("\\'", "'")}"`) as string;
  } catch {
    return source;
  }
}

function stringsAround(text: string, token: Span): (Candidate & Span)[] {
  const from = Math.max(0, token.start - LIMITS.preimageReach);
  const window = text.slice(from, token.end + LIMITS.preimageReach);
  // From the start of a line, or quotes could pair up the wrong way round.
  const skipped = from === 0 ? 0 : window.slice(0, LIMITS.preimageReach).indexOf('\n') + 1;
  return [...window.slice(skipped).matchAll(STRING)].flatMap((match) => {
    const source = match[1] ?? match[2] ?? match[3] ?? match[4]?.trim() ?? '';
    const start = from + skipped + match.index;
    const values = source.includes('\\') ? [unescaped(source), source] : [source];
    return values.map((value) => ({ start, end: start + match[0].length, value }));
  });
}

/** The nearest first. */
async function candidatesNear(source: SourceText, token: Span): Promise<Candidate[]> {
  const parsed = source.text.length <= PARSED_AT_ONCE ? (await parseDocument(source)).literals : [];
  const strings = [
    ...parsed.flatMap(({ start, end, value }) => (value.ok ? [{ start, end, value: value.value }] : [])),
    ...stringsAround(source.text, token),
  ];
  const nearest = new Map<string, Candidate>([['', { value: '' }]]);
  for (const { start, end, value } of strings.sort(
    (a, b) => Math.abs(a.start - token.start) - Math.abs(b.start - token.start),
  )) {
    if (nearest.size > LIMITS.preimageStrings) break;
    if (!nearest.has(value) && value.length <= LONGEST_CANDIDATE && !contains({ start, end }, token))
      nearest.set(value, { value, offset: start });
  }
  return [...nearest.values()];
}

const hashers = new Map<Algorithm, Promise<Hasher>>();

function hasherFor(algorithm: Algorithm): Promise<Hasher> {
  const hasher = hashers.get(algorithm) ?? createHasher(algorithm);
  hashers.set(algorithm, hasher);
  return hasher;
}

/** A fact outranks all that was only likely, so a bare digest loses its guesses. */
export function withProof(reading: Reading, algorithm: Algorithm, proof: Line, fields: Fields): Reading {
  const wasCertain = !['context', 'guess'].includes(reading.fields.certainty as string);
  return {
    ...reading,
    fields: { ...reading.fields, algorithm: algorithm.id, certainty: 'proven', ...fields },
    lines: [proof, ...(wasCertain ? reading.lines : weaknessOf(algorithm))],
    ...(reading.digest && { digest: { ...reading.digest, algorithms: [algorithm] } }),
  };
}

/** The reading with its proof, if it is the digest of empty input or of a string nearby. */
export async function withPreimage(
  reading: Reading,
  source: SourceText,
  token: Span,
  linesBefore = 0,
): Promise<Reading | undefined> {
  if (!reading.digest) return undefined;
  const { bytes, algorithms } = reading.digest;
  const hex = toHex(bytes);
  const candidates = await candidatesNear(source, token);
  const inputs = Object.entries(ENDINGS).flatMap(([ending, remark]) =>
    candidates.map(({ value, offset }) => ({ value, offset, ending, remark, utf8: toUtf8(value + ending) })),
  );
  for (const algorithm of algorithms.filter(({ keySize }) => keySize === undefined)) {
    const hasher = await hasherFor(algorithm);
    const found = inputs.find(({ utf8 }) => hasher.hexOf(utf8) === hex);
    if (!found) continue;
    const { ending, remark } = found;
    const line =
      found.offset === undefined ? undefined : linesBefore + lineNumberAt(source.text, found.offset);
    const what = line === undefined ? 'empty input' : quote(found.value);
    const proof = [
      { strong: `${algorithm.name} of ${what}` },
      line === undefined ? '' : `, line ${line}`,
      remark && `, but only${remark}`,
    ];
    return withProof(reading, algorithm, proof, {
      preimage: found.value,
      line,
      trailingNewline: ending !== '',
    });
  }
  return undefined;
}

/** All that the document itself can add to a reading. */
export async function withEvidence(
  reading: Reading,
  source: SourceText,
  token: Span,
  linesBefore = 0,
): Promise<Reading | undefined> {
  return reading.refine
    ? reading.refine({ ...token, text: source.text, linesBefore })
    : withPreimage(reading.asDigest ?? reading, source, token, linesBefore);
}
