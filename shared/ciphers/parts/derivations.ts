// The older ways from a password to a key, which `node:crypto` does not offer.
import { createHash } from 'node:crypto';

const digest = (hash: string, ...parts: Uint8Array[]): Buffer =>
  parts.reduce((hasher, part) => hasher.update(part), createHash(hash)).digest();

/** Hashes its own result again and again, with `tail` after it each time. */
function iterate(hash: string, seed: Uint8Array, rounds: number, ...tail: Uint8Array[]): Buffer {
  let result = digest(hash, seed, ...tail);
  for (let round = 1; round < rounds; round++) result = digest(hash, result, ...tail);
  return result;
}

/** RFC 8018, section 5.1. */
export const pbkdf1 = (hash: string, password: Uint8Array, salt: Uint8Array, rounds: number): Buffer =>
  iterate(hash, Buffer.concat([password, salt]), rounds);

/** OpenSSL's EVP_BytesToKey with one round. */
export function bytesToKey(hash: string, password: Uint8Array, salt: Uint8Array, size: number): Buffer {
  const blocks = [digest(hash, password, salt)];
  for (let last = blocks[0]; last && blocks.length * last.length < size; last = blocks.at(-1))
    blocks.push(digest(hash, last, password, salt));
  return Buffer.concat(blocks, size);
}

/** The JDK's own scheme for PBEWithMD5AndTripleDES: each half of the salt gives 16 bytes. */
export function sunTripleDes(password: Uint8Array, salt: Buffer, rounds: number): Buffer {
  const [first, second] = [salt.subarray(0, 4), salt.subarray(4)];
  const halves = [first.equals(second) ? Buffer.from(first).reverse() : first, second];
  return Buffer.concat(halves.map((half) => iterate('md5', half, rounds, password)));
}

/** Of SHA-1 and SHA-256. */
const HASH_BLOCK = 64;

const filledBlocks = (bytes: Uint8Array): Buffer =>
  Buffer.alloc(Math.ceil(bytes.length / HASH_BLOCK) * HASH_BLOCK, bytes);

/** RFC 7292, appendix B.2. */
export function pkcs12(
  hash: string,
  password: string,
  salt: Uint8Array,
  rounds: number,
  wanted: { readonly purpose: 'key' | 'iv'; readonly size: number },
): Buffer {
  const diversifier = Buffer.alloc(HASH_BLOCK, wanted.purpose === 'key' ? 1 : 2);
  const input = Buffer.concat([salt, Buffer.from(`${password}\0`, 'utf16le').swap16()].map(filledBlocks));
  let derived = Buffer.alloc(0);
  while (derived.length < wanted.size) {
    const block = iterate(hash, Buffer.concat([diversifier, input]), rounds);
    derived = Buffer.concat([derived, block]);
    // Each block of the input grows by this one plus 1, as big-endian numbers.
    for (let at = input.length - 1, carry = 0; at >= 0; at--) {
      const place = at % HASH_BLOCK;
      const sum = input.readUInt8(at) + block.readUInt8(place % block.length);
      carry = sum + (place === HASH_BLOCK - 1 ? 1 : carry >> 8);
      input[at] = carry;
    }
  }
  return derived.subarray(0, wanted.size);
}
