import { ok, type Result } from '../../shared/base/result.ts';
import type { Candidate } from '../../shared/digests/pasted-digest.ts';
import { toHex } from '../../shared/text/bytes.ts';
import { byCodeUnits } from '../../shared/text/order.ts';
import { fileDigests } from '../files/digest-cache.ts';
import type { HexDigests } from '../files/digest-stamped.ts';
import type { Listing, Skipped, Start } from '../files/list-files.ts';
import { FILE_WORK } from '../files/work.ts';
import type { Run } from '../workers/work.ts';

type File = Listing['files'][number];

export interface Found<T> {
  readonly found: T[];
  readonly searched: number;
  readonly skipped: Skipped[];
}

/** Files that cannot be read go to `skipped`. */
export async function digestListed(
  run: Run,
  files: readonly File[],
  algorithms: readonly string[],
  skipped: Skipped[],
): Promise<Result<(File & { digests: HexDigests })[]>> {
  const read = await fileDigests.digestsOf(
    run,
    files.map((file) => ({ file, algorithms })),
  );
  if (!read.ok) return read;
  return ok(
    files.flatMap((file, index) => {
      const digests = read.value[index];
      if (digests?.ok === false) skipped.push({ path: file.path, message: digests.error.message });
      return digests?.ok ? [{ ...file, digests: digests.value }] : [];
    }),
  );
}

/** The files with this content. The rarer algorithms are tried only if the likeliest find nothing. */
export async function findByDigest(
  run: Run,
  starts: readonly Start[],
  candidates: readonly Omit<Candidate, 'encoding'>[],
): Promise<Result<Found<{ path: string; algorithm: string }>>> {
  const listing = await run(FILE_WORK.listFiles, { starts });
  if (!listing.ok) return listing;
  const { skipped } = listing.value;
  let { files } = listing.value;
  const isLikely = ({ algorithm }: (typeof candidates)[number], index: number): boolean =>
    index === 0 || algorithm.id === 'git-blob';
  for (const round of [
    candidates.filter(isLikely),
    candidates.filter((each, index) => !isLikely(each, index)),
  ]) {
    if (round.length === 0) continue;
    const read = await digestListed(
      run,
      files,
      [...new Set(round.map(({ algorithm }) => algorithm.id))],
      skipped,
    );
    if (!read.ok) return read;
    files = read.value;
    const found = read.value.flatMap(({ path, digests }) => {
      const match = round.find(({ algorithm, digest }) => digests[algorithm.id] === toHex(digest));
      return match ? [{ path, algorithm: match.algorithm.name }] : [];
    });
    if (found.length > 0) return ok({ found, searched: files.length, skipped });
  }
  return ok({ found: [], searched: files.length, skipped });
}

export interface Duplicates {
  readonly size: number;
  /** What all but one of them take up. */
  readonly wasted: number;
  readonly paths: string[];
}

function groupsOfSeveral<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    groups.set(keyOf(item), group);
    group.push(item);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** The most wasteful first. Only files that share a size and a first block are read on. Empty files and links waste nothing, and are left out. */
export async function findDuplicates(run: Run, starts: readonly Start[]): Promise<Result<Found<Duplicates>>> {
  const listing = await run(FILE_WORK.listFiles, { starts });
  if (!listing.ok) return listing;
  const { files, skipped } = listing.value;
  const distinct = new Map(
    files
      .filter(({ size, isLink }) => size > 0 && !isLink)
      .reverse()
      .map((file) => [file.identity, file]),
  );
  const sameSized = groupsOfSeveral([...distinct.values()], ({ size }) => size).flat();
  const marks = await run(FILE_WORK.firstBlocks, { paths: sameSized.map(({ path }) => path) });
  if (!marks.ok) return marks;
  const marked = sameSized.map((file, index) => ({ file, mark: marks.value[index] ?? '' }));
  // One that could not be read is tried again, which tells why.
  const suspects = [
    ...groupsOfSeveral(
      marked.filter(({ mark }) => mark),
      ({ file, mark }) => `${file.size} ${mark}`,
    ).flat(),
    ...marked.filter(({ mark }) => !mark),
  ];
  const read = await digestListed(
    run,
    suspects.map(({ file }) => file),
    ['sha256'],
    skipped,
  );
  if (!read.ok) return read;
  const found = groupsOfSeveral(read.value, ({ digests }) => digests.sha256).map((group) => {
    const size = group[0]?.size ?? 0;
    return {
      size,
      wasted: size * (group.length - 1),
      paths: group.map(({ path }) => path).sort(byCodeUnits),
    };
  });
  found.sort((a, b) => b.wasted - a.wasted || byCodeUnits(a.paths.join(), b.paths.join()));
  return ok({ found, searched: files.length, skipped });
}
