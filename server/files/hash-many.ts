// Hashes a list of files in order. Once there is enough work, further threads take files from the same list.
import { availableParallelism } from 'node:os';
import { DONE, ok, type Result } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { slowWork } from '../workers/work.ts';
import { CHUNK_SIZE, type Digests, type HashChoice } from './chunks.ts';
import { fileHasher } from './hash-files.ts';

const MOST_THREADS = 4;
/** A thread takes about this long to start. */
const WORTH_A_THREAD_MS = 60;
const [OPEN, HASHED, FAILED] = [0, 1, 2];

interface Board {
  readonly paths: readonly string[];
  readonly choice: HashChoice;
  /** The state of each file, and last the index of the next that nobody has taken. */
  readonly states: Int32Array;
  readonly sizes: Float64Array;
  readonly digests: Uint8Array;
  /** The bytes that other threads have read and this one has not yet reported. */
  readonly unreported: BigInt64Array;
}

const take = ({ states, paths }: Board): number => Atomics.add(states, paths.length, 1);

function post({ states, sizes, digests, paths }: Board, index: number, hashed: Result<Digests>): void {
  if (hashed.ok) {
    sizes[index] = hashed.value.size;
    digests.set(Buffer.concat(hashed.value.digests), (index * digests.length) / paths.length);
  }
  Atomics.store(states, index, hashed.ok ? HASHED : FAILED);
  Atomics.notify(states, index);
}

function posted({ sizes, digests, paths, choice }: Board, index: number): Digests {
  let at = (index * digests.length) / paths.length;
  return {
    size: sizes[index] ?? 0,
    digests: choice.algorithms.map((id) => digests.slice(at, (at += algorithmById(id).size))),
  };
}

async function help(board: Board): Promise<Result<void>> {
  const hashFile = await fileHasher(board.choice);
  const onBytes = (count: number): void => void Atomics.add(board.unreported, 0, BigInt(count));
  for (let index; (index = take(board)) < board.paths.length;)
    post(board, index, await hashFile(board.paths[index] ?? '', { onBytes, isAlone: false }));
  return DONE;
}

export const HELPER_WORK = slowWork({ helpToHash: () => Promise.resolve(help) });

function boardFor(paths: readonly string[], choice: HashChoice): Board {
  const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
  const width = choice.algorithms.reduce((sum, id) => sum + algorithmById(id).size, 0);
  return {
    paths,
    choice,
    states: new Int32Array(shared(4 * paths.length + 4)),
    sizes: new Float64Array(shared(8 * paths.length)),
    digests: new Uint8Array(shared(width * paths.length)),
    unreported: new BigInt64Array(shared(8)),
  };
}

/** `onHashed` gets every file in order. If it gives a promise, that is waited for. */
export async function hashMany(
  paths: readonly string[],
  choice: HashChoice,
  onHashed: (index: number, hashed: Result<Digests>) => Promise<void> | undefined,
  report: (count: number) => void,
): Promise<void> {
  const [board, hashFile, { runInWorker }] = [
    boardFor(paths, choice),
    await fileHasher(choice),
    await import('../workers/pool.ts'),
  ];
  const [started, own] = [performance.now(), new Map<number, Result<Digests>>()];
  let [helpers, living, bytes, last] = [0, 0, 0, 0];

  function callHelpers(): void {
    const left = paths.length - last - 1;
    const expected = ((performance.now() - started) * left) / (last + 1);
    if (
      helpers > 0 ||
      left === 0 ||
      (bytes < 4 * CHUNK_SIZE * (last + 1) && (last < 200 || expected < 3 * WORTH_A_THREAD_MS))
    )
      return;
    living = helpers = Math.min(availableParallelism(), MOST_THREADS, left + 1) - 1;
    for (let count = 0; count < helpers; count++)
      void runInWorker(HELPER_WORK.helpToHash, board).then(() => living--);
  }
  function onBytes(count: number): void {
    bytes += count;
    report(helpers > 0 ? count + Number(Atomics.exchange(board.unreported, 0, 0n)) : count);
    if (count >= CHUNK_SIZE / 4 || last % 64 === 0) callHelpers();
  }
  const options = { onBytes, isAlone: paths.length < 2 * availableParallelism() };

  for (let next = 0; next < paths.length;) {
    const state = Atomics.load(board.states, next);
    const index = state === OPEN && !own.has(next) ? take(board) : undefined;
    if (index !== undefined && index < paths.length) {
      own.set((last = index), await hashFile(paths[index] ?? '', options));
    } else if (index !== undefined && living > 0) {
      await Atomics.waitAsync(board.states, next, OPEN, 100).value;
      onBytes(0);
    } else {
      // A helper's failure, or its death, is met again here, where it has a message.
      const hashed =
        own.get(next) ??
        (Atomics.load(board.states, next) === HASHED
          ? ok(posted(board, next))
          : await hashFile(paths[next] ?? '', options));
      own.delete(next);
      const written = onHashed(next++, hashed);
      if (written) await written;
    }
  }
}
