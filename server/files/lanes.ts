// Hashes one file with several algorithms at once, each lane on a thread of its own.
import { availableParallelism } from 'node:os';
import { all, ok, type Result } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { createHasher } from '../../shared/digests/hashing.ts';
import { runInWorker } from '../workers/pool.ts';
import { slowWork } from '../workers/work.ts';
import { CHUNK_SIZE, type Digests, type HashChoice, type ReadInto } from './chunks.ts';

// Several algorithms on several cores, from one read. The reader fills a ring of shared chunks; each lane
// is a thread that hashes every chunk, and a chunk is filled again once the slowest lane has passed it.

const SLOTS = 16;
const MOST_LANES = 6;

interface Ring {
  readonly bytes: Uint8Array;
  /** The bytes in each slot. 0 ends the stream. */
  readonly lengths: Int32Array;
  /** Chunks hashed by each lane, and last the chunks written. */
  readonly counts: Int32Array;
}

interface Lane extends HashChoice {
  readonly ring: Ring;
  readonly index: number;
  readonly length: number;
}

const slotOf = ({ bytes }: Ring, chunk: number, length = CHUNK_SIZE): Uint8Array =>
  bytes.subarray((chunk % SLOTS) * CHUNK_SIZE).subarray(0, length);

function advance({ counts }: Ring, index: number): void {
  Atomics.add(counts, index, 1);
  Atomics.notify(counts, index);
}

async function hashLane({ ring, index, algorithms, key, length }: Lane): Promise<Result<Uint8Array[]>> {
  const hashers = await Promise.all(algorithms.map((id) => createHasher(algorithmById(id), { key, length })));
  const written = ring.counts.length - 1;
  for (let chunk = 0; ; chunk++) {
    while (Atomics.load(ring.counts, written) === chunk) Atomics.wait(ring.counts, written, chunk);
    const filled = Atomics.load(ring.lengths, chunk % SLOTS);
    if (filled === 0) return ok(hashers.map((hasher) => hasher.digest()));
    for (const hasher of hashers) hasher.update(slotOf(ring, chunk, filled));
    advance(ring, index);
  }
}

export const LANE_WORK = slowWork({ hashLane: () => Promise.resolve(hashLane) });

/** Gives the bytes read. It gives up once the signal says that a lane has died. */
async function feed(ring: Ring, readInto: ReadInto, signal: AbortSignal): Promise<number> {
  const lanes = ring.counts.length - 1;
  let size = 0;
  for (let chunk = 0, filled = 1; filled > 0 && !signal.aborted; chunk++) {
    for (let lane = 0; lane < lanes; lane++) {
      const full = chunk - SLOTS;
      while (Atomics.load(ring.counts, lane) === full && !(signal.aborted as boolean)) {
        await Atomics.waitAsync(ring.counts, lane, full, 1000).value;
      }
    }
    filled = await readInto(slotOf(ring, chunk));
    size += filled;
    Atomics.store(ring.lengths, chunk % SLOTS, filled);
    advance(ring, lanes);
  }
  return size;
}

export async function hashInLanes(
  readInto: ReadInto,
  { algorithms, key }: HashChoice,
  length: number,
): Promise<Result<Digests>> {
  // More lanes than cores, since algorithms differ in cost and the system then evens out the load.
  const count = Math.min(algorithms.length, 2 * availableParallelism(), MOST_LANES);
  const ring: Ring = {
    bytes: new Uint8Array(new SharedArrayBuffer(SLOTS * CHUNK_SIZE)),
    lengths: new Int32Array(new SharedArrayBuffer(SLOTS * 4)),
    counts: new Int32Array(new SharedArrayBuffer((count + 1) * 4)),
  };
  const stop = new AbortController();
  const finished: Result<Uint8Array[]>[] = [];
  const lanes = Array.from({ length: count }, async (_, index) => {
    const own = algorithms.filter((_id, position) => position % count === index);
    const result = await runInWorker(LANE_WORK.hashLane, { ring, index, algorithms: own, key, length }, stop);
    finished.push(result);
    if (!result.ok) stop.abort();
    return result;
  });
  try {
    const size = await feed(ring, readInto, stop.signal);
    const results = all(await Promise.all(lanes));
    // The first to fail is the cause. The others were only stopped.
    if (!results.ok) return finished.find((result) => !result.ok) ?? results;
    const digests = algorithms.flatMap(
      (_, position) => results.value[position % count]?.[Math.floor(position / count)] ?? [],
    );
    return ok({ size, digests });
  } finally {
    stop.abort();
  }
}
