import type { Job } from '../session/job.ts';
import { tokenFindings } from './diagnostics.ts';
import { WORK } from './work.ts';

export const identify: Job = {
  // prettier-ignore
  commands: {
    convertDigest: { activity: 'Converting', load: async () => (await import('./convert-digest.ts')).convertDigest },
    verifyPassword: { activity: 'Verifying the password', load: async () => (await import('./verify.ts')).verifyPassword },
    verifyJwt: { activity: 'Verifying the signature', load: async () => (await import('./verify.ts')).verifyJwt },
  },
  actions: async (_session, situation) => (await import('./actions.ts')).actionsFor(situation),
  deepen(session, inquiry) {
    if (inquiry.reading.kind === 'jwt')
      return import('./verified-tokens.ts').then(({ withSignature }) => withSignature(session, inquiry));
    return (
      inquiry.reading.digest &&
      import('./digest-origin.ts').then(({ withOrigin }) => withOrigin(session, inquiry))
    );
  },
  findings: tokenFindings,
  work: WORK,
};
