import { slowWork } from '../workers/work.ts';

export const WORK = slowWork({
  readSecretData: async () => (await import('../../shared/edits/kubernetes-secret.ts')).readSecretData,
  writeSecretData: async () => (await import('../../shared/edits/kubernetes-secret.ts')).writeSecretData,
  planEncryption: async () => (await import('../../shared/edits/plan.ts')).planEncryption,
  findPrecedent: async () => (await import('../../shared/edits/neighbours.ts')).findPrecedent,
  encryptAt: async () => (await import('../../shared/edits/encrypt.ts')).encryptAt,
  insertEncrypted: async () => (await import('../../shared/edits/encrypt.ts')).insertEncrypted,
  reencrypt: async () => (await import('../../shared/edits/reencrypt.ts')).reencrypt,
  openSecrets: async () => (await import('../../shared/edits/decrypt.ts')).openSecrets,
  writePlaintexts: async () => (await import('../../shared/edits/decrypt.ts')).writePlaintexts,
  readPath: async () => (await import('../../shared/edits/read-by-path.ts')).readPath,
  readVariables: async () => (await import('../../shared/edits/read-by-path.ts')).readVariables,
  placeAtPath: async () => (await import('../../shared/edits/write-by-path.ts')).placeAtPath,
  withPlainValue: async () => (await import('../../shared/edits/write-by-path.ts')).withPlainValue,
  openText: async () => (await import('../../shared/edits/decrypt.ts')).openText,
});
