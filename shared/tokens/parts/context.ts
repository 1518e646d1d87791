import { type Algorithm, algorithmById } from '../../digests/algorithms.ts';
import { mentionsIn } from '../../digests/mentions.ts';
import { quote } from '../../text/display.ts';
import { lineAround } from '../../text/span.ts';
import type { TokenContext } from './reading.ts';

/** What the text around a digest says of it. */
export interface Clue {
  readonly algorithms: readonly Algorithm[];
  /** "the name "md5sum"". */
  readonly source: string;
  /** What to call the digest, where that is not its algorithm. */
  readonly title?: string;
}

interface Convention {
  readonly file?: RegExp;
  /** Matches the text just before the digest. */
  readonly before?: RegExp;
  readonly algorithms: readonly string[];
  readonly source: string;
  readonly title?: string;
}

const REACH = 160;
/** A checksum is so short that only a name right beside it counts. */
const CLOSE_REACH = 40;
const GIT = { algorithms: ['sha1', 'git-blob', 'sha256'], title: 'Git object id' };

// prettier-ignore
const CONVENTIONS: readonly Convention[] = [
  { ...GIT, file: /^(?:packed-refs|\w*HEAD|\.git-blame-ignore-revs|git-rebase-todo)$/, source: 'the file' },
  { ...GIT, before: /(?:\buses:\s*\S+@|\.git[#@]|(?:github|gitlab):\S+#|\/(?:commits?|blob|tree)\/|[?&](?:ref|rev)=|git\+\S+[#@])$/, source: 'the reference' },
  { ...GIT, before: /(?:\b(?:git|commit|parent|tree|rev|revision|ref|reference|index|pick)|[a-z_](?:Commit|Head|_commit|_rev))(?:[_ -]?(?:id|sha|hash))?\W{1,8}$/i, source: 'the name before it' },
  { file: /^(?:Cargo|poetry|Pipfile|uv|mix|pubspec|deno)\.lock$|^\.terraform\.lock\.hcl$/, algorithms: ['sha256'], source: 'the lock file' },
  { file: /^yarn\.lock$/, algorithms: ['sha1', 'sha512'], source: 'the lock file' },
  { file: /^Podfile\.lock$/, algorithms: ['sha1'], source: 'the lock file' },
  { file: /^composer\.lock$/, algorithms: ['md5', 'sha1'], source: 'the lock file' },
  { file: /\.sfv$/i, algorithms: ['crc32'], source: 'the file' },
  { before: /\b(?:etag\W{1,8}|gravatar\.com\/avatar\/)$/i, algorithms: ['md5'], source: 'the convention here' },
  { before: /\bntlm\W{1,8}$/i, algorithms: ['md4'], source: 'the name before it' },
  { before: /checksum\W{1,8}$/i, algorithms: ['crc32', 'adler32'], source: 'the name before it' },
];

/** The text before a token on its line, or on the line above where it has its line to itself. */
export function textBefore({ text, start }: TokenContext): string {
  const line = lineAround(text, start, REACH);
  const own = text.slice(line.start, start);
  if (/\w/.test(own) || line.start === 0) return own;
  const above = text.slice(lineAround(text, line.start - 2, REACH).start, line.start).trimEnd();
  return /[=:([,>|\\]$/.test(above) ? `${above} ${own.trim()}` : own;
}

const namesIn = (text: string, describe: (word: string) => string): Clue[] =>
  mentionsIn(text).map(({ word, algorithms }) => ({ algorithms, source: describe(quote(word, 30)) }));

/** The strongest clue that fits a digest of this size, with only the algorithms that do. */
export function clueFor(size: number, around: TokenContext): Clue | undefined {
  const { text, end, fileName } = around;
  const reach = size <= 8 ? CLOSE_REACH : REACH;
  const before = textBefore(around).slice(-reach);
  const after = text.slice(end, lineAround(text, end, reach).end);
  const conventions = CONVENTIONS.filter(
    (rule) => (rule.file?.test(fileName) ?? true) && (rule.before?.test(before) ?? true),
  ).map((rule) => ({ ...rule, algorithms: rule.algorithms.map(algorithmById) }));
  const named = namesIn(before, (word) => `the name ${word}`).reverse();
  const isExact = ({ algorithms }: Clue): boolean => algorithms.length === 1;
  const inFileName = namesIn(fileName, () => `the file name ${quote(fileName, 30)}`);
  // In a checksum list, what follows a digest is a file's name, which may be anything.
  const later = namesIn(after, (word) => `the name ${word}`);
  const ranked = [
    ...named.filter(isExact),
    ...conventions,
    ...named,
    ...(/\w/.test(before) ? [...later, ...(size > 8 ? inFileName : [])] : [...inFileName, ...later]),
  ];
  for (const clue of ranked) {
    const algorithms = clue.algorithms.filter((algorithm) => algorithm.size === size);
    if (algorithms.length > 0) return { ...clue, algorithms };
  }
  return undefined;
}
