import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeSavedText } from '../../shared/text/saved-text.ts';
import { isIgnored, type Pattern, readPatterns } from './gitignore.ts';
import { isInside, relativeName } from './paths.ts';
import type { Filter } from './walk.ts';

/** VS Code's `files.exclude`, with the folder that its patterns start from. */
export interface Excludes {
  readonly folder: string;
  readonly globs: readonly string[];
}

interface Rules {
  readonly folder: string;
  readonly patterns: readonly Pattern[];
}

const LARGEST_IGNORE_FILE = 1024 * 1024;
const MOST_ALTERNATIVES = 1000;

const rulesOf = (folder: string, lines: readonly string[]): Rules => ({
  folder,
  patterns: readPatterns(lines),
});

function gitignoreIn(folder: string): Rules[] {
  try {
    const path = join(folder, '.gitignore');
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > LARGEST_IGNORE_FILE) return [];
    const saved = readFileSync(path);
    const text = decodeSavedText(saved);
    return [rulesOf(folder, (text.ok ? text.value : saved.toString('latin1')).split(/\r\n?|\n/))];
  } catch {
    return [];
  }
}

/** `*.{a,b}` as `*.a` and `*.b`, which is all that a glob has and a gitignore pattern lacks. */
function withoutBraces(glob: string): string[] {
  const [whole, before = '', choices = '', after = ''] = /^(.*)\{([^{}]*)\}(.*)$/.exec(glob) ?? [];
  const expanded: string[] = [];
  for (const choice of whole ? choices.split(',') : []) {
    if (expanded.length < MOST_ALTERNATIVES) expanded.push(...withoutBraces(before + choice + after));
  }
  return whole ? expanded : [glob];
}

const verdictOf = ({ folder, patterns }: Rules, path: string, isFolder: boolean): boolean | undefined =>
  isIgnored(patterns, relativeName(folder, path), isFolder);

/** `gitignores` has the innermost first, which overrides the others. */
function filterOf(excludes: readonly Rules[], gitignores: readonly Rules[]): Filter {
  return {
    skips(path, isFolder) {
      if (basename(path) === '.git' || excludes.some((rules) => verdictOf(rules, path, isFolder)))
        return true;
      for (const rules of gitignores) {
        const verdict = verdictOf(rules, path, isFolder);
        if (verdict !== undefined) return verdict;
      }
      return false;
    },
    enter: (folder) => filterOf(excludes, [...gitignoreIn(folder), ...gitignores]),
  };
}

/** The folders above this one, up to the top of its repository or workspace. None if it is in neither. */
function foldersAbove(folder: string, top: string | undefined): string[] {
  const above: string[] = [];
  for (let at = folder; at !== top && !existsSync(join(at, '.git')); at = dirname(at)) {
    if (dirname(at) === at) return [];
    above.push(dirname(at));
  }
  return above;
}

/** Rules that would leave out the starting folder itself are dropped: the user has asked for it by name. */
export function ignoreRules(start: string, excludes: Excludes | undefined): Filter {
  const spareStart = (rules: Rules, path = start): boolean =>
    isInside(path, rules.folder) ||
    dirname(path) === path ||
    (!verdictOf(rules, path, true) && spareStart(rules, dirname(path)));
  const globs = excludes
    ? [
        rulesOf(
          excludes.folder,
          excludes.globs.flatMap(withoutBraces).map((glob) => `/${glob.replace(/^\.?\//, '')}`),
        ),
      ]
    : [];
  return filterOf(
    globs.filter((rules) => spareStart(rules)),
    foldersAbove(start, excludes?.folder)
      .flatMap(gitignoreIn)
      .filter((rules) => spareStart(rules)),
  );
}
