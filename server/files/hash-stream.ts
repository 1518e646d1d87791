import { read } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { LIMITS, tooLarge } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { createHasher } from '../../shared/digests/hashing.ts';
import { CHUNK_SIZE, type Digests, type HashChoice, type ReadInto } from './chunks.ts';

/** Below this, starting threads costs more than they save. */
const LANES_FROM = 64 * 1024 * 1024;

const readAsync = promisify(read);

async function readSome(descriptor: number, buffer: Uint8Array): Promise<number> {
  for (;;) {
    try {
      return (await readAsync(descriptor, buffer, 0, buffer.length, null)).bytesRead;
    } catch (error) {
      // Standard input may be a pipe that another process has made non-blocking. Windows ends a pipe with an error.
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      await setTimeout(2);
    }
  }
}

/** The next chunk is read on another thread while this one hashes the last. */
async function hashOverlapped(
  readInto: ReadInto,
  choice: HashChoice,
  length: number | undefined,
): Promise<Result<Digests>> {
  const algorithms = choice.algorithms.map(algorithmById);
  const hashers = await Promise.all(
    algorithms.map((algorithm) => createHasher(algorithm, { key: choice.key, length })),
  );
  const isBuffered = length === undefined && algorithms.some(({ lengthFirst }) => lengthFirst);
  let [current, next] = [Buffer.allocUnsafeSlow(CHUNK_SIZE), Buffer.allocUnsafeSlow(CHUNK_SIZE)];
  let size = 0;
  for (let filled = await readInto(current); filled > 0; [current, next] = [next, current]) {
    size += filled;
    if (isBuffered && size > LIMITS.buffered) return tooLarge('A git blob from a pipe', LIMITS.buffered);
    const reading = readInto(next);
    for (const hasher of hashers) hasher.update(current.subarray(0, filled));
    filled = await reading;
  }
  return ok({ size, digests: hashers.map((hasher) => hasher.digest()) });
}

/** Reads a descriptor once, to its end, in constant memory. `length` is what it is expected to hold. */
export async function hashStream(
  descriptor: number,
  choice: HashChoice,
  length?: number,
  onBytes?: (count: number) => void,
): Promise<Result<Digests>> {
  const readInto: ReadInto = async (buffer) => {
    const count = await readSome(descriptor, buffer);
    onBytes?.(count);
    return count;
  };
  if (
    length === undefined ||
    length < LANES_FROM ||
    choice.algorithms.length === 1 ||
    availableParallelism() === 1
  ) {
    return hashOverlapped(readInto, choice, length);
  }
  return (await import('./lanes.ts')).hashInLanes(readInto, choice, length);
}
