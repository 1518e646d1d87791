import { LIMITS } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import { explainMismatch } from '../../shared/checksums/explain.ts';
import { readSmallFile } from '../files/read-small.ts';
import type { OnProgress } from '../workers/work.ts';

export interface Mismatch {
  readonly path: string;
  readonly algorithm: string;
  readonly expected: Uint8Array;
}

/** The cause of each, where one of the usual ones fits. Each file is hashed dozens of times, so the work is bounded. */
export async function explainFiles(
  { mismatches }: { mismatches: readonly Mismatch[] },
  onProgress: OnProgress,
): Promise<Result<(string | undefined)[]>> {
  const causes: (string | undefined)[] = [];
  let budget: number = LIMITS.explained;
  for (const { path, algorithm, expected } of mismatches) {
    const bytes = await readSmallFile(path, budget);
    budget -= bytes.ok ? bytes.value.length : 0;
    causes.push(bytes.ok ? await explainMismatch(bytes.value, algorithm, expected) : undefined);
    onProgress({ done: causes.length, total: mismatches.length, unit: 'files' });
  }
  return ok(causes);
}
