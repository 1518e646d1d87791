// What the name of a list says: that it is one, which algorithm it has, and which file it is about.
import {
  type Algorithm,
  algorithmNamed,
  algorithmsOfSize,
  atSize,
  foldName,
} from '../../digests/algorithms.ts';

const KNOWN = String.raw`md[45]|sha(?:[23][-_]?)?(?:1|224|256|384|512(?:[-_](?:224|256))?)?|b[23]|blake(?:2[bs]?|3)(?:[-_]\d{3})?|crc32c?|xxh(?:32|64|128|3)?|rmd160|ripemd160|sm3|whirlpool`;
/** Published lists have these too. Their lines can be read, but not checked. */
const LACKING = String.raw`md[26]|gost[\w-]{0,12}|streebog[\d-]{0,4}|tiger\d{0,3}|tth|ed2k|aich|btih|has-?160|snefru[\d-]{0,4}|edon-?r[\d-]{0,4}|skein[\d-]{0,9}|k12|(?:ripemd|rmd)-?(?:128|256|320)`;
const ENDING = String.raw`(?:\.(?:txt|asc))*$`;
const SUMS = '(?:check)?sums?';

const pattern = (source: string): RegExp => new RegExp(source, 'i');

/** `image.iso.sha256`, whose lines need not name the file. */
const sidecar = (algorithm: string): RegExp =>
  pattern(String.raw`\.(?:(${algorithm})(?:sums?)?|checksums?|digests?)${ENDING}`);
/** Each has the algorithm as its first group. Elsewhere in a name, as in `blake3_1.5_checksums.txt`, it may be the project. */
const namings = (algorithm: string): RegExp[] => [
  sidecar(algorithm),
  pattern(String.raw`(?:^|[._-])(${algorithm})[_-]?sums?(\d*)${ENDING}`),
  pattern(String.raw`(?:^|[._-])(?:${SUMS}|hashes|(?:tag)?manifest)[._-](${algorithm})${ENDING}`),
  pattern(String.raw`^(${algorithm})\.(?:txt|sums?)$`),
];

const SIDECAR = sidecar(KNOWN);
const LISTS = [...namings(KNOWN), pattern(String.raw`(?:(?:^|[._-])checksums?|\.sfv)${ENDING}`)];

/** Most names end here, and the five patterns above are then not even compiled. */
const CLUE = pattern(`${KNOWN}|checksum|digest|sfv`);

export const isChecksumList = (fileName: string): boolean =>
  CLUE.test(fileName) && LISTS.some((each) => each.test(fileName));

/** The file that a sidecar is named after. */
export const sidecarSubject = (fileName: string): string | undefined =>
  SIDECAR.test(fileName) ? fileName.replace(SIDECAR, '') || undefined : undefined;

export const isLackingAlgorithm = (name: string): boolean => pattern(`^(?:${LACKING})$`).test(name);

/** The name of the algorithm, or of the family, that a list's name promises. */
export function algorithmInName(fileName: string): string | undefined {
  if (/\.sfv\b/i.test(fileName)) return 'crc32';
  const [, name, bits = ''] =
    namings(`${KNOWN}|${LACKING}`)
      .map((each) => each.exec(fileName))
      .find((match) => match?.[1]) ?? [];
  // shasum writes any of the SHAs, and SHASUMS256 says which.
  return name === undefined || foldName(name + bits) === 'sha'
    ? undefined
    : name + (/^sha$/i.test(name) ? bits : '');
}

/** What a name means for a digest of this many bytes. `undefined` where it has none of that length. */
export function algorithmAt(name: string, size: number): Algorithm | undefined {
  const family = { sha2: /^sha\d{3}$/, sha3: /^sha3-/ }[foldName(name)];
  if (family) return algorithmsOfSize(size).find(({ id }) => family.test(id));
  const named = algorithmNamed(name);
  // A length in the name is meant.
  return named && (/\d{3}$/.test(name) ? [named].find((each) => each.size === size) : atSize(named, size));
}
