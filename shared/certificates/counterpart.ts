// Finds the certificate or public key in a document that belongs to a private key.
import { LIMITS } from '../base/limits.ts';
import { toBase64Url } from '../text/bytes.ts';
import type { Span } from '../text/span.ts';
import { ARMOUR, readArmour } from './armour.ts';
import { readSshKey } from './ssh.ts';
import { readCertificate, readRequest } from './x509.ts';

export interface Counterpart {
  /** "certificate", "public key". */
  readonly kind: string;
  readonly subject?: string | undefined;
  readonly offset: number;
}

type Match = Omit<Counterpart, 'offset'> | undefined;

/** Only what holds the key's bytes is parsed, since parsing is slow. */
function inArmour(block: string, core: Buffer): Match {
  const { label, bytes } = readArmour(block);
  if (label.includes('PRIVATE') || !bytes.includes(core)) return undefined;
  if (label.includes('PUBLIC')) return { kind: 'public key' };
  const isRequest = label.includes('REQUEST');
  const { key, subject } = (isRequest ? readRequest : readCertificate)(bytes) ?? {};
  return key?.core?.equals(core) ? { kind: isRequest ? 'request' : 'certificate', subject } : undefined;
}

const FORMS: readonly [RegExp, (text: string, core: Buffer) => Match][] = [
  [ARMOUR, inArmour],
  [
    // "-----BEGIN" in base64, as in a Kubernetes Secret.
    /LS0tLS1CRUdJTi[A-Za-z0-9+/]+/g,
    (text, core) =>
      (Buffer.from(text, 'base64').toString().match(ARMOUR) ?? [])
        .map((block) => inArmour(block, core))
        .find(Boolean),
  ],
  [
    /AAAA[B-I][A-Za-z0-9+/]{60,}/g,
    (text, core) =>
      readSshKey(Buffer.from(text, 'base64'))?.key.core?.equals(core)
        ? { kind: 'SSH public key' }
        : undefined,
  ],
  [
    /\{[^{}]*\}/g,
    (text, core) =>
      text.includes(toBase64Url(core)) && !/\bd\\?["']?\s*:/.test(text) ? { kind: 'public key' } : undefined,
  ],
];

/** `core` is that of the private key's public half, and `own` its place. The nearest counts. */
export function counterpartOf(core: Buffer, text: string, own: Span): Counterpart | undefined {
  const base = Math.max(0, own.start - LIMITS.tokenLength);
  const near = text.slice(base, own.end + LIMITS.tokenLength);
  const distance = ({ offset }: Counterpart): number => Math.abs(offset - own.start);
  return FORMS.flatMap(([pattern, match]) =>
    [...near.matchAll(new RegExp(pattern.source, 'g'))].flatMap((found) => {
      const counterpart = match(found[0], core);
      return counterpart ? [{ ...counterpart, offset: base + found.index }] : [];
    }),
  ).sort((a, b) => distance(a) - distance(b))[0];
}
