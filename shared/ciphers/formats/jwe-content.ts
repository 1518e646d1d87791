import { type CipherGCMTypes, createCipheriv, createDecipheriv, createHmac } from 'node:crypto';
import { sameBytes } from '../../digests/hashing.ts';
import { AES_BLOCK, decipher, unpad } from '../parts/block-cipher.ts';

// The content encryption algorithms of RFC 7518, section 5.

export interface Content {
  readonly aad: Uint8Array;
  readonly iv: Uint8Array;
  readonly ciphertext: Uint8Array;
  readonly tag: Uint8Array;
}

export interface ContentCipher {
  readonly keySize: number;
  readonly ivSize: number;
  readonly tagSize: number;
  /** `undefined` if the tag is wrong. */
  decrypt(key: Uint8Array, content: Content): Uint8Array | undefined;
}

export const GCM_IV_SIZE = 12;
const GCM_TAG_SIZE = 16;

const gcmName = (key: Uint8Array): CipherGCMTypes => `aes-${key.length * 8}-gcm` as CipherGCMTypes;

export function encryptGcm(key: Uint8Array, iv: Uint8Array, aad: Uint8Array, plaintext: Uint8Array): Content {
  const cipher = createCipheriv(gcmName(key), key, iv).setAAD(aad);
  const ciphertext = Buffer.concat([cipher.update(plaintext), cipher.final()]);
  return { aad, iv, ciphertext, tag: cipher.getAuthTag() };
}

const gcm = (keySize: number): ContentCipher => ({
  keySize,
  ivSize: GCM_IV_SIZE,
  tagSize: GCM_TAG_SIZE,
  decrypt(key, { aad, iv, ciphertext, tag }) {
    const cipher = createDecipheriv(gcmName(key), key, iv, { authTagLength: GCM_TAG_SIZE });
    cipher.setAAD(aad).setAuthTag(tag);
    try {
      return Buffer.concat([cipher.update(ciphertext), cipher.final()]);
    } catch {
      return undefined;
    }
  },
});

/** Section 5.2: the first half of the key is for the MAC, the second for AES. */
const cbcHmac = (half: number): ContentCipher => ({
  keySize: 2 * half,
  ivSize: AES_BLOCK,
  tagSize: half,
  decrypt(key, { aad, iv, ciphertext, tag }) {
    const aadBits = Buffer.alloc(8);
    aadBits.writeBigUInt64BE(BigInt(aad.length * 8));
    const mac = createHmac(`sha${half * 16}`, key.subarray(0, half));
    for (const part of [aad, iv, ciphertext, aadBits]) mac.update(part);
    if (!sameBytes(mac.digest().subarray(0, half), tag) || ciphertext.length % AES_BLOCK !== 0)
      return undefined;
    return unpad(decipher({ name: `aes-${half * 8}-cbc`, key: key.subarray(half), iv }, ciphertext))[0]
      ?.plaintext;
  },
});

export const CONTENT_CIPHERS: ReadonlyMap<string, ContentCipher> = new Map([
  ['A128GCM', gcm(16)],
  ['A192GCM', gcm(24)],
  ['A256GCM', gcm(32)],
  ['A128CBC-HS256', cbcHmac(16)],
  ['A192CBC-HS384', cbcHmac(24)],
  ['A256CBC-HS512', cbcHmac(32)],
]);
