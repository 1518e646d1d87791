import type { Job } from '../session/job.ts';
import { WORK } from './work.ts';

export const hashing: Job = {
  // prettier-ignore
  commands: {
    hash: { activity: 'Hashing', load: async () => (await import('./hash.ts')).hash },
    hashFiles: { activity: 'Hashing', load: async () => (await import('./hash-files.ts')).hashFiles },
    compare: { activity: 'Comparing', load: async () => (await import('./compare.ts')).compare },
    hashPassword: { activity: 'Hashing the password', load: async () => (await import('./password.ts')).hashPassword },
    makeTimeHash: { activity: 'Making a time hash', load: async () => (await import('./time-hash.ts')).makeTimeHash },
    hashStructure: { activity: 'Hashing the structure', load: async () => (await import('./structure.ts')).hashStructure },
    dumpStructure: { activity: 'Dumping the structure', load: async () => (await import('./structure.ts')).dumpStructure },
  },
  queries: {
    'hashlens/previewHashes': async () => (await import('./hash-preview.ts')).previewHashes,
    'hashlens/previewStructure': async () => (await import('./structure.ts')).previewStructure,
    'hashlens/goTypes': async () => (await import('./structure.ts')).goTypes,
  },
  actions: async (_session, situation) => (await import('./actions.ts')).actionsFor(situation),
  work: WORK,
};
