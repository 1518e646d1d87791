// Reads an SSH private key, in OpenSSH's own form (its PROTOCOL.key) or in PEM.
import { createDecipheriv, createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { readArmour } from '../certificates/armour.ts';
import { ifReadable, sshBlobOf, sshFieldsOf } from '../certificates/public-key.ts';
import { Fields, PRIVATE_MARK, unsigned } from '../certificates/ssh.ts';
import { toBase64Url, toHex, view } from '../text/bytes.ts';

export interface SshPrivateKey {
  /** The public half, as SSH writes it. */
  readonly blob: Buffer;
  /** `undefined` if it has a passphrase that is none of those given. */
  unlock(): Promise<KeyObject | undefined>;
}

/** ssh-keygen's default is 16 or 24, and a hundred take seconds. */
const MOST_ROUNDS = 2000;

const numberOf = (bytes: Buffer): bigint => BigInt(`0x${toHex(bytes)}`);

function remainder(number: Buffer, prime: Buffer): string {
  const hex = (numberOf(number) % (numberOf(prime) - 1n)).toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url');
}

function keyIn(section: Buffer): KeyObject | undefined {
  const fields = new Fields(section);
  // Two copies of a random number show that the passphrase was right.
  if (!fields.fixed(4).equals(fields.fixed(4))) return undefined;
  if (fields.next().toString() === 'ssh-ed25519') {
    const [x, d] = [fields.next(), fields.next().subarray(0, 32)].map(toBase64Url);
    return createPrivateKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x, d } });
  }
  const next = (): Buffer => unsigned(fields.next());
  const parts = { n: next(), e: next(), d: next(), qi: next(), p: next(), q: next() };
  const spelt = Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, toBase64Url(part)]));
  const [dp, dq] = [parts.p, parts.q].map((prime) => remainder(parts.d, prime));
  return createPrivateKey({ format: 'jwk', key: { kty: 'RSA', ...spelt, dp, dq } });
}

function readOpenSsh(bytes: Buffer, passphrases: readonly Uint8Array[]): SshPrivateKey {
  const fields = new Fields(bytes.subarray(PRIVATE_MARK.length));
  const cipher = fields.next().toString();
  const [, options, , blob, section] = [
    fields.next(),
    fields.next(),
    fields.fixed(4),
    fields.next(),
    fields.next(),
  ];
  async function unlock(): Promise<KeyObject | undefined> {
    if (cipher === 'none') return ifReadable(() => keyIn(section));
    const mode = /^aes256-(ctr|cbc)$/.exec(cipher)?.[1];
    const kdf = new Fields(options);
    const { salt, rounds = Infinity } =
      ifReadable(() => ({ salt: kdf.next(), rounds: kdf.fixed(4).readUInt32BE() })) ?? {};
    if (!mode || !salt || rounds > MOST_ROUNDS) return undefined;
    const { pbkdf } = await import('bcrypt-pbkdf');
    for (const passphrase of passphrases) {
      const derived = Buffer.alloc(48);
      pbkdf(passphrase, passphrase.length, salt, salt.length, derived, derived.length, rounds);
      const decipher = createDecipheriv(`aes-256-${mode}`, derived.subarray(0, 32), derived.subarray(32));
      const key = ifReadable(() => keyIn(decipher.setAutoPadding(false).update(section)));
      if (key) return key;
    }
    return undefined;
  }
  return { blob, unlock };
}

export function readSshPrivateKey(
  pem: string,
  passphrases: readonly Uint8Array[],
): SshPrivateKey | undefined {
  const { label, bytes } = readArmour(pem.trim());
  if (label.startsWith('OPENSSH')) return ifReadable(() => readOpenSsh(bytes, passphrases));
  for (const passphrase of [Buffer.alloc(0), ...passphrases]) {
    const key = ifReadable(() => createPrivateKey({ key: pem, passphrase: view(passphrase) }));
    const fields = key && sshFieldsOf(createPublicKey(key));
    if (fields) return { blob: sshBlobOf(fields), unlock: () => Promise.resolve(key) };
  }
  return undefined;
}
