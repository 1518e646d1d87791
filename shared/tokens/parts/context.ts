// What the text around a digest says of its algorithm.
import { type Algorithm, algorithmById } from '../../digests/algorithms.ts';
import { mentionsIn } from '../../digests/mentions.ts';
import { quote } from '../../text/display.ts';
import { lineAround } from '../../text/span.ts';
import { type Convention, CONVENTIONS } from './conventions.ts';
import { enclosingNames, nameOf, REACH, textBefore, wordsOf } from './names.ts';
import type { TokenContext } from './reading.ts';

export interface Clue {
  readonly algorithms: readonly Algorithm[];
  /** "the name "md5sum"". */
  readonly source: string;
  /** What to call the digest, where that is not its algorithm. */
  readonly title?: string;
}

/** A checksum is so short that only a name right beside it counts. */
const CLOSE_REACH = 40;
const NEAR = 400;

const textAfter = ({ text, end }: TokenContext, reach: number): string =>
  text.slice(end, lineAround(text, end, reach).end);

export function conventionsAt(around: TokenContext): Convention[] {
  const prefix = around.text.startsWith('0x', around.start) ? '0x' : '';
  const [before, after] = [textBefore(around) + prefix, textAfter(around, CLOSE_REACH)];
  const name = wordsOf(nameOf(around) ?? '').join(' ');
  return CONVENTIONS.filter(
    (rule) =>
      (rule.file?.test(around.fileName) ?? true) &&
      (rule.name?.test(name) ?? true) &&
      (rule.near?.test(around.text.slice(Math.max(0, around.start - NEAR), around.end + NEAR)) ?? true) &&
      (rule.after?.test(after) ?? true) &&
      (rule.before?.test(before) ?? true),
  );
}

const namesIn = (text: string, describe = (word: string): string => `the name ${word}`): Clue[] =>
  mentionsIn(text).map(({ word, algorithms }) => ({ algorithms, source: describe(quote(word, 30)) }));

/** The strongest clue that fits a digest of this size, with only the algorithms that do. */
export function clueFor(size: number, around: TokenContext): Clue | undefined {
  const { fileName } = around;
  const isShort = size <= 8;
  const reach = isShort ? CLOSE_REACH : REACH;
  const before = isShort
    ? textBefore(around)
        .slice(-reach)
        .replace(/.*[;{}]/, '')
    : textBefore(around);
  const conventions = conventionsAt(around).map((rule): Clue => ({
    ...rule,
    algorithms: rule.algorithms.map(algorithmById),
  }));
  const named = namesIn(before).reverse();
  const exact = named.filter(({ algorithms }) => algorithms.length === 1);
  const agrees = ({ title, algorithms }: Clue): boolean =>
    title !== undefined &&
    exact.every(({ algorithms: [one] }) => one?.size !== size || algorithms.includes(one));
  const enclosing = isShort ? [] : enclosingNames(around).flatMap((name) => namesIn(name));
  const inFileName = namesIn(fileName, () => `the file name ${quote(fileName, 30)}`);
  // In a checksum list, what follows a digest is a file's name, which may be anything.
  const later = namesIn(
    isShort ? textAfter(around, reach).replace(/[;{},)].*/, '') : textAfter(around, reach),
  );
  const ranked = [
    ...conventions.filter(agrees),
    ...exact,
    ...conventions,
    ...named,
    ...enclosing,
    ...(/\w/.test(before) ? [...later, ...(isShort ? [] : inFileName)] : [...inFileName, ...later]),
  ];
  for (const clue of ranked) {
    const algorithms = clue.algorithms.filter((algorithm) => algorithm.size === size);
    if (algorithms.length > 0) return { ...clue, algorithms };
  }
  return undefined;
}
