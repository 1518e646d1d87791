import type { Job } from '../session/job.ts';
import { SEALED_WORK } from './sealed/work.ts';
import { WORK } from './work.ts';

export const secrets: Job = {
  // prettier-ignore
  commands: {
    encrypt: { activity: 'Encrypting', load: async () => (await import('./commands.ts')).encrypt },
    reencrypt: { activity: 'Re-encrypting', load: async () => (await import('./commands.ts')).reencrypt },
    decrypt: { activity: 'Decrypting', load: async () => (await import('./commands.ts')).decrypt },
    peekSecret: { activity: 'Decrypting', load: async () => (await import('./commands.ts')).peekSecret },
    copySecret: { activity: 'Decrypting', load: async () => (await import('./commands.ts')).copySecret },
    editSecret: { activity: 'Editing a secret', load: async () => (await import('./commands.ts')).editSecret },
    insertSecret: { activity: 'Encrypting', load: async () => (await import('./commands.ts')).insertSecret },
    encryptFile: { activity: 'Encrypting', load: async () => (await import('./sealed/encrypt-file.ts')).encryptFile },
    changeRecipients: { activity: 'Changing the recipients', load: async () => (await import('./sealed/recipients.ts')).changeRecipients },
    updateMac: { activity: 'Updating the MAC', load: async () => (await import('./team-values.ts')).updateMac },
  },
  // prettier-ignore
  queries: {
    'hashlens/openDecrypted': async () => (await import('./sealed/decrypted-editor.ts')).openDecrypted,
    'hashlens/markDecrypted': async () => (await import('./sealed/decrypted-editor.ts')).markDecrypted,
    'hashlens/saveDecrypted': async () => (await import('./sealed/decrypted-editor.ts')).saveDecrypted,
    'hashlens/backUpDecrypted': async () => (await import('./sealed/decrypted-editor.ts')).backUpDecrypted,
    'hashlens/closeDecrypted': async () => (await import('./sealed/decrypted-editor.ts')).closeDecrypted,
    'hashlens/compareDecrypted': async () => (await import('./sealed/compare.ts')).compareDecrypted,
    'hashlens/recipients': async () => (await import('./sealed/recipients.ts')).listRecipients,
    'hashlens/ownRecipients': async () => (await import('./sealed/own-keys.ts')).listOwnRecipients,
    'hashlens/generateIdentity': async () => (await import('./sealed/own-keys.ts')).generateIdentity,
    'hashlens/mayHaveSecrets': async () => (await import('./presence.ts')).mayHaveSecrets,
    'hashlens/plainSecrets': async () => (await import('./sealed/plain-secrets.ts')).listPlainSecrets,
  },
  actions: async (...given) => (await import('./actions.ts')).actionsFor(...given),
  lenses: async (document) => (await import('./lenses.ts')).lensesFor(document),
  deepen: (session, inquiry) =>
    inquiry.reading.isLocked
      ? import('./hover.ts').then(({ withKey }) => withKey(session, inquiry))
      : undefined,
  async findings(session, document, options) {
    if (!document.text.includes('ENC[AES256_GCM,')) return [];
    const isSops = (await import('../../shared/sealed/parts/kind.ts')).teamToolOf(document) === 'sops';
    return isSops ? (await import('./sealed/findings.ts')).sopsFindings(session, document, options) : [];
  },
  work: { ...WORK, ...SEALED_WORK },
};
