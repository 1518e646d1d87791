// Finds the names of algorithms in code and prose.
import { type Algorithm, ALGORITHMS, foldName, namesOf } from './algorithms.ts';

export interface Mention {
  /** The name as it is written, with the rest of its word: `sha256sum`, `MD5SUMS`. */
  readonly word: string;
  /** Several, where the name is that of a family. */
  readonly algorithms: readonly Algorithm[];
}

/** Aliases that are ordinary words, or could be a piece of hex. */
const NOT_MENTIONS = ['default', 'git', 'b2', 'b3', 'adler'];
const FAMILIES = [
  'sha',
  'sha2',
  'sha3',
  'shake',
  'blake',
  'blake2',
  'ripemd',
  'crc',
  'crc64',
  'fnv',
  'fnv1',
  'fnv1a',
  'xxh',
  'xxhash',
];
const LONGEST_NAME_IN_ATOMS = 5;

const FOLDED = ALGORITHMS.map((algorithm) => ({ algorithm, names: namesOf(algorithm).map(foldName) }));

const BY_MENTION = new Map<string, readonly Algorithm[]>([
  ...FOLDED.flatMap(({ algorithm, names }) =>
    names.filter((name) => !NOT_MENTIONS.includes(name)).map((name) => [name, [algorithm]] as const),
  ),
  ...FAMILIES.map(
    (family) =>
      [
        family,
        FOLDED.filter(({ names }) => names.some((name) => name.startsWith(family))).map(
          ({ algorithm }) => algorithm,
        ),
      ] as const,
  ),
  ...Object.entries({ b2: 'blake2b', b3: 'blake3' }).map(
    ([tool, id]) => [tool + 'sum', ALGORITHMS.filter((algorithm) => algorithm.id === id)] as const,
  ),
]);

/** Runs of digits, and words as camel case has them. */
const ATOM = /\d+|[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g;

/** The algorithms that a piece of code, prose or a file's name speaks of, in order. */
export function mentionsIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  // A longer word is a digest or other data, in which any letters may occur.
  for (const [word] of text.matchAll(/(?<![\w+-])[A-Za-z_][\w/-]{1,39}(?![\w+-])/g)) {
    const atoms =
      word
        .replace('BLAKE', 'Blake')
        .match(ATOM)
        ?.map((atom) => atom.toLowerCase().replace(/^sums$/, 'sum')) ?? [];
    for (let first = 0; first < atoms.length; first++) {
      for (let count = Math.min(LONGEST_NAME_IN_ATOMS, atoms.length - first); count > 0; count--) {
        const algorithms = BY_MENTION.get(atoms.slice(first, first + count).join(''));
        if (!algorithms) continue;
        mentions.push({ word, algorithms });
        first += count - 1;
        break;
      }
    }
  }
  return mentions;
}
