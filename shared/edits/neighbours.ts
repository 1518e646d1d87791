// The ciphertexts that a new one should be like: the one that was in its place, or those beside it.
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { decryptAny, type Opened, openedAsText } from '../ciphers/decrypt.ts';
import { ciphertextsIn, isEncrypted } from '../ciphers/find.ts';
import { jasypt } from '../ciphers/formats/jasypt.ts';
import type { Key } from '../ciphers/parts/key.ts';
import type { SourceText } from '../literals/source-text.ts';
import type { Target } from '../literals/targets.ts';
import { lineAround, slice } from '../text/span.ts';
import { SPRING_CONFIGURATION } from '../tools/spring.ts';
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
export function placeNameOf(document: KnownDocument, target: Target): string {
  if (isWholeDocument(document, target)) return '';
  const literal = document.literals[target.literal ?? -1];
  return nameAt(document, literal ?? target);
}

function nameAt(
  document: KnownDocument,
  { start, name }: { start: number; name?: string | undefined },
): string {
  const { text } = document;
  return name === undefined
    ? `:${text.slice(lineAround(text, start, 200).start, start).trim()}`
    : `${document.sectionAt(start)} ${name}`;
}

/** Several lines may start alike, while a path of keys is in a document only once. */
export const isSamePlace = (a: Neighbour, b: Neighbour): boolean =>
  a.decrypted?.placeName === b.decrypted?.placeName &&
  (!a.decrypted?.placeName.startsWith(':') || a.offset === b.offset);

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

const nearestTo = (offset: number, neighbours: readonly Neighbour[]): Neighbour[] =>
  neighbours.toSorted((a, b) => Math.abs(a.offset - offset) - Math.abs(b.offset - offset));

/** Another profile may have another password. */
function inSiblings(document: KnownDocument): Neighbour[] {
  const profileOf = ({ fileName }: { fileName: string }): string | undefined =>
    SPRING_CONFIGURATION.exec(fileName)?.[1];
  return (document.surroundings?.relatives ?? [])
    .filter((relative) =>
      [undefined, profileOf(document) ?? profileOf(relative)].includes(profileOf(relative)),
    )
    .flatMap(({ text }) => ciphertextsOf(text, document))
    .filter(({ format }) => format === jasypt.id);
}

/**
 * Gives a target's neighbours in the order in which they count: the one that was decrypted in its place, then those
 * of its own part of the file. With none in the file, those that were decrypted elsewhere in it, or are in a sibling.
 */
export function neighboursIn(
  document: KnownDocument,
  decrypted: readonly Neighbour[],
): (target: Target) => { own: Neighbour | undefined; others: Neighbour[] } {
  const present = ciphertextsOf(document.text, document);
  const places = new Set(
    decrypted.length > 0 ? document.literals.map((literal) => nameAt(document, literal)) : [],
  );
  // One whose place is gone may have been renamed, and so still stand about there.
  const moved = decrypted.filter(
    (each) => /^\d/.test(each.decrypted?.placeName ?? '') && !places.has(each.decrypted?.placeName ?? ''),
  );
  const [near, far] = present.length > 0 ? [[...moved, ...present], []] : [decrypted, inSiblings(document)];
  return (target) => {
    const placeName = placeNameOf(document, target);
    const [own] = nearestTo(
      target.start,
      decrypted.filter((each) => each.decrypted?.placeName === placeName),
    );
    const isApart = ({ offset }: Neighbour): number =>
      Number(document.sectionAt(offset) !== document.sectionAt(target.start));
    const others = nearestTo(target.start, near).sort((a, b) => isApart(a) - isApart(b));
    return { own, others: [...others, ...far.map((each) => ({ ...each, offset: target.start }))] };
  };
}

/** The first few of a format, and one more for each key that the rest name. */
export function sample(neighbours: readonly Neighbour[], format: string): Neighbour[] {
  const keyIds = new Set<string | undefined>();
  return neighbours
    .filter((each) => each.format === format)
    .filter(({ keyId }, index) => keyIds.size < keyIds.add(keyId).size || index < MOST_NEIGHBOURS)
    .slice(0, 2 * MOST_NEIGHBOURS);
}

async function open(
  document: KnownDocument,
  neighbour: Neighbour,
  keys: readonly Key[],
): Promise<Result<Opened>> {
  const { ciphertext, format, offset, decrypted } = neighbour;
  // A short value may open under several keys.
  const known = keys.filter(({ name }) => name === decrypted?.keyName);
  const opened = await decryptAny(
    ciphertext,
    known.length > 0 ? known : keys,
    format,
    document.formatsAt(offset),
  );
  const text = opened.ok && !opened.value.certain ? openedAsText(opened.value) : opened;
  return text.ok ? opened : text;
}

/** How the first of the neighbours that one of the keys opens was made. */
export async function precedentAmong(
  document: KnownDocument,
  neighbours: readonly Neighbour[],
  keys: readonly Key[],
): Promise<Result<Precedent>> {
  let failure: Failed | undefined;
  for (const neighbour of neighbours) {
    const opened = await open(document, neighbour, keys);
    if (opened.ok) {
      const { format, variant, rounds, encoding, keyId, keyName, readers, reader } = opened.value;
      return ok({ format, variant, rounds, encoding, keyId, keyName, readers, reader });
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
