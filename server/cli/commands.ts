import type { Command } from './parts/command.ts';

interface Entry {
  readonly summary: string;
  load(): Promise<Command>;
}

/** Each loads on use, so that one command pays nothing for the others. */
// prettier-ignore
export const COMMANDS: Readonly<Record<string, Entry>> = {
  hash: { summary: 'Hash files, folders, text or standard input', load: async () => (await import('./commands/hash.ts')).hash },
  inspect: { summary: 'Say what a token is', load: async () => (await import('./commands/inspect.ts')).inspect },
  'time-hash': { summary: 'Make a plain time hash', load: async () => (await import('./commands/time-hash.ts')).timeHash },
  encrypt: { summary: 'Encrypt standard input or a file', load: async () => (await import('./commands/encrypt.ts')).encrypt },
  decrypt: { summary: 'Decrypt standard input, or the secrets in a file', load: async () => (await import('./commands/decrypt.ts')).decrypt },
  get: { summary: 'Print one value of a file, decrypted', load: async () => (await import('./commands/get.ts')).get },
  set: { summary: 'Encrypt a value into a file', load: async () => (await import('./commands/set.ts')).set },
  reencrypt: { summary: 'Move the secrets of files to another key or format', load: async () => (await import('./commands/reencrypt.ts')).reencrypt },
  run: { summary: 'Run a command with the variables of a .env file, decrypted', load: async () => (await import('./commands/run.ts')).run },
  recipients: { summary: 'List or change who can open a SOPS file', load: async () => (await import('./commands/sops.ts')).recipients },
  'update-mac': { summary: 'Accept changes that were made to a SOPS file by hand', load: async () => (await import('./commands/sops.ts')).updateMac },
  merge: { summary: 'Merge encrypted files value by value, for git', load: async () => (await import('./commands/merge.ts')).merge },
  keygen: { summary: 'Print a new key', load: async () => (await import('./commands/keygen.ts')).keygen },
  'struct-hash': { summary: 'Hash the structure of JSON or YAML', load: async () => (await import('./commands/struct-hash.ts')).structHash },
  'hash-password': { summary: 'Make a password hash, such as bcrypt', load: async () => (await import('./commands/hash-password.ts')).hashPassword },
  'verify-password': { summary: 'Check a password against its hash', load: async () => (await import('./commands/verify-password.ts')).verifyPassword },
  check: { summary: 'Verify the files of checksum lists', load: async () => (await import('./commands/check.ts')).check },
  lint: { summary: 'Report wrong digests and tokens in files', load: async () => (await import('./commands/lint.ts')).lint },
  duplicates: { summary: 'Find files with the same content', load: async () => (await import('./commands/search.ts')).duplicates },
  find: { summary: 'Find the file that has a digest', load: async () => (await import('./commands/search.ts')).find },
  algorithms: { summary: 'List the algorithms', load: async () => (await import('./commands/algorithms.ts')).algorithms },
  lsp: { summary: 'Run the language server', load: async () => (await import('./commands/lsp.ts')).lsp },
};
