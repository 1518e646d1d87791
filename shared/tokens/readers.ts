import { CIPHER_FORMATS } from '../ciphers/formats.ts';
import type { TokenReader } from './parts/reading.ts';
import { encodedDigestReader, fingerprintReader, hexDigestReader } from './readers/bare-digest.ts';
import { ciphertextReader } from './readers/ciphertext.ts';
import { base64ImprintReader, hexImprintReader, textImprintReader } from './readers/imprint.ts';
import { jwtReader } from './readers/jwt.ts';
import {
  goSumReader,
  labelledHexReader,
  sriReader,
  sshFingerprintReader,
  structHashReader,
} from './readers/labelled-digest.ts';
import { multihashReader } from './readers/multihash.ts';
import { passwordHashReader } from './readers/password-hash.ts';
import { publicationReader } from './readers/publication.ts';
import { timeHashReader } from './readers/time-hash.ts';
import { ksuidReader, objectIdReader, ulidReader, uuidReader } from './readers/timed-id.ts';

/** Where two read the same characters, the earlier gives the better answer. */
export const TOKEN_READERS: readonly TokenReader[] = [
  timeHashReader,
  ...CIPHER_FORMATS.flatMap((format) =>
    format.pattern && format.pattern !== timeHashReader.pattern
      ? [ciphertextReader(format, format.pattern)]
      : [],
  ),
  jwtReader,
  passwordHashReader,
  publicationReader,
  sriReader,
  labelledHexReader,
  goSumReader,
  sshFingerprintReader,
  structHashReader,
  textImprintReader,
  hexImprintReader,
  base64ImprintReader,
  multihashReader,
  uuidReader,
  fingerprintReader,
];

/** These go by little more than length, so they are asked only where no other reader finds anything. */
export const LAST_RESORT_READERS: readonly TokenReader[] = [
  ulidReader,
  ksuidReader,
  objectIdReader,
  hexDigestReader,
  encodedDigestReader,
];
