import { closeSync, constants, openSync, readSync } from 'node:fs';
import { ok, type Result } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { createHasher } from '../../shared/digests/hashing.ts';
import type { OnProgress } from '../workers/work.ts';

const FIRST_BLOCK = 1024;

/** A quick mark of how each file starts. Files whose marks differ are not equal. One that cannot be read has an empty mark. */
export async function firstBlocks(
  { paths }: { paths: readonly string[] },
  onProgress: OnProgress,
): Promise<Result<string[]>> {
  const [buffer, hasher] = [Buffer.allocUnsafeSlow(FIRST_BLOCK), await createHasher(algorithmById('sha1'))];
  return ok(
    paths.map((path, done) => {
      let descriptor: number | undefined;
      onProgress({ done, total: paths.length, unit: 'files' });
      try {
        descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
        return hasher.hexOf(buffer.subarray(0, readSync(descriptor, buffer, 0, FIRST_BLOCK, 0)));
      } catch {
        return '';
      } finally {
        if (descriptor !== undefined) closeSync(descriptor);
      }
    }),
  );
}
