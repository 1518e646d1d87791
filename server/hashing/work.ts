import { slowWork } from '../workers/work.ts';

export const WORK = slowWork({
  digestAll: async () => (await import('../../shared/digests/hashing.ts')).digestAll,
  findTargets: async () => (await import('../../shared/edits/hashed-text.ts')).findTargets,
  replaceTargets: async () => (await import('../../shared/edits/hashed-text.ts')).replaceTargets,
  timeHashAt: async () => (await import('../../shared/edits/time-hash.ts')).timeHashAt,
  hashPasswordsAt: async () => (await import('../../shared/edits/password-hashes.ts')).hashPasswordsAt,
  insertPasswordHash: async () => (await import('../../shared/edits/password-hashes.ts')).insertPasswordHash,
  hashStructure: async () => (await import('../../shared/structures/struct-hash.ts')).hashStructure,
  goTypeNames: async () => (await import('../../shared/structures/struct-hash.ts')).goTypeNames,
});
