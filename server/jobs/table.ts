import { checksums } from '../checksums/job.ts';
import { hashing } from '../hashing/job.ts';
import { identify } from '../identify/job.ts';
import { secrets } from '../secrets/job.ts';
import type { Job } from '../session/job.ts';

/** Actions and findings are listed in this order. */
export const JOBS: readonly Job[] = [checksums, identify, secrets, hashing];

export const COMMANDS: Job['commands'] = Object.fromEntries(
  JOBS.flatMap(({ commands }) => Object.entries(commands)),
);
