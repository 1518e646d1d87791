import { slowWork } from '../workers/work.ts';

export const WORK = slowWork({
  problemsIn: async () => (await import('../../shared/tokens/problems.ts')).problemsIn,
  decodeAt: async () => (await import('../../shared/edits/recode.ts')).decodeAt,
  encodeAt: async () => (await import('../../shared/edits/recode.ts')).encodeAt,
  verifyPassword: async () => (await import('../../shared/passwords/verify.ts')).verifyPassword,
  verifyJwt: async () => (await import('../../shared/tokens/jwt-signature.ts')).verifyJwt,
});
