import { ok, type Result } from '../../shared/base/result.ts';
import { toHex } from '../../shared/text/bytes.ts';
import type { OnProgress } from '../workers/work.ts';
import { CHANGED, fileHasher, type HashFile } from './hash-files.ts';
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
  { wanted }: { wanted: readonly Wanted[] },
  onProgress: OnProgress,
): Promise<Result<Result<HexDigests>[]>> {
  const total = wanted.reduce((sum, { file }) => sum + file.size, 0);
  let done = 0;
  const onBytes = (count: number): void => onProgress({ done: (done += count), total, unit: 'bytes' });
  const hashers = new Map<string, HashFile>();
  const results: Result<HexDigests>[] = [];
  for (const { file, algorithms } of wanted) {
    const hashFile = hashers.get(algorithms.join()) ?? (await fileHasher({ algorithms }));
    hashers.set(algorithms.join(), hashFile);
    const hashed = await hashFile(file.path, { onBytes });
    const after = stampFile(file.path);
    if (!hashed.ok) results.push(hashed);
    else if (!after.ok || after.value.stamp !== file.stamp) results.push(CHANGED);
    else
      results.push(
        ok(
          Object.fromEntries(
            hashed.value.digests.map((digest, index) => [algorithms[index] ?? '', toHex(digest)]),
          ),
        ),
      );
  }
  return ok(results);
}
