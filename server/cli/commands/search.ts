import { access } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { formatSize, plural } from '../../../shared/base/quantities.ts';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import { nameOnOneLine } from '../../../shared/checksums/write-line.ts';
import { readPastedDigest } from '../../../shared/digests/pasted-digest.ts';
import { findByDigest, findDuplicates, type Found } from '../../checksums/search.ts';
import { fileDigests } from '../../files/digest-cache.ts';
import { fileFailure } from '../../files/file-errors.ts';
import type { Start } from '../../files/list-files.ts';
import { isInside } from '../../files/paths.ts';
import type { Command } from '../parts/command.ts';
import { complain, printed } from '../parts/output.ts';
import { runShowing } from '../parts/progress.ts';

const IGNORES = 'What .gitignore leaves out is not searched.';

/** Runs a search, reports what it had to skip, and gives a way to spell a path as the user spelled its folder. */
async function search<T>(
  folders: readonly string[],
  run: (starts: Start[]) => Promise<Result<Found<T>>>,
): Promise<Result<Found<T> & { nameOf: (path: string) => string }>> {
  for (const folder of folders) {
    const problem = await access(folder).catch(fileFailure);
    if (problem) return failAt(folder, problem);
  }
  fileDigests.switchOff();
  const nameOf = (path: string): string => {
    const folder = folders.find((each) => isInside(each, path)) ?? '.';
    return nameOnOneLine(join(folder, relative(folder, path)));
  };
  const outcome = await run(folders.map((folder) => ({ path: resolve(folder) })));
  for (const { path, message } of outcome.ok ? outcome.value.skipped : [])
    complain(`${nameOf(path)}: ${message}`);
  return outcome.ok ? ok({ ...outcome.value, nameOf }) : outcome;
}

export const find: Command = {
  usage: 'DIGEST DIR…',
  details: `The digest may be in any encoding, or a git blob id; its algorithm is worked out. ${IGNORES}`,
  operands: [2, Infinity],
  takesWildcards: true,
  options: {},
  async run({ operands: [digest = '', ...folders] }) {
    const candidates = readPastedDigest(digest);
    if (candidates.length === 0)
      return fail('usage', 'The first argument is not a whole digest in hex, base64 or base32.');
    const outcome = await search(folders, (starts) => findByDigest(runShowing, starts, candidates));
    if (!outcome.ok) return outcome;
    const { found, searched, nameOf } = outcome.value;
    if (found.length === 0)
      return fail('mismatch', `No file has this digest (${plural(searched, 'file')} searched).`);
    return printed(found.map(({ path }) => `${nameOf(path)}\n`).join(''));
  },
};

export const duplicates: Command = {
  usage: '[--json] DIR…',
  details: `The groups that waste the most come first. Nothing is deleted. ${IGNORES}`,
  operands: [1, Infinity],
  takesWildcards: true,
  options: { json: { help: 'Print JSON' } },
  async run({ operands, flag }) {
    const outcome = await search(operands, (starts) => findDuplicates(runShowing, starts));
    if (!outcome.ok) return outcome;
    const groups = outcome.value.found.map((group) => ({
      ...group,
      paths: group.paths.map(outcome.value.nameOf),
    }));
    if (flag('json')) return printed(`${JSON.stringify(groups, null, 2)}\n`);
    const paragraphs = groups.map(
      ({ size, wasted, paths }) =>
        `# ${formatSize(wasted)} wasted: ${paths.length} copies of ${formatSize(size)}\n${paths.join('\n')}\n`,
    );
    return printed(paragraphs.join('\n'));
  },
};
