// BLAKE3 of one large file on several threads. Each takes the next segment, reads it itself, and gives its subtree's value.
import { readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { all, DONE, fail, ok, type Result } from '../../shared/base/result.ts';
import { Blake3Tree, UNIT } from '../../shared/digests/blake3-tree.ts';
import { runInWorker } from '../workers/pool.ts';
import { slowWork } from '../workers/work.ts';
import type { Digests } from './chunks.ts';
import { CHANGED, fileFailure } from './file-errors.ts';

const UNITS = 32;
const SEGMENT = UNITS * UNIT;
const VALUE = 32;
const MOST_THREADS = 8;

interface Share {
  readonly descriptor: number;
  readonly values: Uint8Array;
  /** The next segment that nobody has taken. */
  readonly next: Int32Array;
}

function hashSegments(
  { descriptor, values, next }: Share,
  onTaken?: (segment: number) => void,
): Result<void> {
  const tree = Blake3Tree.create();
  if (!tree) return fail('internal', 'WebAssembly has no SIMD on this thread.');
  try {
    for (let segment; (segment = Atomics.add(next, 0, 1)) < values.length / VALUE;) {
      onTaken?.(segment);
      tree.reset(segment * UNITS);
      for (let unit = segment * UNITS; unit < (segment + 1) * UNITS; unit++) {
        if (readSync(descriptor, tree.input, 0, UNIT, unit * UNIT) !== UNIT) return CHANGED;
        tree.pushUnit();
      }
      values.set(tree.subtree, segment * VALUE);
    }
    return DONE;
  } catch (error) {
    return fileFailure(error);
  }
}

export const SUBTREE_WORK = slowWork({
  hashSegments: () => Promise.resolve((share: Share) => hashSegments(share)),
});

/** `undefined` where this cannot be done, and the file has to be streamed. */
export async function hashInSubtrees(
  descriptor: number,
  length: number,
  digestSize: number,
  onBytes?: (count: number) => void,
): Promise<Result<Digests> | undefined> {
  const tree = Blake3Tree.create();
  if (!tree) return undefined;
  // The last byte stays out, since its subtree ends in the root.
  const segments = Math.floor((length - 1) / SEGMENT);
  const share = {
    descriptor,
    values: new Uint8Array(new SharedArrayBuffer(segments * VALUE)),
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const helpers = Array.from({ length: Math.min(availableParallelism(), MOST_THREADS) - 1 }, () =>
    runInWorker(SUBTREE_WORK.hashSegments, share),
  );
  let told = 0;
  const own = hashSegments(share, (segment) => {
    onBytes?.((segment - told) * SEGMENT);
    told = segment;
  });
  const hashed = all([own, ...(await Promise.all(helpers))]);
  if (!hashed.ok) return hashed;
  for (let at = 0; at < share.values.length; at += VALUE)
    tree.pushSubtree(share.values.slice(at, at + VALUE), UNITS);
  const buffer = Buffer.allocUnsafeSlow(UNIT);
  let size = segments * SEGMENT;
  for (let count; (count = readSync(descriptor, buffer, 0, UNIT, size)) > 0; size += count)
    tree.update(buffer.subarray(0, count));
  onBytes?.(size - told * SEGMENT);
  return size === length ? ok({ size, digests: [tree.digest(digestSize)] }) : CHANGED;
}
