// The ciphertexts that a new one should be like: the one that was in its place, or those beside it.
import { decrypt, type Opened, openedAsText } from '../ciphers/decrypt.ts';
import { ciphertextsIn, isEncrypted } from '../ciphers/find.ts';
import { jasypt } from '../ciphers/jasypt.ts';
import type { Key } from '../ciphers/key.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import type { Target } from '../literals/targets.ts';
import { type Failed, fail, ok, type Result } from '../result.ts';
import { lineAround, slice } from '../text/span.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import type { Precedent } from './sealing.ts';
import { isWholeDocument } from './unknown-syntax.ts';

export interface Neighbour {
  readonly ciphertext: string;
  readonly format: string;
  readonly offset: number;
  readonly keyId?: string | undefined;
  /** Set where it is no longer in the document, because it was decrypted. */
  readonly decrypted?: { readonly placeName: string; readonly keyName: string };
}

/** Each may cost a derivation for every key. */
const MOST_NEIGHBOURS = 8;

/** What a value's place is known by, whatever the value becomes and wherever its line moves. */
export function placeNameOf(document: ParsedDocument, target: Target): string {
  if (isWholeDocument(document, target)) return '';
  const { text, literals } = document;
  const literal = literals[target.literal ?? -1];
  const start = literal?.start ?? target.start;
  return literal?.name ?? `:${text.slice(lineAround(text, start, 200).start, start).trim()}`;
}

function ciphertextsOf(text: string, document: KnownDocument): Neighbour[] {
  return ciphertextsIn(text, undefined, document.formatsAt(0))
    .filter(isEncrypted)
    .flatMap(({ start, end, format, envelope }) =>
      envelope.ok
        ? {
            ciphertext: slice(text, { start, end }),
            format: format.id,
            offset: start,
            keyId: envelope.value.keyId,
          }
        : [],
    );
}

export const nearestTo = (offset: number, neighbours: readonly Neighbour[]): Neighbour[] =>
  neighbours.toSorted((a, b) => Math.abs(a.offset - offset) - Math.abs(b.offset - offset));

/** In the order in which they count. Those that were decrypted elsewhere in it, or are in a sibling file, come last. */
export function neighboursOf(
  document: KnownDocument,
  target: Target,
  decrypted: readonly Neighbour[],
): { own: Neighbour | undefined; others: Neighbour[] } {
  const placeName = placeNameOf(document, target);
  const [own] = nearestTo(
    target.start,
    decrypted.filter((each) => each.decrypted?.placeName === placeName),
  );
  const present = nearestTo(target.start, ciphertextsOf(document.text, document));
  if (present.length > 0) return { own, others: present };
  const inSiblings = (document.surroundings?.relatives ?? [])
    .flatMap(({ text }) => ciphertextsOf(text, document))
    .filter(({ format }) => format === jasypt.id)
    .map((each) => ({ ...each, offset: target.start }));
  return { own, others: [...nearestTo(target.start, decrypted), ...inSiblings] };
}

/** The first few of a format, and one more for each key that the rest name. */
export function sample(neighbours: readonly Neighbour[], format: string): Neighbour[] {
  const keyIds = new Set<string | undefined>();
  return neighbours
    .filter((each) => each.format === format)
    .filter(({ keyId }, index) => keyIds.size < keyIds.add(keyId).size || index < MOST_NEIGHBOURS)
    .slice(0, 2 * MOST_NEIGHBOURS);
}

function open(document: KnownDocument, neighbour: Neighbour, keys: readonly Key[]): Result<Opened> {
  const { ciphertext, format, offset, decrypted } = neighbour;
  // A short value may open under several keys.
  const known = keys.filter(({ name }) => name === decrypted?.keyName);
  const opened = decrypt(ciphertext, known.length > 0 ? known : keys, format, document.formatsAt(offset));
  const text = opened.ok && !opened.value.certain ? openedAsText(opened.value) : opened;
  return text.ok ? opened : text;
}

/** How the first of the neighbours that one of the keys opens was made. */
export function precedentAmong(
  document: KnownDocument,
  neighbours: readonly Neighbour[],
  keys: readonly Key[],
): Result<Precedent> {
  let failure: Failed | undefined;
  for (const neighbour of neighbours) {
    const opened = open(document, neighbour, keys);
    if (opened.ok) {
      const { format, variant, rounds, encoding, keyId, keyName } = opened.value;
      return ok({ format, variant, rounds, encoding, keyId, keyName });
    }
    failure ??= opened;
  }
  return failure ?? fail('not-found', 'There is no other ciphertext.');
}

export const findPrecedent = async (request: {
  source: SourceText;
  neighbours: readonly Neighbour[];
  keys: readonly Key[];
}): Promise<Result<Precedent>> =>
  precedentAmong(await readDocument(request.source), request.neighbours, request.keys);
