// How age wraps a file key for an SSH key. The age library leaves this to its users.
import {
  createHash,
  createPublicKey,
  hkdfSync,
  type KeyObject,
  privateDecrypt,
  publicEncrypt,
} from 'node:crypto';
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import type { Identity, Recipient } from 'age-encryption';
import { ifReadable } from '../certificates/public-key.ts';
import { Fields, unsigned } from '../certificates/ssh.ts';
import { toBase64, toBase64Url, toUtf8 } from '../text/bytes.ts';
import type { SshPrivateKey } from './ssh-private-key.ts';

const ED25519_LABEL = 'age-encryption.org/v1/ssh-ed25519';
const OAEP = { oaepHash: 'sha256', oaepLabel: toUtf8('age-encryption.org/v1/ssh-rsa') };
const SMALLEST_RSA = 256;

const unpadded = (bytes: Uint8Array): string => toBase64(bytes).replace(/=+$/, '');
const tagOf = (blob: Buffer): string => unpadded(createHash('sha256').update(blob).digest().subarray(0, 4));
const derive = (secret: Uint8Array, salt: Uint8Array): Buffer =>
  Buffer.from(hkdfSync('sha256', secret, salt, ED25519_LABEL, 32));

export const sshTypeOf = (blob: Buffer): string | undefined =>
  ifReadable(() => new Fields(blob).next().toString());

/** `shared` is the X25519 secret between the ephemeral key and the SSH key. */
async function wrapper(
  blob: Buffer,
  ephemeral: Uint8Array,
  shared: Uint8Array,
): Promise<ReturnType<typeof chacha20poly1305>> {
  const { ed25519, x25519 } = await import('@noble/curves/ed25519.js');
  const tweaked = x25519.getSharedSecret(derive(new Uint8Array(), blob), shared);
  const salt = Buffer.concat([ephemeral, ed25519.utils.toMontgomery(blob.subarray(-32))]);
  return chacha20poly1305(derive(tweaked, salt), new Uint8Array(12));
}

/** `undefined` for a key that age does not take. */
export async function sshRecipient(blob: Buffer): Promise<Recipient | undefined> {
  const { Stanza } = await import('age-encryption');
  const fields = new Fields(blob);
  const type = fields.next().toString();
  if (type === 'ssh-rsa') {
    const [e, n] = [unsigned(fields.next()), unsigned(fields.next())];
    const key = createPublicKey({ format: 'jwk', key: { kty: 'RSA', e: toBase64Url(e), n: toBase64Url(n) } });
    if (n.length < SMALLEST_RSA) return undefined;
    return {
      wrapFileKey: (fileKey) => [new Stanza([type, tagOf(blob)], publicEncrypt({ key, ...OAEP }, fileKey))],
    };
  }
  if (type !== 'ssh-ed25519') return undefined;
  const { ed25519, x25519 } = await import('@noble/curves/ed25519.js');
  const theirs = ed25519.utils.toMontgomery(fields.next());
  return {
    async wrapFileKey(fileKey) {
      const { secretKey, publicKey } = x25519.keygen();
      const cipher = await wrapper(blob, publicKey, x25519.getSharedSecret(secretKey, theirs));
      return [new Stanza([type, tagOf(blob), unpadded(publicKey)], cipher.encrypt(fileKey))];
    },
  };
}

async function unwrap(blob: Buffer, key: KeyObject, argument: string, body: Uint8Array): Promise<Uint8Array> {
  if (key.asymmetricKeyType === 'rsa') return privateDecrypt({ key, ...OAEP }, body);
  const { ed25519, x25519 } = await import('@noble/curves/ed25519.js');
  const ephemeral = Buffer.from(argument, 'base64');
  const secret = ed25519.utils.toMontgomerySecret(
    Buffer.from(key.export({ format: 'jwk' }).d ?? '', 'base64url'),
  );
  return (await wrapper(blob, ephemeral, x25519.getSharedSecret(secret, ephemeral))).decrypt(body);
}

/** A stanza names its key, so a passphrase is tried only where it is of use. `onLocked` hears that none fitted. */
export const sshIdentity = (privateKey: SshPrivateKey, onLocked: () => void): Identity => ({
  async unwrapFileKey(stanzas) {
    const { blob } = privateKey;
    const own = stanzas.find(({ args: [type, tag] }) => type === sshTypeOf(blob) && tag === tagOf(blob));
    const key = own && (await privateKey.unlock());
    if (own && !key) onLocked();
    return key ? unwrap(blob, key, own.args[2] ?? '', own.body).catch(() => null) : null;
  },
});
