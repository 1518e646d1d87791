import type { Job } from '../session/job.ts';
import { tokenFindings } from './diagnostics.ts';
import { WORK } from './work.ts';

/** `git describe` puts a "g" before it. A colour or a decimal fraction is none. */
const GIT_ID = /(?<=(?<![\w#]|\d\.)|-g)[0-9a-f]{7,64}(?!\w|\.\d)/gi;

export const identify: Job = {
  // prettier-ignore
  commands: {
    convertDigest: { activity: 'Converting', load: async () => (await import('./convert-digest.ts')).convertDigest },
    decode: { activity: 'Decoding', load: async () => (await import('./recode.ts')).decode },
    encode: { activity: 'Encoding', load: async () => (await import('./recode.ts')).encode },
    verifyPassword: { activity: 'Verifying the password', load: async () => (await import('./verify.ts')).verifyPassword },
    verifyJwt: { activity: 'Verifying the signature', load: async () => (await import('./verify.ts')).verifyJwt },
  },
  actions: async (_session, situation) => (await import('./actions.ts')).actionsFor(situation),
  deepen(session, inquiry) {
    if (inquiry.reading.kind === 'jwt')
      return import('./verified-tokens.ts').then(({ withSignature }) => withSignature(session, inquiry));
    const { digest, asDigest, gitId, refine } = inquiry.reading;
    return (digest ?? asDigest ?? gitId ?? refine)
      ? import('./digest-origin.ts').then(({ withOrigin }) => withOrigin(session, inquiry))
      : undefined;
  },
  async discover(session, document, offset) {
    const base = Math.max(0, offset - 66);
    const found = [...document.text.slice(base, offset + 66).matchAll(GIT_ID)].find(
      ({ index, 0: id }) => base + index <= offset && offset <= base + index + id.length,
    );
    return (
      found && (await import('./git-readings.ts')).gitToken(session, document, base + found.index, found[0])
    );
  },
  findings: tokenFindings,
  work: WORK,
};
