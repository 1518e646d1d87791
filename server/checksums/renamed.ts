// Finds a missing file under another name.
import { LIMITS } from '../../shared/base/limits.ts';
import { DONE, type Result } from '../../shared/base/result.ts';
import { fileDigests } from '../files/digest-cache.ts';
import { relativeName } from '../files/paths.ts';
import { FILE_WORK } from '../files/work.ts';
import type { Run } from '../workers/work.ts';
import type { Verdict, VerifyRequest } from './verdict.ts';

/** Looks for the content of missing files under the list's own folder, in a bounded number of files and bytes. */
export async function explainMissing(
  run: Run,
  verdicts: readonly Verdict[],
  { bases: [folder], budget, excludes }: VerifyRequest,
): Promise<Result<void>> {
  const missing = verdicts.filter(({ status, algorithm }) => status === 'missing' && algorithm !== '');
  if (missing.length === 0) return DONE;
  const listing = await run(FILE_WORK.listFiles, {
    starts: [{ path: folder, excludes }],
    bound: LIMITS.renameSearch,
  });
  if (!listing.ok) return listing;

  const algorithms = [...new Set(missing.map(({ algorithm }) => algorithm))];
  const listed = new Set(verdicts.map(({ path }) => path));
  let left = Math.min(budget ?? Infinity, LIMITS.renameSearchBytes);
  const wanted = listing.value.files
    // Any empty file has the content of any other.
    .filter(({ size }) => size > 0)
    .sort((a, b) => Number(listed.has(a.path)) - Number(listed.has(b.path)) || a.size - b.size)
    .map((file) => ({ file, algorithms }))
    .filter((each) => fileDigests.lacking(each).length === 0 || (left -= each.file.size) >= 0);
  const read = await fileDigests.digestsOf(run, wanted);
  if (!read.ok) return read;

  const paths = new Map<string, string>();
  wanted.forEach(({ file }, index) => {
    const digests = read.value[index];
    for (const digest of digests?.ok ? Object.values(digests.value) : [])
      if (!paths.has(digest)) paths.set(digest, file.path);
  });
  for (const verdict of missing) {
    const path = paths.get(verdict.entry.hex);
    if (path !== undefined) verdict.cause = `same content as \`${relativeName(folder, path)}\``;
  }
  return DONE;
}
