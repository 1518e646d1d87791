import type { ServerCommand } from '../../shared/contract.ts';
import type { Command } from '../session/session.ts';

interface Entry {
  /** Shown while it is slow. */
  readonly activity: string;
  load(): Promise<Command>;
}

/** Each loads on use, to keep the server's start short. */
// prettier-ignore
export const COMMANDS: Readonly<Record<ServerCommand, Entry>> = {
  hash: { activity: 'Hashing', load: async () => (await import('../hashing/hash.ts')).hash },
  hashFiles: { activity: 'Hashing', load: async () => (await import('../hashing/hash-files.ts')).hashFiles },
  compare: { activity: 'Comparing', load: async () => (await import('../hashing/compare.ts')).compare },
  makeTimeHash: { activity: 'Making a time hash', load: async () => (await import('../hashing/time-hash.ts')).makeTimeHash },
  encrypt: { activity: 'Encrypting', load: async () => (await import('../secrets/encrypt.ts')).encrypt },
  reencrypt: { activity: 'Re-encrypting', load: async () => (await import('../secrets/encrypt.ts')).reencrypt },
  decrypt: { activity: 'Decrypting', load: async () => (await import('../secrets/decrypt.ts')).decrypt },
  peekSecret: { activity: 'Decrypting', load: async () => (await import('../secrets/typed-secrets.ts')).peekSecret },
  copySecret: { activity: 'Decrypting', load: async () => (await import('../secrets/typed-secrets.ts')).copySecret },
  editSecret: { activity: 'Editing a secret', load: async () => (await import('../secrets/typed-secrets.ts')).editSecret },
  insertSecret: { activity: 'Encrypting', load: async () => (await import('../secrets/typed-secrets.ts')).insertSecret },
  convertDigest: { activity: 'Converting', load: async () => (await import('../identify/convert-digest.ts')).convertDigest },
  verifyPassword: { activity: 'Verifying the password', load: async () => (await import('../identify/verify.ts')).verifyPassword },
  verifyJwt: { activity: 'Verifying the signature', load: async () => (await import('../identify/verify.ts')).verifyJwt },
  hashStructure: { activity: 'Hashing the structure', load: async () => (await import('../hashing/structure.ts')).hashStructure },
  dumpStructure: { activity: 'Dumping the structure', load: async () => (await import('../hashing/structure.ts')).dumpStructure },
  verifyChecksums: { activity: 'Verifying checksums', load: async () => (await import('../checksums/check-commands.ts')).verifyChecksums },
  updateDigests: { activity: 'Updating digests', load: async () => (await import('../checksums/check-commands.ts')).updateDigests },
  addIntegrity: { activity: 'Hashing', load: async () => (await import('../checksums/check-page.ts')).addIntegrity },
  createChecksumFile: { activity: 'Creating the list', load: async () => (await import('../checksums/search-commands.ts')).createChecksumFile },
  findFile: { activity: 'Looking for the file', load: async () => (await import('../checksums/search-commands.ts')).findFile },
  findDuplicates: { activity: 'Looking for duplicates', load: async () => (await import('../checksums/search-commands.ts')).findDuplicates },
};
