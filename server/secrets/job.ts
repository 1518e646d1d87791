import type { Job } from '../session/job.ts';
import { WORK } from './work.ts';

export const secrets: Job = {
  // prettier-ignore
  commands: {
    encrypt: { activity: 'Encrypting', load: async () => (await import('./encrypt.ts')).encrypt },
    reencrypt: { activity: 'Re-encrypting', load: async () => (await import('./encrypt.ts')).reencrypt },
    decrypt: { activity: 'Decrypting', load: async () => (await import('./decrypt.ts')).decrypt },
    peekSecret: { activity: 'Decrypting', load: async () => (await import('./typed-secrets.ts')).peekSecret },
    copySecret: { activity: 'Decrypting', load: async () => (await import('./typed-secrets.ts')).copySecret },
    editSecret: { activity: 'Editing a secret', load: async () => (await import('./typed-secrets.ts')).editSecret },
    insertSecret: { activity: 'Encrypting', load: async () => (await import('./typed-secrets.ts')).insertSecret },
  },
  actions: async (...given) => (await import('./actions.ts')).actionsFor(...given),
  deepen: (session, inquiry) =>
    inquiry.reading.isLocked
      ? import('./hover.ts').then(({ withKey }) => withKey(session, inquiry))
      : undefined,
  work: WORK,
};
