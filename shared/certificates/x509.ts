// Certificates (RFC 5280) and requests for them (RFC 2986).
import { X509Certificate } from 'node:crypto';
import { childrenOf, elementsOf, SEQUENCE, wrap } from './der.ts';
import { describeKey, ifReadable, type PublicKey } from './public-key.ts';

export interface Request {
  /** "C=EE, CN=example.test". */
  readonly subject: string;
  readonly names: readonly string[];
  readonly key: PublicKey | undefined;
}

export interface Certificate extends Request {
  readonly issuer: string;
  readonly isAuthority: boolean;
  readonly notBefore: number;
  readonly notAfter: number;
  readonly serial: string;
  readonly sha256: string;
  readonly sha1: string;
}

/** Node gives `undefined` for an empty name, whatever its types say. */
const oneLine = (name: string | undefined): string => (name ?? '').replaceAll('\n', ', ');

/** Node writes a name that has a comma in it as a JSON string. */
const ALTERNATIVE_NAME = /[^,:]+:(?:"(?:\\.|[^"\\])*"|[^,]*)/g;

const requestIn = (certificate: X509Certificate): Request => ({
  subject: oneLine(certificate.subject),
  names: (certificate.subjectAltName?.match(ALTERNATIVE_NAME) ?? []).map((name) =>
    name.trim().replace(/^(?:DNS|IP Address|email|URI):/, ''),
  ),
  key: ifReadable(() => describeKey(certificate.publicKey)),
});

export function readCertificate(der: Buffer): Certificate | undefined {
  const certificate = ifReadable(() => new X509Certificate(der));
  const [notBefore, notAfter] = [
    Date.parse(certificate?.validFrom ?? ''),
    Date.parse(certificate?.validTo ?? ''),
  ];
  if (!certificate || Number.isNaN(notBefore + notAfter)) return undefined;
  return {
    ...requestIn(certificate),
    issuer: oneLine(certificate.issuer),
    isAuthority: certificate.ca,
    notBefore,
    notAfter,
    serial: certificate.serialNumber,
    sha256: certificate.fingerprint256,
    sha1: certificate.fingerprint,
  };
}

/** 1.2.840.113549.1.9.14 */
const EXTENSION_REQUEST = '2a864886f70d01090e';

/** Node reads no requests, but a certificate has the same parts. So they are put into an unsigned one. */
export function readRequest(der: Buffer): Request | undefined {
  const [info, algorithm, signature] = childrenOf(elementsOf(der)[0]);
  const [version, subject, key, attributes] = childrenOf(info);
  if (version?.whole.toString('hex') !== '020100' || !subject || !key || !algorithm || !signature)
    return undefined;
  const [, values] =
    childrenOf(attributes)
      .map(childrenOf)
      .find(([id]) => id?.content.toString('hex') === EXTENSION_REQUEST) ?? [];
  const anyTime = wrap(0x17, Buffer.from('700101000000Z'));
  const body = wrap(
    SEQUENCE,
    // Version 3 and serial number 1.
    Buffer.from('a003020102020101', 'hex'),
    algorithm.whole,
    subject.whole,
    wrap(SEQUENCE, anyTime, anyTime),
    subject.whole,
    key.whole,
    ...(childrenOf(childrenOf(values)[0]).length > 0 && values ? [wrap(0xa3, values.content)] : []),
  );
  return ifReadable(() =>
    requestIn(new X509Certificate(wrap(SEQUENCE, body, algorithm.whole, signature.whole))),
  );
}
