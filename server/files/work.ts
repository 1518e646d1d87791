import { slowWork } from '../workers/work.ts';

export const FILE_WORK = slowWork({
  listFiles: async () => (await import('./list-files.ts')).listFiles,
  digestStamped: async () => (await import('./digest-stamped.ts')).digestStamped,
  firstBlocks: async () => (await import('./first-blocks.ts')).firstBlocks,
  hashFiles: async () => (await import('./hash-files.ts')).hashFiles,
});
