// What looks encrypted but has no mark that Re-encrypt All goes by. It would be lost with the old key.
import { listOf, plural } from '../base/quantities.ts';
import { decrypt, recognise } from '../ciphers/decrypt.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { asText } from '../text/display.ts';
import { objectInSegment } from '../text/json-object.ts';
import { lineNumberAt, type Span } from '../text/span.ts';

interface Suspect {
  readonly kind: string;
  readonly pattern: RegExp;
  fits?(token: string, keys: readonly Key[]): boolean;
}

function isBareAes(token: string, keys: readonly Key[]): boolean {
  const recognised = recognise(token);
  if (!recognised.ok || recognised.value.some(({ format }) => format.pattern)) return false;
  const opened = decrypt(token, keys);
  // An identifier is a counter and a few bytes to CTR, which now and then come out as text.
  return (
    opened.ok &&
    asText(opened.value.plaintext) !== undefined &&
    (opened.value.certain || /^[\da-f]{34,}$|^(?=.*\d)(?=.*[A-Z]).{23,}$/.test(token))
  );
}

const SUSPECTS: readonly Suspect[] = [
  {
    kind: 'a damaged JWE',
    pattern: /(?<![\w-])e[wy][\w-]{16}[\w-]*/g,
    fits: (header) => typeof objectInSegment(header)?.enc === 'string',
  },
  {
    kind: 'a damaged or commented-out vault',
    pattern:
      /ANSIBLE_VAULT;|!vault\b(?![\s|>+"'-]{0,200}(?:(?:&\S+|#.*)[\s|>+-]{1,200}){0,2}\$ANSIBLE_VAULT;)/g,
  },
  { kind: 'a damaged OpenSSL ciphertext', pattern: /U2FsdGVkX1/g },
  {
    kind: "another tool's ciphertext, or a damaged one",
    pattern:
      /\bENC(?:\(|@?\[)[^\s)\]]|\{cipher\}|\bencrypted:[\w+/]{40}|-----BEGIN (?:AGE ENCRYPTED FILE|PGP MESSAGE)/g,
  },
  { kind: 'what may be bare AES', pattern: /(?<![\w+/-])[\w+/-]{22}[\w+/-]*={0,2}/g, fits: isBareAes },
];

const MOST_LINES_NAMED = 10;

function describe(text: string, kind: string, offsets: readonly number[]): string {
  const lines = new Set(
    offsets.slice(0, MOST_LINES_NAMED).map((offset) => String(lineNumberAt(text, offset))),
  );
  const more = offsets.length > MOST_LINES_NAMED ? [plural(offsets.length - MOST_LINES_NAMED, 'other')] : [];
  return `${kind} on ${lines.size + more.length > 1 ? 'lines' : 'line'} ${listOf([...lines, ...more], 'and')}`;
}

/** A sentence on all such text outside the ciphertexts that were found, which are in order. */
export function passedOver(text: string, found: readonly Span[], keys: readonly Key[]): string | undefined {
  const kinds = SUSPECTS.flatMap((suspect) => {
    const offsets: number[] = [];
    let next = 0;
    for (const { index, 0: token } of text.matchAll(suspect.pattern)) {
      while ((found[next]?.end ?? Infinity) <= index) next++;
      const isFound = (found[next]?.start ?? Infinity) < index + token.length;
      if (!isFound && suspect.fits?.(token, keys) !== false) offsets.push(index);
    }
    return offsets.length > 0 ? describe(text, suspect.kind, offsets) : [];
  });
  return kinds.length > 0
    ? `Passed over ${kinds.join('; ')}. Keep the old key until you have seen to that.`
    : undefined;
}
