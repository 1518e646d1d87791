import type { Key } from '../../shared/ciphers/parts/key.ts';
import type { Result } from '../../shared/base/result.ts';

export interface Progress {
  readonly done: number;
  /** Left out where it is not known. */
  readonly total?: number | undefined;
  readonly unit: 'bytes' | 'files';
}

export type OnProgress = (progress: Progress) => void;

/** All work that may take long. Inputs and results are plain data, so that they can cross between threads. */
const JOBS = {
  digestAll: async () => (await import('../../shared/digests/hashing.ts')).digestAll,
  findSubjects: async () => (await import('../../shared/edits/subjects.ts')).findSubjects,
  replaceSubjects: async () => (await import('../../shared/edits/subjects.ts')).replaceSubjects,
  timeHashAt: async () => (await import('../../shared/edits/time-hash.ts')).timeHashAt,
  planEncryption: async () => (await import('../../shared/edits/plan.ts')).planEncryption,
  findPrecedent: async () => (await import('../../shared/edits/neighbours.ts')).findPrecedent,
  jasyptSettings: async () => (await import('../../shared/tools/jasypt-settings.ts')).jasyptSettings,
  encryptAt: async () => (await import('../../shared/edits/encrypt.ts')).encryptAt,
  insertEncrypted: async () => (await import('../../shared/edits/encrypt.ts')).insertEncrypted,
  reencrypt: async () => (await import('../../shared/edits/reencrypt.ts')).reencrypt,
  openSecrets: async () => (await import('../../shared/edits/decrypt.ts')).openSecrets,
  writePlaintexts: async () => (await import('../../shared/edits/decrypt.ts')).writePlaintexts,
  decryptText: async () => {
    const { decryptText } = await import('../../shared/ciphers/decrypt.ts');
    return ({ ciphertext, keys }: { ciphertext: string; keys: readonly Key[] }) =>
      decryptText(ciphertext, keys);
  },
  problemsIn: async () => (await import('../../shared/tokens/problems.ts')).problemsIn,
  verifyPassword: async () => (await import('../../shared/passwords/verify.ts')).verifyPassword,
  verifyJwt: async () => (await import('../../shared/tokens/jwt-signature.ts')).verifyJwt,
  hashStructure: async () => (await import('../../shared/structures/struct-hash.ts')).hashStructure,
  goTypeNames: async () => (await import('../../shared/structures/struct-hash.ts')).goTypeNames,
  readChecksumList: async () => (await import('../../shared/checksums/read-list.ts')).readChecksumList,
  checkPage: async () => (await import('../../shared/checksums/csp.ts')).checkPage,
  locate: async () => (await import('../checksums/locate.ts')).locate,
  explainFiles: async () => (await import('../checksums/explain-files.ts')).explainFiles,
  listFiles: async () => (await import('../files/list-files.ts')).listFiles,
  digestStamped: async () => (await import('../files/digest-stamped.ts')).digestStamped,
  hashFiles: async () => (await import('../files/hash-files.ts')).hashFiles,
  hashLane: async () => (await import('../files/lanes.ts')).hashLane,
};

export type JobName = keyof typeof JOBS;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type JobInput<Name extends JobName> = Parameters<Job<Name>>[0];
export type JobValue<Name extends JobName> = Extract<Awaited<ReturnType<Job<Name>>>, { ok: true }>['value'];

export interface JobOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: OnProgress | undefined;
}

export type RunJob = <Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options?: JobOptions,
) => Promise<Result<JobValue<Name>>>;

/** Runs a job on the calling thread: that of a worker, or of the CLI, which has nothing else to do. */
export const runHere: RunJob = async (name, input, { onProgress = () => undefined } = {}) => {
  const job = (await JOBS[name]()) as (
    input: unknown,
    onProgress: OnProgress,
  ) => Result<never> | Promise<Result<never>>;
  return job(input, onProgress);
};
