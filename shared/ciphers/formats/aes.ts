import { randomBytes } from 'node:crypto';
import { plural } from '../../base/quantities.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { fromAnyBase64, fromHex } from '../../text/bytes.ts';
import {
  AES_BLOCK,
  type BlockCipher,
  decipher,
  encipher,
  isWholeBlocks,
  unpad,
} from '../parts/block-cipher.ts';
import type { CipherFormat } from '../parts/format.ts';
import type { Key } from '../parts/key.ts';

/** Bare AES as andeya/gust writes it: the key as given, the IV in front, and no mark of any kind. */
function aes(mode: 'ecb' | 'cbc' | 'ctr', summary: string): CipherFormat {
  const name = `AES-${mode.toUpperCase()}`;
  const ivSize = mode === 'ecb' ? 0 : AES_BLOCK;

  function cipherFor({ bytes }: Key, iv: Buffer): Result<BlockCipher> {
    if (![16, 24, 32].includes(bytes.length)) {
      return fail(
        'unfit-key',
        `${name} needs a key of 16, 24 or 32 bytes; this one has ${plural(bytes.length, 'byte')}.`,
      );
    }
    return ok({ name: `aes-${bytes.length * 8}-${mode}`, key: bytes, iv: ivSize > 0 ? iv : null });
  }

  return {
    id: `aes-${mode}`,
    name,
    summary,
    authenticated: false,
    encodings: ['hex', 'base64url'],
    parse(text) {
      const compact = text.replace(/\s/g, '');
      const hex = fromHex(compact);
      const bytes = hex ?? fromAnyBase64(compact);
      if (!bytes) return undefined;
      if (mode === 'ctr' ? bytes.length < ivSize : !isWholeBlocks(bytes.length - ivSize)) {
        return fail(
          'malformed',
          `No ${name} ciphertext has ${plural(bytes.length, 'byte')}; it may be cut short.`,
        );
      }
      return ok({
        description: name,
        encoding: hex ? 'hex' : 'base64url',
        derivesKey: false,
        open(key) {
          const cipher = cipherFor(key, bytes.subarray(0, ivSize));
          if (!cipher.ok) return cipher;
          const plaintext = decipher(cipher.value, bytes.subarray(ivSize));
          return ok(mode === 'ctr' ? [{ plaintext, checkedBits: 0 }] : unpad(plaintext));
        },
      });
    },
    seal(plaintext, key, { encoding }) {
      const iv = randomBytes(ivSize);
      const cipher = cipherFor(key, iv);
      if (!cipher.ok) return cipher;
      const bytes = Buffer.concat([iv, encipher(cipher.value, plaintext)]);
      return ok(bytes.toString(encoding === 'base64url' ? 'base64url' : 'hex'));
    },
  };
}

export const aesCbc = aes('cbc', "For Go's gust library");
export const aesCtr = aes('ctr', "For Go's gust library; it cannot tell a wrong key");
export const aesEcb = aes('ecb', "For Go's gust library; equal blocks show as equal");
