import { createCipheriv, createDecipheriv } from 'node:crypto';
import type { Attempt } from './format.ts';

export interface BlockCipher {
  /** As `node:crypto` names it. */
  readonly name: string;
  readonly key: Uint8Array;
  readonly iv: Uint8Array | null;
}

export const AES_BLOCK = 16;
export const DES_BLOCK = 8;

export function encipher({ name, key, iv }: BlockCipher, plaintext: Uint8Array, pad = true): Buffer {
  const cipher = createCipheriv(name, key, iv).setAutoPadding(pad);
  return Buffer.concat([cipher.update(plaintext), cipher.final()]);
}

/** Padding stays on. In a block mode, the ciphertext must be whole blocks. */
export function decipher({ name, key, iv }: BlockCipher, ciphertext: Uint8Array): Buffer {
  const cipher = createDecipheriv(name, key, iv).setAutoPadding(false);
  return Buffer.concat([cipher.update(ciphertext), cipher.final()]);
}

/** Takes PKCS#7 padding off. Each byte of it is eight bits of evidence for the key. */
export function unpad(padded: Buffer, blockSize = AES_BLOCK): Attempt[] {
  const length = padded.at(-1) ?? 0;
  const isValid =
    length >= 1 &&
    length <= Math.min(blockSize, padded.length) &&
    padded.subarray(-length).every((byte) => byte === length);
  return isValid ? [{ plaintext: padded.subarray(0, -length), checkedBits: 8 * length }] : [];
}

/** Looks at the last block first, so that a wrong key costs the same on a ciphertext of any size. */
export function openCbc(cipher: BlockCipher, ciphertext: Buffer): Attempt[] {
  const blockSize = cipher.iv?.length ?? AES_BLOCK;
  const isPadded = unpad(decipher(cipher, ciphertext.subarray(-2 * blockSize)), blockSize).length > 0;
  return isPadded ? unpad(decipher(cipher, ciphertext), blockSize) : [];
}

export const isWholeBlocks = (length: number, blockSize = AES_BLOCK): boolean =>
  length > 0 && length % blockSize === 0;
