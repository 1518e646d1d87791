// What the ways of hashing a stream have in common.

export interface HashChoice {
  /** Ids. */
  readonly algorithms: readonly string[];
  readonly key?: Uint8Array | undefined;
}

export interface Digests {
  readonly size: number;
  /** In the order of the algorithms. */
  readonly digests: Uint8Array[];
}

/** Fills as much of the buffer as it can, and gives 0 at the end. */
export type ReadInto = (buffer: Uint8Array) => Promise<number>;

export const CHUNK_SIZE = 1024 * 1024;
