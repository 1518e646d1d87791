import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { ok, type Result } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { createHasher } from '../../shared/digests/hashing.ts';
import type { OnProgress } from '../workers/work.ts';
import { CHUNK_SIZE, type Digests, type HashChoice } from './chunks.ts';
import { CHANGED, fileFailure, notAFile } from './file-errors.ts';
import { hashStream } from './hash-stream.ts';

const PIECE_SIZE = CHUNK_SIZE / 4;
/** Below this, starting threads costs more than they save. */
const SUBTREES_FROM = 64 * CHUNK_SIZE;

const isSame = (a: Stats, b: Stats): boolean =>
  a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs;

export interface FileOptions {
  /** Allows a pipe or a device, which only a user on the command line can mean to wait for. */
  readonly streams?: boolean;
  /** Unset where other threads are hashing other files, so that this one gets no threads of its own. */
  readonly isAlone?: boolean;
  readonly onBytes?: ((count: number) => void) | undefined;
}

export type HashFile = (path: string, options?: FileOptions) => Promise<Result<Digests>>;

/** Reads block the thread, which is several times faster for small files. The server calls this in a worker. */
export async function fileHasher(choice: HashChoice): Promise<HashFile> {
  const algorithms = choice.algorithms.map(algorithmById);
  const hashers = await Promise.all(
    algorithms.map((algorithm) => createHasher(algorithm, { key: choice.key })),
  );
  const buffer = Buffer.allocUnsafeSlow(CHUNK_SIZE);

  /** `undefined` if the file does not hold what its size says, as those in /proc do not. */
  function hashSmall(descriptor: number, size: number): Digests | undefined {
    if (readSync(descriptor, buffer, 0, size + 1, 0) !== size) return undefined;
    const bytes = buffer.subarray(0, size);
    for (const hasher of hashers) hasher.update(bytes);
    return { size, digests: hashers.map((hasher) => hasher.digest()) };
  }

  /** On this thread alone. A piece that fits the processor's cache is hashed while it is still there. */
  function hashInPieces(descriptor: number, onBytes: FileOptions['onBytes']): Result<Digests> {
    let size = 0;
    for (const hasher of hashers) hasher.reset();
    for (let count; (count = readSync(descriptor, buffer, 0, PIECE_SIZE, null)) > 0; size += count) {
      for (const hasher of hashers) hasher.update(buffer.subarray(0, count));
      onBytes?.(count);
    }
    return ok({ size, digests: hashers.map((hasher) => hasher.digest()) });
  }

  async function hashLarge(
    descriptor: number,
    before: Stats,
    { onBytes, isAlone = true }: FileOptions,
  ): Promise<Result<Digests>> {
    const [first] = algorithms;
    const isTree =
      isAlone &&
      before.size >= SUBTREES_FROM &&
      algorithms.length === 1 &&
      first?.id.startsWith('blake3') &&
      !choice.key;
    const hashed =
      (isTree && first
        ? await (await import('./subtrees.ts')).hashInSubtrees(descriptor, before.size, first.size, onBytes)
        : undefined) ??
      (isAlone || algorithms.some(({ lengthFirst }) => lengthFirst)
        ? await hashStream(descriptor, choice, before.size < CHUNK_SIZE ? undefined : before.size, onBytes)
        : hashInPieces(descriptor, onBytes));
    return isSame(before, fstatSync(descriptor)) ? hashed : CHANGED;
  }

  return async (path, options = {}) => {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, constants.O_RDONLY | (options.streams ? 0 : constants.O_NONBLOCK));
      const stats = fstatSync(descriptor);
      if (!stats.isFile())
        return options.streams && !stats.isDirectory()
          ? await hashStream(descriptor, choice)
          : notAFile(stats);
      const small = stats.size < CHUNK_SIZE ? hashSmall(descriptor, stats.size) : undefined;
      if (!small) return await hashLarge(descriptor, stats, options);
      options.onBytes?.(small.size);
      return ok(small);
    } catch (error) {
      return fileFailure(error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** One file's failure does not stop the rest. */
export async function hashFiles(
  request: HashChoice & { readonly paths: readonly string[] },
  onProgress: OnProgress,
): Promise<Result<Result<Digests>[]>> {
  const hashFile = await fileHasher(request);
  const total = request.paths.reduce((sum, path) => sum + sizeOf(path), 0);
  let done = 0;
  const onBytes = (count: number): void => onProgress({ done: (done += count), total, unit: 'bytes' });
  const results: Result<Digests>[] = [];
  for (const path of request.paths) results.push(await hashFile(path, { onBytes }));
  return ok(results);
}
