import { ok, type Result } from '../../shared/base/result.ts';
import { toHex } from '../../shared/text/bytes.ts';
import type { OnProgress } from '../workers/work.ts';
import type { Digests } from './chunks.ts';
import { CHANGED } from './file-errors.ts';
import { hashMany } from './hash-many.ts';
import { type Stamped, stampFile } from './stamp.ts';

/** In hex, by algorithm id. */
export type HexDigests = Readonly<Record<string, string>>;

export interface Wanted {
  /** Stamped just now. */
  readonly file: Stamped;
  readonly algorithms: readonly string[];
}

/** A digest is given only if the file still has the stamp that it will be remembered under. */
export async function digestStamped(
  { wanted, isRemembered }: { wanted: readonly Wanted[]; isRemembered: boolean },
  onProgress: OnProgress,
): Promise<Result<Result<HexDigests>[]>> {
  const total = wanted.reduce((sum, { file }) => sum + file.size, 0);
  let done = 0;
  const onBytes = (count: number): void => onProgress({ done: (done += count), total, unit: 'bytes' });
  const groups = new Map<string, number[]>();
  wanted.forEach(
    ({ algorithms }, index) =>
      groups.get(algorithms.join())?.push(index) ?? groups.set(algorithms.join(), [index]),
  );
  const results = new Array<Result<HexDigests>>(wanted.length);
  for (const [ids, indexes] of groups) {
    const [algorithms, files] = [ids.split(','), indexes.flatMap((index) => wanted[index]?.file ?? [])];
    const onHashed = (at: number, hashed: Result<Digests>): undefined => {
      const file = files[at];
      const after = file && isRemembered ? stampFile(file.path) : undefined;
      const digests: Record<string, string> = {};
      if (hashed.ok)
        hashed.value.digests.forEach((digest, index) => (digests[algorithms[index] ?? ''] = toHex(digest)));
      results[indexes[at] ?? 0] = !hashed.ok
        ? hashed
        : after && (!after.ok || after.value.stamp !== file?.stamp)
          ? CHANGED
          : ok(digests);
    };
    await hashMany(
      files.map(({ path }) => path),
      { algorithms },
      onHashed,
      onBytes,
    );
  }
  return ok(results);
}
