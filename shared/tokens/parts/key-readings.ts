// What is said of a certificate or a key, in whichever form it was found.
import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { describeKey, ifReadable, type PublicKey } from '../../certificates/public-key.ts';
import { type Certificate, readCertificate, readRequest, type Request } from '../../certificates/x509.ts';
import { quote, shorten } from '../../text/display.ts';
import type { Fields, Line } from '../../text/lines.ts';
import { lineNumberAt } from '../../text/span.ts';
import { age, type Clock, isoDate, isoTime } from '../../text/time.ts';
import type { Reading } from './reading.ts';

const MOST_NAMES = 8;
/** How long before its expiry a certificate is reported. */
const NOTICE = 30 * 86_400_000;

export const expiryOf = (moment: number, { now }: Clock): string =>
  `${moment <= now ? 'expired' : 'expires'} ${age(moment, now)}`;

export const namesLine = (label: string, names: readonly string[]): Line[] =>
  names.length === 0
    ? []
    : [
        [
          `${label} `,
          { code: shorten(names.slice(0, MOST_NAMES).join(', '), 300) },
          names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '',
        ],
      ];

const nameLine = (label: string, name: string): Line[] =>
  name ? [[`${label} `, { code: shorten(name, 200) }]] : [];

function titleOf(what: string, { subject, names }: Request): Line {
  const name = /(?:^|, )CN=((?:\\.|[^,])*)/.exec(subject)?.[1] ?? names[0] ?? subject;
  return name ? [{ strong: what }, ' for ', { code: shorten(name, 80) }] : [{ strong: what }];
}

export function certificateReading(certificate: Certificate, clock: Clock): Reading {
  const { subject, names, issuer, isAuthority, notBefore, notAfter, serial, sha256, sha1, key } = certificate;
  const validity =
    notBefore > clock.now ? `not valid until ${isoDate(notBefore)}` : expiryOf(notAfter, clock);
  const message = `The certificate of ${quote(subject || (names[0] ?? ''))} ${expiryOf(notAfter, clock)}, on ${isoDate(notAfter)}.`;
  return {
    kind: 'certificate',
    fields: {
      ...{ subject, names, issuer, serial, sha256, sha1, authority: isAuthority, keyType: key?.type },
      ...{ notBefore: isoTime(notBefore), notAfter: isoTime(notAfter), expired: notAfter <= clock.now },
    },
    lines: [
      [...titleOf(isAuthority ? 'CA certificate' : 'Certificate', certificate), ` · ${validity}`],
      ...nameLine('Subject', subject),
      ...namesLine('Names', names),
      ...(issuer === subject ? [['Issued by its own subject']] : nameLine('Issuer', issuer)),
      [`Valid from ${isoDate(notBefore)} to ${isoDate(notAfter)}${key ? ` · ${key.type} key` : ''}`],
      ['SHA-256 ', { code: sha256 }],
      ['SHA-1 ', { code: sha1 }],
    ],
    copies: [{ label: 'SHA-256 fingerprint', text: sha256 }],
    problem: notAfter - clock.now < NOTICE ? { code: 'certificate-expiry', message } : undefined,
  };
}

export const requestReading = (request: Request): Reading => ({
  kind: 'certificate-request',
  fields: { subject: request.subject, names: request.names, keyType: request.key?.type },
  lines: [
    [...titleOf('Certificate request', request), request.key ? ` · ${request.key.type} key` : ''],
    ...nameLine('Subject', request.subject),
    ...namesLine('Names', request.names),
  ],
});

const fieldsOf = (key: PublicKey | undefined): Fields => ({
  keyType: key?.type,
  sshFingerprint: key?.sshFingerprint,
  pin: key?.pin,
});

const sshLine = (key: PublicKey | undefined): Line[] =>
  key?.sshFingerprint ? [['SSH fingerprint ', { code: key.sshFingerprint }]] : [];

/** `form` is "PEM", "JWK" or "SSH". */
export const publicKeyReading = (key: PublicKey, form: string): Reading => ({
  kind: 'public-key',
  fields: { form, ...fieldsOf(key) },
  lines: [
    [{ strong: form === 'SSH' ? 'SSH public key' : `Public key (${form})` }, ` · ${key.type}`],
    ...sshLine(key),
    ...(key.pin ? [['SHA-256 pin ', { code: key.pin }]] : []),
  ],
  copies: key.sshFingerprint ? [{ label: 'fingerprint', text: key.sshFingerprint }] : [],
});

/** It is given only the public half, so it cannot show the other. */
export function privateKeyReading(
  key: PublicKey | undefined,
  form: string,
  isProtected: boolean,
  type = key?.type,
): Reading {
  const protection = isProtected ? 'protected by a passphrase' : 'no passphrase';
  const title: Line = [{ strong: `Private key (${form})` }, ` · ${type ? `${type} · ` : ''}${protection}`];
  const reading: Reading = {
    kind: 'private-key',
    fields: { form, protected: isProtected, ...fieldsOf(key), keyType: type },
    lines: [title, ...sshLine(key)],
  };
  const core = key?.core;
  if (!core) return reading;
  return {
    ...reading,
    async refine(place) {
      const found = (await import('../../certificates/counterpart.ts')).counterpartOf(
        core,
        place.text,
        place,
      );
      if (!found) return reading;
      const { kind, subject, offset } = found;
      const line = place.linesBefore + lineNumberAt(place.text, offset);
      const match: Line = [
        `Matches the ${kind} on line ${line}`,
        ...(subject ? [', of ', { code: shorten(subject, 100) }] : []),
      ];
      return {
        ...reading,
        fields: { ...reading.fields, matches: { kind, line } },
        lines: [title, match, ...sshLine(key)],
      };
    },
  };
}

const firstKey = <Type>(types: readonly Type[], create: (type: Type) => KeyObject): PublicKey | undefined =>
  types.reduce<PublicKey | undefined>(
    (key, type) => key ?? ifReadable(() => describeKey(create(type))),
    undefined,
  );

export const privateKeyInDer = (key: Buffer): PublicKey | undefined =>
  firstKey(['pkcs8', 'pkcs1', 'sec1'] as const, (type) =>
    createPublicKey(createPrivateKey({ key, format: 'der', type })),
  );

export const publicKeyInDer = (key: Buffer): PublicKey | undefined =>
  firstKey(['spki', 'pkcs1'] as const, (type) => createPublicKey({ key, format: 'der', type }));

/** For bytes that no label says anything of. */
export function describeDer(der: Buffer, clock: Clock): Reading | undefined {
  if (der[0] !== 0x30) return undefined;
  const certificate = readCertificate(der);
  if (certificate) return certificateReading(certificate, clock);
  const request = readRequest(der);
  if (request) return requestReading(request);
  // Node takes a private key for a public one too, so that is tried first.
  const privateKey = privateKeyInDer(der);
  if (privateKey) return privateKeyReading(privateKey, 'DER', false);
  const publicKey = publicKeyInDer(der);
  return publicKey && publicKeyReading(publicKey, 'DER');
}
