// The patterns of gitignore(5). Libraries turn them into regular expressions, which backtrack for ever on `**/a/**/a/…`.

/** Matches any run of items: of characters in a name, or of names in a path. */
const ANY = Symbol('any');
type Step = typeof ANY | ((item: string) => boolean);

export interface Pattern {
  readonly isNegated: boolean;
  matches(names: readonly string[], isFolder: boolean): boolean;
}

/** Only the latest wildcard is ever given more, since an earlier one could do no better. */
function fits(steps: readonly Step[], items: ArrayLike<string>): boolean {
  let [step, item, wildcard, taken] = [0, 0, -1, 0];
  while (item < items.length) {
    const current = steps[step];
    if (current === ANY) [wildcard, taken] = [step++, item];
    else if (current?.(items[item] ?? '')) [step, item] = [step + 1, item + 1];
    else if (wildcard === -1) return false;
    else [step, item] = [wildcard + 1, ++taken];
  }
  while (steps[step] === ANY) step++;
  return step === steps.length;
}

// prettier-ignore
const NAMED_CLASSES = new Map(Object.entries({
  alnum: /[a-z\d]/i, alpha: /[a-z]/i, blank: /[ \t]/, cntrl: /\p{Cc}/u, digit: /\d/, graph: /[!-~]/,
  lower: /[a-z]/, print: /[ -~]/, punct: /[!-/:-@[-`{-~]/, space: /[\t-\r ]/, upper: /[A-Z]/, xdigit: /[\da-f]/i,
}));

const LONGEST_CLASS = 200;
const PIECE = new RegExp(
  String.raw`\*+|\\[^]|\[[!^]?\]?(?:\[:[a-z]+:\]|\\[^]|(?!\[:[a-z]+:\])[^\]\\]){0,${LONGEST_CLASS}}\]|[^]`,
  'g',
);

function classOf(piece: string): Step {
  const isNegated = /^\[[!^]/.test(piece);
  const members = Array.from(
    piece.slice(isNegated ? 2 : 1, -1).matchAll(/\[:([a-z]+):\]|\\?([^])(?:-\\?([^]))?/g),
    ([, name, from = '', to = from]) =>
      (char: string) =>
        name ? NAMED_CLASSES.get(name)?.test(char) : char === from || (from <= char && char <= to),
  );
  return (char) => members.length > 0 && members.some((has) => has(char)) !== isNegated;
}

function stepOf(piece: string): Step {
  if (piece.startsWith('*')) return ANY;
  if (piece === '?') return () => true;
  // To git, a bracket that is never closed and a backslash at the end match nothing.
  if (piece.startsWith('[') || piece === '\\') return classOf(piece);
  return (char) => char === piece.at(-1);
}

export function matchesName(glob: string): (name: string) => boolean {
  if (!/[*?[\\]/.test(glob)) return (name) => name === glob;
  const steps = (glob.match(PIECE) ?? []).map(stepOf);
  return (name) => fits(steps, name);
}

const nameStep = (glob: string): Step => (/^\*\*+$/.test(glob) ? ANY : matchesName(glob));

function withoutTrailingSpaces(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ') end--;
  let backslashes = 0;
  while (line[end - backslashes - 1] === '\\') backslashes++;
  return line.slice(0, end + (backslashes % 2));
}

function patternOf(line: string): Pattern {
  const isNegated = line.startsWith('!');
  const isForFolders = line.endsWith('/');
  const glob = line.slice(Number(isNegated), isForFolders ? -1 : undefined);
  const isAnchored = glob.includes('/');
  const parted = glob.replace(/^\//, '').replace(PIECE, (piece) => (/^\\?\/$/.test(piece) ? '\n' : piece));
  const steps = parted.split('\n').map(nameStep);
  // `a/**` is all that is inside a folder, and not the folder.
  if (isAnchored && steps.at(-1) === ANY) steps.push(() => true);
  return {
    isNegated,
    matches: (names, isFolder) =>
      (isFolder || !isForFolders) && fits(steps, isAnchored ? names : names.slice(-1)),
  };
}

export const readPatterns = (lines: readonly string[]): Pattern[] =>
  lines
    .map(withoutTrailingSpaces)
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map(patternOf);

/** The last pattern that matches decides. The folders above the path are the caller's to ask about. */
export function isIgnored(
  patterns: readonly Pattern[],
  path: string,
  isFolder: boolean,
): boolean | undefined {
  const names = path.split('/');
  const decisive = patterns.findLast((pattern) => pattern.matches(names, isFolder));
  return decisive && !decisive.isNegated;
}
