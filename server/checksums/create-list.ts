import { dirname, join } from 'node:path';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { checksumLine } from '../../shared/checksums/write-line.ts';
import { type Algorithm, tagOf } from '../../shared/digests/algorithms.ts';
import { byCodeUnits } from '../../shared/text/order.ts';
import type { Skipped, Start } from '../files/list-files.ts';
import { isFolder, isInside, realPath, relativeName } from '../files/paths.ts';
import { FILE_WORK } from '../files/work.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import type { Run } from '../workers/work.ts';
import { digestListed } from './search.ts';

/** Those with a `…sum` of their own in coreutils, which every tool knows by length. Other lines need a tag. */
const UNTAGGED = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];

/** `a.iso.sha256` beside one file; otherwise `SHA256SUMS` in the folder that holds them all. */
export function listPathFor(paths: readonly [string, ...string[]], { id }: Algorithm): string {
  const [first] = paths;

  if (paths.length === 1 && !isFolder(first)) return `${first}.${id}`;
  let folder = isFolder(first) ? first : dirname(first);
  while (!paths.every((path) => isInside(folder, path)) && dirname(folder) !== folder)
    folder = dirname(folder);
  return join(folder, `${id.toUpperCase()}SUMS`);
}

export async function createList(
  run: Run,
  starts: readonly Start[],
  algorithm: Algorithm,
  listPath: string,
): Promise<Result<{ count: number; skipped: Skipped[] }>> {
  const listing = await run(FILE_WORK.listFiles, { starts });
  if (!listing.ok) return listing;
  const { files, skipped } = listing.value;
  const own = realPath(listPath);
  const others = files.filter(({ path, isLink }) => path !== listPath && !(isLink && realPath(path) === own));
  const read = await digestListed(run, others, [algorithm.id], skipped);
  if (!read.ok) return read;
  if (read.value.length === 0)
    return fail(
      'not-found',
      `There is no file to list. ${skipped[0]?.message ?? 'Ignored files are left out.'}`,
    );

  const tag = UNTAGGED.includes(algorithm.id) ? undefined : tagOf(algorithm);
  const lines = read.value
    .map(({ path, digests }) => ({
      name: relativeName(dirname(listPath), path),
      digest: digests[algorithm.id] ?? '',
    }))
    .sort((a, b) => byCodeUnits(a.name, b.name))
    // Readers take "-" for standard input, and a leading "*" or space for part of the separator.
    .map(
      ({ name, digest }) => `${checksumLine(digest, /^(?:-$|[* ])/.test(name) ? `./${name}` : name, tag)}\n`,
    );
  const written = await writeAtomically([{ path: listPath, content: lines.join('') }]);
  return written.ok ? ok({ count: lines.length, skipped }) : written;
}
