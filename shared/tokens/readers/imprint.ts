import { type Algorithm, algorithmNamed, ALGORITHMS } from '../../digests/algorithms.ts';
import { describeStatus, isTrusted, statusAt } from '../../digests/status.ts';
import { fromAnyBase64, fromHex, toHex } from '../../text/bytes.ts';
import { asText } from '../../text/display.ts';
import { standingAlone } from '../../text/matching.ts';
import { isSecretData } from '../parts/kubernetes.ts';
import { roleOf } from '../parts/roles.ts';
import { nameOf, textBefore, wordsOf } from '../parts/names.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';
import { looksLikeWords } from '../../text/wordiness.ts';

/** A KSI imprint: one byte that names the algorithm, then its digest. */
export interface Imprint {
  readonly algorithm: Algorithm;
  readonly id: number;
  readonly name: string;
  readonly digest: Uint8Array;
}

export const algorithmWithImprintId = (id: number | undefined): Algorithm | undefined =>
  id === undefined ? undefined : ALGORITHMS.find(({ imprint }) => imprint?.id === id);

function imprintOf(algorithm: Algorithm | undefined, digest: Uint8Array | undefined): Imprint | undefined {
  if (!algorithm?.imprint || digest?.length !== algorithm.size) return undefined;
  return { algorithm, ...algorithm.imprint, digest };
}

export const readImprint = (bytes: Uint8Array | undefined): Imprint | undefined =>
  imprintOf(algorithmWithImprintId(bytes?.[0]), bytes?.subarray(1));

/** For a text that is known to be one, in any of its forms. */
export function imprintInText(text: string): Imprint | undefined {
  const [label = '', hex, more] = text.split(':');
  if (hex === undefined)
    return readImprint(fromHex(text.replace(/^0x/, ''))) ?? readImprint(fromAnyBase64(text));
  return more === undefined ? imprintOf(algorithmNamed(label), fromHex(hex)) : undefined;
}

const isZero = ({ digest }: Imprint): boolean => digest.every((byte) => byte === 0);

/** `moment` is the time at which the algorithm's status is judged. */
export function describeImprint(imprint: Imprint, moment: number): Reading {
  const { algorithm, id, name } = imprint;
  const digest = toHex(imprint.digest);
  const idHex = toHex(Uint8Array.of(id));
  const zero = isZero(imprint);
  const title = `${name} ${zero ? 'zero imprint' : 'imprint'}`;
  const status = statusAt(algorithm, moment);
  const statusText = describeStatus(algorithm, moment);
  return {
    kind: 'imprint',
    fields: { algorithm: algorithm.id, name, id, digest, status, trusted: isTrusted(algorithm), zero },
    lines: [
      [{ strong: title }, status === 'normal' ? '' : ` · ${statusText}`],
      [{ code: digest }],
      [`KSI algorithm id ${idHex} · status ${status} · ${isTrusted(algorithm) ? 'trusted' : 'not trusted'}`],
    ],
    hint: status === 'normal' ? title : `${title} · ${statusText}`,
    problem:
      status === 'normal'
        ? undefined
        : { code: 'deprecated-imprint', message: `This imprint's algorithm, ${name}, is ${statusText}.` },
    copies: [
      { label: 'digest', text: digest },
      { label: 'imprint', text: idHex + digest },
      { label: 'text form', text: `${name}:${digest}` },
    ],
    digest: { bytes: imprint.digest, algorithms: [algorithm] },
  };
}

/** For a token that may well be something else: it gets a hover, but nothing that is shown unasked. */
const quiet = (reading: Reading): Reading => ({ ...reading, hint: undefined, problem: undefined });

/** A certificate's serial number may start with 00, and an elliptic curve's point with 02 or 04. */
const ANOTHER_THING = /\b(?:serial|pub|pubkey|public|point|curve|compressed|generator|secp|ecdsa|ecdh)\b/;

function isNamedOtherwise(around: TokenContext): boolean {
  const words = wordsOf(`${nameOf(around) ?? ''} ${textBefore(around).slice(-60)}`).join(' ');
  return ANOTHER_THING.test(words) && !/\b(?:imprint|hash)\b/.test(words);
}

export const hexImprintReader: TokenReader = {
  pattern: standingAlone('(?:0x)?0[0-9a-bA-B][0-9a-fA-F]{40,128}'),
  hints: true,
  diagnoses: true,
  read(token, around) {
    const imprint = readImprint(fromHex(token.replace(/^0x/, '')));
    if (!imprint || isNamedOtherwise(around)) return [];
    const reading = describeImprint(imprint, around.clock.now);
    return [/^(?:0x)?0+$/.test(token) ? quiet(reading) : reading];
  },
};

const BASE64_RUN = '(?:[A-Za-z0-9+/_-]|%2[BbFf])';
/** The lengths that 21, 29, 33, 49 and 65 bytes have, less the first character, the longest first. */
const BASE64_LENGTHS = [86, 65, 43, 38, 27].map((length) => `${BASE64_RUN}{${length}}`).join('|');

export const base64ImprintReader: TokenReader = {
  pattern: standingAlone(`[ABC](?:${BASE64_LENGTHS})(?:=|%3[Dd]){0,2}(?![+/_=-])`, 'A-Za-z0-9+_-'),
  hints: true,
  diagnoses: true,
  read(token, around) {
    const { clock, text, start } = around;
    const base64 = decodeURIComponent(token);
    const bytes = fromAnyBase64(base64);
    const imprint = bytes && asText(bytes) === undefined ? readImprint(bytes) : undefined;
    if (!imprint || isNamedOtherwise(around) || isSecretData(text, start)) return [];
    // A random key of 33 bytes starts with an algorithm's number now and then.
    if (
      /^(?:key|secret|token|password|salt|nonce)$/.test(roleOf(around)?.role ?? '') ||
      (/[+/]/.test(base64) && /[_-]/.test(base64))
    )
      return [];
    if (!isZero(imprint) && looksLikeWords(base64.replace(/=+$/, ''))) return [];
    // After a slash it is the end of a URL's path, or else only the tail of longer base64.
    const before = text.slice(Math.max(0, start - 200), start);
    if (before.endsWith('/') && !/(:\/\/|^\/|[\s"'`(=]\/[a-z])[\w./:~-]*$/.test(before)) return [];
    const reading = describeImprint(imprint, clock.now);
    // Base64 has no mark of its own: zeros are in all kinds of data, and a long blob's last line can be any length.
    const endsBlob = /[A-Za-z0-9+/]{60}(["']\s*[+,]\s*["']|\s+|\\n)$/.test(before);
    return [/^A+$/.test(base64) || endsBlob ? quiet(reading) : reading];
  },
};

export const textImprintReader: TokenReader = {
  pattern: standingAlone('(?:sha|ripemd|sm|default)[\\d-]{0,6}:[0-9a-f]{40,128}', 'a-z0-9', 'i'),
  hints: true,
  diagnoses: true,
  read(token, { clock }) {
    const imprint = imprintInText(token);
    if (!imprint) return [];
    const reading = describeImprint(imprint, clock.now);
    // Docker, pip and others write `sha256:…` too, and mean no imprint by it.
    return [token.includes('-') ? reading : quiet(reading)];
  },
};
