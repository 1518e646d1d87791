// Tells whether a file is still the one that was hashed, without reading it.
import { type BigIntStats, statSync } from 'node:fs';
import { ok, type Result } from '../../shared/base/result.ts';
import { fileFailure, notAFile } from './file-errors.ts';

/** A file as it is at one moment. */
export interface Stamped {
  readonly path: string;
  readonly size: number;
  /** The same for all the names of one file. */
  readonly identity: string;
  /** Changes with the content. The change time is in it, which no program can set back. */
  readonly stamp: string;
  /** Whether it is so new that a second write could still get the same times. */
  readonly isFresh: boolean;
}

/** FAT has the coarsest clock, with steps of two seconds. */
const COARSEST_TICK_MS = 2500;

export function stampOf(
  path: string,
  { dev, ino, size, mtimeNs, ctimeNs, mtimeMs, ctimeMs }: BigIntStats,
): Stamped {
  const [sinceChange = 0, sinceWrite = 0] = [ctimeMs, mtimeMs].map((moment) => Date.now() - Number(moment));
  const identity = ino === 0n ? path : [dev, ino].join(':');
  const isFresh = sinceChange < COARSEST_TICK_MS || Math.abs(sinceWrite) < COARSEST_TICK_MS;
  return { path, size: Number(size), identity, stamp: [identity, size, mtimeNs, ctimeNs].join(':'), isFresh };
}

export function stampFile(path: string): Result<Stamped> {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? ok(stampOf(path, stats)) : notAFile(stats);
  } catch (error) {
    return fileFailure(error);
  }
}
