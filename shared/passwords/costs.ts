import { formatCount, formatSize, plural } from '../base/quantities.ts';
import type { Cost } from './password-hash.ts';

// The minimums are those of OWASP's Password Storage Cheat Sheet. docs/identify.md lists them.

const MiB = 1024 * 1024;
const LEAST_BCRYPT_COST = 10;
const LEAST_ROUNDS: Record<string, number> = {
  sha1: 1_300_000,
  sha224: 600_000,
  sha256: 600_000,
  sha384: 210_000,
  sha512: 210_000,
};
/** Equally strong pairs of memory in KiB and passes. */
const LEAST_ARGON2 = [
  [47_104, 1],
  [19_456, 2],
  [12_288, 3],
  [9216, 4],
  [7168, 5],
] as const;
/** Equally strong pairs of memory in MiB and parallelism. */
const LEAST_SCRYPT = [
  [128, 1],
  [64, 2],
  [32, 3],
  [16, 5],
  [8, 10],
] as const;
/** What libxcrypt uses by default. OWASP has no figure. */
const LEAST_YESCRYPT_MEMORY = 16 * MiB;

const reaches = (pairs: readonly (readonly [number, number])[], memory: number, work: number): boolean =>
  pairs.some(([leastMemory, leastWork]) => memory >= leastMemory && work >= leastWork);

export const bcryptCost = (cost: number): Cost => ({
  text: `cost ${cost}`,
  fields: { cost },
  shortfall: cost < LEAST_BCRYPT_COST ? `use cost ${LEAST_BCRYPT_COST} or more` : undefined,
});

export function roundsCost(rounds: number, hash: string): Cost {
  const least = LEAST_ROUNDS[hash] ?? Infinity;
  return {
    text: plural(rounds, 'round'),
    fields: { rounds },
    shortfall: rounds < least ? `use ${formatCount(least)} or more` : undefined,
  };
}

export const argon2Cost = (m: number, t: number, p: number): Cost => ({
  text: `${formatSize(m * 1024)}, ${t} ${t === 1 ? 'pass' : 'passes'}, ${plural(p, 'lane')}`,
  fields: { m, t, p },
  shortfall: reaches(LEAST_ARGON2, m, t) ? undefined : 'use 19 MiB and 2 passes or more',
});

export const scryptCost = (N: number, r: number, p: number): Cost => ({
  text: `N=${N}, r=${r}, p=${p} (${formatSize(128 * N * r)})`,
  fields: { N, r, p },
  shortfall: reaches(LEAST_SCRYPT, (128 * N * r) / MiB, p) ? undefined : 'use N=131072, r=8 or more',
});

export const yescryptCost = (N: number, r: number): Cost => ({
  text: `N=${N}, r=${r} (${formatSize(128 * N * r)})`,
  fields: { N, r },
  shortfall: 128 * N * r < LEAST_YESCRYPT_MEMORY ? 'use 16 MiB or more' : undefined,
});

/** For a scheme that no setting makes slow enough. */
export const outdatedCost = (rounds: number): Cost => ({
  text: plural(rounds, 'round'),
  fields: { rounds },
  shortfall: 'move to Argon2id, scrypt or bcrypt',
});
