import { slowWork } from '../workers/work.ts';

export const KEY_WORK = slowWork({
  jasyptSettings: async () => (await import('../../shared/tools/jasypt-settings.ts')).jasyptSettings,
});
