// encrypted:BASE64, of an ephemeral secp256k1 key (65 bytes), a nonce (16), a tag (16) and the text under AES-256-GCM.
import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ifReadable } from '../certificates/public-key.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { toBase64, toHex, toUtf8, view } from '../text/bytes.ts';
import { TOKEN_PREFIX } from './entries.ts';

const [POINT, NONCE, TAG] = [65, 16, 16];

const keyFrom = (ephemeral: Uint8Array, privateKey: Uint8Array, publicKey: Uint8Array): Buffer =>
  Buffer.from(
    hkdfSync(
      'sha256',
      Buffer.concat([ephemeral, secp256k1.getSharedSecret(privateKey, publicKey, false)]),
      '',
      '',
      32,
    ),
  );

/** `undefined` if the public key is no point of the curve. */
export const sealValue = (text: string, publicKey: string): string | undefined =>
  ifReadable(() => {
    const [secret, nonce] = [secp256k1.utils.randomSecretKey(), randomBytes(NONCE)];
    const ephemeral = secp256k1.getPublicKey(secret, false);
    const cipher = createCipheriv(
      'aes-256-gcm',
      keyFrom(ephemeral, secret, Buffer.from(publicKey, 'hex')),
      nonce,
    );
    const data = Buffer.concat([cipher.update(toUtf8(text)), cipher.final()]);
    return TOKEN_PREFIX + toBase64(Buffer.concat([ephemeral, nonce, cipher.getAuthTag(), data]));
  });

export const openValue = (token: string, privateKey: Uint8Array): Buffer | undefined =>
  ifReadable(() => {
    const bytes = Buffer.from(token.slice(TOKEN_PREFIX.length), 'base64');
    const ephemeral = bytes.subarray(0, POINT);
    const decipher = createDecipheriv(
      'aes-256-gcm',
      keyFrom(ephemeral, privateKey, ephemeral),
      bytes.subarray(POINT, POINT + NONCE),
      { authTagLength: TAG },
    );
    decipher.setAuthTag(bytes.subarray(POINT + NONCE, POINT + NONCE + TAG));
    return Buffer.concat([decipher.update(bytes.subarray(POINT + NONCE + TAG)), decipher.final()]);
  });

export interface KeyPair {
  readonly name: string;
  readonly privateKey: Uint8Array;
  readonly publicKey: string;
}

const pairOf = (name: string, privateKey: Uint8Array): KeyPair => ({
  name,
  privateKey,
  publicKey: toHex(secp256k1.getPublicKey(privateKey)),
});

export const newKeyPair = (): KeyPair => pairOf('new', secp256k1.utils.randomSecretKey());

/** A key's text may be a whole .env.keys file, or a list with commas. The names in it do not count. */
export const keyPairsAmong = (keys: readonly Key[]): KeyPair[] =>
  keys.flatMap(({ name, kind, bytes }) => {
    const found =
      kind === 'random'
        ? [bytes]
        : (
            view(bytes)
              .toString()
              .match(/\b[\da-f]{64}\b/gi) ?? []
          ).map((hex) => Buffer.from(hex, 'hex'));
    return found.flatMap((privateKey) => ifReadable(() => pairOf(name, privateKey)) ?? []);
  });
