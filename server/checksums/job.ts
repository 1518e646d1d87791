import type { Job } from '../session/job.ts';
import { currentCheck } from './current-check.ts';
import { WORK } from './work.ts';

export const checksums: Job = {
  // prettier-ignore
  commands: {
    verifyChecksums: { activity: 'Verifying checksums', load: async () => (await import('./check-commands.ts')).verifyChecksums },
    updateDigests: { activity: 'Updating digests', load: async () => (await import('./check-commands.ts')).updateDigests },
    addIntegrity: { activity: 'Hashing', load: async () => (await import('./check-page.ts')).addIntegrity },
    createChecksumFile: { activity: 'Creating the list', load: async () => (await import('./search-commands.ts')).createChecksumFile },
    findFile: { activity: 'Looking for the file', load: async () => (await import('./search-commands.ts')).findFile },
    findDuplicates: { activity: 'Looking for duplicates', load: async () => (await import('./search-commands.ts')).findDuplicates },
  },
  actions: async (...given) => (await import('./actions.ts')).actionsFor(...given),
  findings: async (session, document, { isOnce }) =>
    (await currentCheck(session, document, { afresh: true, isOnce }))?.findings.filter(
      ({ isQuiet }) => isOnce || !isQuiet,
    ) ?? [],
  work: WORK,
};
