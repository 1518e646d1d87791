// SSH's public keys (RFC 4253), and OpenSSH's certificates and private keys (its PROTOCOL.certkeys and PROTOCOL.key).
import { toUtf8 } from '../text/bytes.ts';
import { ifReadable, type PublicKey, sshBlobOf, sshFingerprintOf } from './public-key.ts';

/** Throws where the data ends early. */
export class Fields {
  private at = 0;
  constructor(private readonly bytes: Buffer) {}

  get isDone(): boolean {
    return this.at === this.bytes.length;
  }

  fixed(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw new RangeError('It is cut short.');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  next(): Buffer {
    return this.fixed(this.fixed(4).readUInt32BE());
  }
}

export const unsigned = (number: Buffer): Buffer => number.subarray(Number(number[0] === 0));
const bitsOf = (number: Buffer): number => 8 * number.length + 24 - Math.clz32(number[0] ?? 0);

/** How many fields follow the name, and which of them is the key's own. */
// prettier-ignore
const TYPES = new Map<string, { count: number; own: number; type(fields: Buffer[]): string }>([
  ['ssh-rsa', { count: 2, own: 1, type: ([, n]) => `RSA ${bitsOf(unsigned(n as Buffer))}` }],
  ['ssh-dss', { count: 4, own: 3, type: ([p]) => `DSA ${bitsOf(unsigned(p as Buffer))}` }],
  ['ssh-ed25519', { count: 1, own: 0, type: () => 'Ed25519' }],
  ['sk-ssh-ed25519@openssh.com', { count: 2, own: 0, type: () => 'Ed25519 on a security key' }],
  ['sk-ecdsa-sha2-nistp256@openssh.com', { count: 3, own: 1, type: () => 'EC P-256 on a security key' }],
  ...[256, 384, 521].map((bits) => [`ecdsa-sha2-nistp${bits}`, { count: 2, own: 1, type: () => `EC P-${bits}` }] as const),
]);

function readKey(name: string, fields: Fields): PublicKey | undefined {
  const layout = TYPES.get(name);
  if (!layout) return undefined;
  const parts = Array.from({ length: layout.count }, () => fields.next());
  const own = parts[layout.own] as Buffer;
  // A point is 04, x and y.
  const core = name.includes('ecdsa')
    ? own.subarray(1, (own.length + 1) / 2)
    : name.includes('ed25519')
      ? own
      : unsigned(own);
  return {
    type: layout.type(parts),
    sshFingerprint: sshFingerprintOf(sshBlobOf([toUtf8(name), ...parts])),
    core,
  };
}

export interface SshCertificate {
  readonly isForHost: boolean;
  readonly id: string;
  readonly principals: readonly string[];
  /** In Unix milliseconds, and far past any date where it never expires. */
  readonly notAfter: number;
}

function readCertificate(fields: Fields): SshCertificate {
  const isForHost = fields.fixed(12).readUInt32BE(8) === 2;
  const id = fields.next().toString();
  const principals: string[] = [];
  for (const list = new Fields(fields.next()); !list.isDone;) principals.push(list.next().toString());
  return { isForHost, id, principals, notAfter: 1000 * Number(fields.fixed(16).readBigUInt64BE(8)) };
}

const CERTIFICATE = '-cert-v01@openssh.com';

export const readSshKey = (blob: Buffer): { key: PublicKey; certificate?: SshCertificate } | undefined =>
  ifReadable(() => {
    const fields = new Fields(blob);
    const name = fields.next().toString();
    if (!name.endsWith(CERTIFICATE)) {
      const key = readKey(name, fields);
      return key && fields.isDone ? { key } : undefined;
    }
    // The nonce.
    fields.next();
    const key = readKey(name.replace(CERTIFICATE, name.startsWith('sk-') ? '@openssh.com' : ''), fields);
    return key && { key, certificate: readCertificate(fields) };
  });

export const PRIVATE_MARK = 'openssh-key-v1\0';

/** Its public half stands in the clear, before the part that a passphrase protects. That part is never read. */
export const readOpenSshPrivateKey = (
  bytes: Buffer,
): { key: PublicKey | undefined; isProtected: boolean } | undefined =>
  ifReadable(() => {
    const fields = new Fields(bytes);
    if (fields.fixed(PRIVATE_MARK.length).toString() !== PRIVATE_MARK) return undefined;
    const [cipher] = [fields.next(), fields.next(), fields.next(), fields.fixed(4)];
    return { key: readSshKey(fields.next())?.key, isProtected: cipher.toString() !== 'none' };
  });
