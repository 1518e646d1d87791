// PEM (RFC 7468), and the blocks of OpenSSH, OpenPGP and age that look like it.
import { isAgeBinary, stanzaTypes } from '../../age/armour.ts';
import { formatSize, plural } from '../../base/quantities.ts';
import { ARMOUR, type Armour, armourAround, readArmour } from '../../certificates/armour.ts';
import { readPgpKey } from '../../certificates/pgp.ts';
import { readOpenSshPrivateKey, readSshKey } from '../../certificates/ssh.ts';
import { readCertificate, readRequest } from '../../certificates/x509.ts';
import { shorten } from '../../text/display.ts';
import { type Clock, isoDate } from '../../text/time.ts';
import {
  certificateReading,
  privateKeyInDer,
  privateKeyReading,
  publicKeyInDer,
  publicKeyReading,
  requestReading,
} from '../parts/key-readings.ts';
import type { Reading, TokenReader } from '../parts/reading.ts';

const byLabel = ({ label, bytes }: Armour, title: string, detail = formatSize(bytes.length)): Reading => ({
  kind: 'armour',
  fields: { label, size: bytes.length },
  lines: [[{ strong: title }, ` · ${detail}`]],
});

function privateKey({ label, headers, bytes }: Armour): Reading | undefined {
  if (label.startsWith('OPENSSH')) {
    const found = readOpenSshPrivateKey(bytes);
    return found && privateKeyReading(found.key, 'OpenSSH', found.isProtected);
  }
  const type = /^(?:RSA|EC|DSA)\b/.exec(label)?.[0];
  if (label.startsWith('ENCRYPTED') || headers.some((header) => header.includes('ENCRYPTED')))
    return privateKeyReading(undefined, 'PEM', true, type);
  const key = privateKeyInDer(bytes);
  return key && privateKeyReading(key, 'PEM', false);
}

function pgpPublicKey(armour: Armour): Reading {
  const key = readPgpKey(armour.bytes);
  if (!key) return byLabel(armour, 'PGP public key');
  const { fingerprint, created, userId } = key;
  return {
    kind: 'public-key',
    fields: { form: 'PGP', fingerprint, userId, created: isoDate(created) },
    lines: [
      [
        { strong: 'PGP public key' },
        ...(userId ? [' of ', { code: shorten(userId, 100) }] : []),
        ` · made ${isoDate(created)}`,
      ],
      ['Fingerprint ', { code: fingerprint }],
    ],
    copies: [{ label: 'fingerprint', text: fingerprint }],
  };
}

function ageFile(armour: Armour): Reading | undefined {
  if (!isAgeBinary(armour.bytes)) return undefined;
  const types = stanzaTypes(armour.bytes);
  return byLabel(
    armour,
    'age ciphertext',
    types[0] === 'scrypt'
      ? 'encrypted with a passphrase'
      : `encrypted to ${plural(types.length, 'recipient')}`,
  );
}

const whereRead = <T>(found: T | undefined, describe: (found: T) => Reading): Reading | undefined =>
  found && describe(found);

/** The first whose pattern fits the label reads the block. */
// prettier-ignore
const BLOCKS: readonly [RegExp, (armour: Armour, clock: Clock) => Reading | undefined][] = [
  [/^(?:TRUSTED |X509 )?CERTIFICATE$/, ({ bytes }, clock) => whereRead(readCertificate(bytes), (found) => certificateReading(found, clock))],
  [/CERTIFICATE REQUEST$/, ({ bytes }) => whereRead(readRequest(bytes), requestReading)],
  [/^PGP PUBLIC KEY/, pgpPublicKey],
  [/^PGP PRIVATE KEY/, (armour) => byLabel(armour, 'PGP private key')],
  [/^PGP SIGNATURE$/, (armour) => byLabel(armour, 'PGP signature', 'not checked')],
  [/^PGP MESSAGE/, (armour) => byLabel(armour, 'PGP message')],
  [/^(?:RSA |EC |OPENSSH |ENCRYPTED )?PRIVATE KEY$/, privateKey],
  [/^DSA PRIVATE KEY$/, (armour) => privateKey(armour) ?? privateKeyReading(undefined, 'PEM', false, 'DSA')],
  [/^(?:RSA )?PUBLIC KEY$/, ({ bytes }) => whereRead(publicKeyInDer(bytes) ?? readSshKey(bytes)?.key, (key) => publicKeyReading(key, 'PEM'))],
  [/^AGE ENCRYPTED FILE$/, ageFile],
  [/^SSH SIGNATURE$/, (armour) => byLabel(armour, 'SSH signature', 'not checked')],
  [/^X509 CRL$/, (armour) => byLabel(armour, 'Certificate revocation list')],
  [/^DH PARAMETERS$/, (armour) => byLabel(armour, 'Diffie-Hellman parameters')],
  [/./, (armour) => byLabel(armour, `PEM block labelled ${armour.label}`)],
];

/** RFC 4716, as PuTTY saves a public key. */
export const ssh2Reader: TokenReader = {
  pattern: /---- BEGIN SSH2 PUBLIC KEY ----[^]{60,4000}?---- END SSH2 PUBLIC KEY ----/g,
  reach: (text, offset) => ({ start: Math.max(0, offset - 4096), end: Math.min(text.length, offset + 4096) }),
  read(token) {
    const lines = token.split('\n').filter((line) => /^\s*[\w+/=]+\s*$/.test(line));
    const found = readSshKey(Buffer.from(lines.join(''), 'base64'));
    return found ? [publicKeyReading(found.key, 'SSH')] : [];
  },
};

/** Fewer bytes are a placeholder, or code that only names the marks. */
const SMALLEST = 32;

export const armourReader: TokenReader = {
  pattern: ARMOUR,
  reach: armourAround,
  diagnoses: 'if asked',
  read(token, { clock }) {
    const armour = readArmour(token);
    if (armour.bytes.length < SMALLEST) return [];
    const reading = BLOCKS.find(([pattern]) => pattern.test(armour.label))?.[1](armour, clock);
    return [
      reading ?? byLabel(armour, `PEM block labelled ${armour.label}`, 'its content cannot be read as that'),
    ];
  },
};
