import { createHash, type KeyObject } from 'node:crypto';
import { toUtf8 } from '../text/bytes.ts';

/** A public key, whichever form it was written in. */
export interface PublicKey {
  /** "RSA 2048", "Ed25519". */
  readonly type: string;
  /** As `ssh-keygen -l` prints it. Left out for a type that SSH does not have. */
  readonly sshFingerprint?: string | undefined;
  /** The SHA-256 of its DER form in base64, by which keys are pinned. */
  readonly pin?: string | undefined;
  /** Bytes that every form of this key holds, and no other key does. */
  readonly core?: Buffer | undefined;
}

/** `undefined` where node:crypto, or a reader of fixed fields, refuses the data. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const sshFingerprintOf = (blob: Uint8Array): string =>
  `SHA256:${createHash('sha256').update(blob).digest('base64').replace(/=$/, '')}`;

/** RFC 4251: each field after its length. */
export const sshBlobOf = (fields: readonly Uint8Array[]): Buffer =>
  Buffer.concat(
    fields.flatMap((field) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(field.length);
      return [length, field];
    }),
  );

const CURVES: Record<string, string> = { prime256v1: 'P-256', secp384r1: 'P-384', secp521r1: 'P-521' };
// prettier-ignore
const TYPES: Record<string, string> = { rsa: 'RSA', 'rsa-pss': 'RSA-PSS', dsa: 'DSA', dh: 'DH', ec: 'EC', ed25519: 'Ed25519', ed448: 'Ed448', x25519: 'X25519', x448: 'X448' };

const signed = (number: Buffer): Buffer =>
  (number[0] ?? 0) < 0x80 ? number : Buffer.concat([Buffer.of(0), number]);

/** The fields of its SSH form, for a type that SSH has. */
export function sshFieldsOf(key: KeyObject): Buffer[] | undefined {
  const jwk = ifReadable(() => key.export({ format: 'jwk' })) ?? {};
  const part = (name: 'n' | 'e' | 'x' | 'y'): Buffer => Buffer.from(jwk[name] ?? '', 'base64url');
  const curve = CURVES[key.asymmetricKeyDetails?.namedCurve ?? '']?.replace('P-', 'nistp');
  if (key.asymmetricKeyType === 'rsa') return [toUtf8('ssh-rsa'), signed(part('e')), signed(part('n'))];
  if (key.asymmetricKeyType === 'ed25519') return [toUtf8('ssh-ed25519'), part('x')];
  const point = Buffer.concat([Buffer.of(4), part('x'), part('y')]);
  return curve ? [toUtf8(`ecdsa-sha2-${curve}`), toUtf8(curve), point] : undefined;
}

export function describeKey(key: KeyObject): PublicKey {
  const { modulusLength, namedCurve = '' } = key.asymmetricKeyDetails ?? {};
  const kind = key.asymmetricKeyType ?? 'unknown';
  const { n, x } = ifReadable(() => key.export({ format: 'jwk' })) ?? {};
  const [core, sshFields] = [n ?? x, sshFieldsOf(key)];
  return {
    type: `${TYPES[kind] ?? kind} ${modulusLength ?? CURVES[namedCurve] ?? namedCurve}`.trim(),
    sshFingerprint: sshFields && sshFingerprintOf(sshBlobOf(sshFields)),
    pin: createHash('sha256')
      .update(key.export({ type: 'spki', format: 'der' }))
      .digest('base64'),
    core: core ? Buffer.from(core, 'base64url') : undefined,
  };
}
