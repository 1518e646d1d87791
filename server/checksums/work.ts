import { slowWork } from '../workers/work.ts';

export const WORK = slowWork({
  readChecksumList: async () => (await import('../../shared/checksums/read-list.ts')).readChecksumList,
  checkPage: async () => (await import('../../shared/checksums/csp.ts')).checkPage,
  locate: async () => (await import('./locate.ts')).locate,
  explainFiles: async () => (await import('./explain-files.ts')).explainFiles,
});
