import { formatCount, formatSize } from './quantities.ts';
import { DONE, fail, type Failed, type Result } from './result.ts';

const KiB = 1024;
const MiB = 1024 * KiB;

/** Every limit that a user can meet. docs/limits.md lists them, and a test keeps it in step. */
export const LIMITS = {
  /** Characters of one token that hovers, hints and code actions read. */
  tokenLength: 64 * KiB,
  /** Characters that one inlay hint request scans. */
  hintScan: 1 * MiB,
  /** Characters of one line that inlay hints scan. */
  hintLine: 20 * KiB,
  /** Bytes for which the picker shows every digest. */
  preview: 4 * MiB,
  /** Bytes that are hashed from memory: a virtual file, or a git blob from a pipe. */
  buffered: 128 * MiB,
  timeHashData: 1 * MiB,
  plaintext: 16 * MiB,
  ciphertext: 72 * MiB,
  keyFile: 64 * KiB,
  /** Characters of a document that is parsed to find its strings. */
  parsedDocument: 16 * MiB,
  /** Strings that are found in one document. */
  strings: 250_000,
  /** Words, signs and lines of a text from which a parser builds a tree. */
  syntaxTree: 500_000,
  pbkdf2Rounds: 5_000_000,
  bcryptCost: 16,
  /** Bytes that Argon2 or scrypt may ask for. */
  passwordMemory: 1024 * MiB,
  /** That memory times its passes. */
  passwordWork: 4096 * MiB,
  /** Bytes of a password to hash, or to verify against a scheme of crypt(3). */
  password: 4 * KiB,
  /** Encodings and compressions inside one another that a hover takes off. */
  layers: 6,
  /** What a compressed layer may expand to. */
  expanded: MiB,
  imagePreview: 48 * KiB,
  /** The longer side of an image that is previewed, in pixels. */
  imageSide: 4096,
  /** Characters to each side of a digest in which its string is looked for. */
  preimageReach: 8 * KiB,
  preimageStrings: 100,
  /** Levels of JSON or Go types. */
  nesting: 1000,
  yamlNesting: 500,
  /** Characters that YAML aliases may add to a document. */
  aliasExpansion: 4 * MiB,
  /** Values of a JSON text whose structure is hashed. */
  jsonValues: 1_000_000,
  dump: 64 * MiB,
  checksumList: 64 * MiB,
  /** Its lines that are neither blank nor comments. */
  checksumLines: 250_000,
  /** Elements, attributes and comments of a page that is checked. */
  pageNodes: 250_000,
  /** The text of Open Decrypted, which is sent whole after each edit. */
  decryptedEditor: 4 * MiB,
  /** Lines by which two versions may differ and still be merged line by line. */
  mergedLines: 10_000,
  /** Content security policies of one page that are checked. */
  policies: 20,
  /** Bytes of one list's changed files for which a cause is looked for. */
  explained: 16 * MiB,
  /** Entries of a list's folder among which a missing file is looked for. */
  renameSearch: 5000,
  renameSearchBytes: 256 * MiB,
  cachedFiles: 50_000,
} as const;

export const tooLarge = (what: string, limit: number): Failed =>
  fail('too-large', `${what} is larger than the limit of ${formatSize(limit)}.`);

export const tooDeep = (limit: number): Failed =>
  fail('too-large', `The data is nested more than ${formatCount(limit)} levels deep.`);

export const tooMany = (what: string, limit: number): Failed =>
  fail('too-large', `There are more than ${formatCount(limit)} ${what}, which is the limit.`);

/** A tree costs hundreds of bytes a node, so its size is bounded by what could be nodes, before any is built. */
export function checkTreeSize(text: string): Result<void> {
  const piece = /[\w\u0080-\uffff]+|[^ \t\r]/g;
  let count = 0;
  while (text.length > LIMITS.syntaxTree && piece.test(text)) {
    if (++count > LIMITS.syntaxTree) return tooMany('words and signs in the document', LIMITS.syntaxTree);
  }
  return DONE;
}
