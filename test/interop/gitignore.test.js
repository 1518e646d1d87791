import { relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ignoreRules } from '../../server/files/ignore-rules.ts';
import { walk } from '../../server/files/walk.ts';
import { folderWith, outputOf } from '../support/cli.js';
import { writeFiles } from '../support/files.js';
import { holds } from '../support/values.js';

const FOLDERS = ['', 'a/', 'a/a/', 'a/b/', 'a/b/a/', 'b/', 'ab/'];
const NAMES = ['x', 'ba', 'a.b', 'A', '1', '[a]', '!a', '#a', 'x ', '-', '*'];
const PIECES = [
  ...'aab/x*?/',
  '**/',
  '/**',
  '.b',
  '[a-b]',
  '[!a]',
  '[]a]',
  '[[:upper:][:digit:]]',
  '[',
  '\\[',
  '\\!',
  '\\#',
  '\\ ',
  '\\*',
  '#',
  ' ',
  '[x-]',
];

const pattern = fc
  .tuple(fc.constantFrom('', '', '!'), fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 }))
  .map(([mark, pieces]) => mark + pieces.join(''))
  // Against its manual, git lets these stars cross folders when only plain text is before them.
  .filter((line) => !/[^/!*]\*\*|.!\*\*/.test(line));

test('a search leaves out the files that git ignores', () => {
  const cwd = folderWith(
    Object.fromEntries(FOLDERS.flatMap((folder) => NAMES.map((name) => [folder + name, '']))),
  );
  outputOf('git', ['init', '-q'], { cwd });
  const lines = fc.array(pattern, { maxLength: 4 }).map((each) => each.join('\n'));
  holds(
    fc.property(lines, lines, (top, inner) => {
      writeFiles(cwd, { '.gitignore': top, 'a/.gitignore': inner });
      const byGit = outputOf('git', ['ls-files', '-z', '--others', '--exclude-per-directory=.gitignore'], {
        cwd,
      });
      const ours = [...walk(cwd, ignoreRules(cwd))].map(({ path }) => relative(cwd, path));
      expect(ours.sort()).toEqual(byGit.split('\0').slice(0, -1).sort());
    }),
    1500,
  );
});
