import { CIPHER_FORMATS } from '../ciphers/formats.ts';
import type { TokenReader } from './parts/reading.ts';
import { armourReader, ssh2Reader } from './readers/armour.ts';
import {
  encodedDigestReader,
  fingerprintReader,
  hexDigestReader,
  shortCommitReader,
} from './readers/bare-digest.ts';
import { ciphertextReader } from './readers/ciphertext.ts';
import { credentialReader } from './readers/credential.ts';
import { binaryReader, dataUriReader, encodedReaders, percentReader } from './readers/encoded.ts';
import { addressReader, selectorReader } from './readers/ethereum.ts';
import {
  bareUuidReader,
  fernetReader,
  goPseudoVersionReader,
  ksuidReader,
  objectIdReader,
  snowflakeReader,
  ulidReader,
  uuidReader,
  xcodeIdReader,
  xrayReader,
} from './readers/id.ts';
import { base64ImprintReader, hexImprintReader, textImprintReader } from './readers/imprint.ts';
import { jwtReader } from './readers/jwt.ts';
import {
  apkReader,
  goSumReader,
  labelledHexReader,
  nixDigestReader,
  pinReader,
  sriReader,
  sshFingerprintReader,
  structHashReader,
} from './readers/labelled-digest.ts';
import { markedReader } from './readers/marked.ts';
import { multihashReader } from './readers/multihash.ts';
import { namedValueReader } from './readers/named-value.ts';
import { passwordHashReader } from './readers/password-hash.ts';
import { curvePointReader, jwkReader, sshKeyReader } from './readers/public-key.ts';
import { publicationReader } from './readers/publication.ts';
import { timeHashReader } from './readers/time-hash.ts';
import { unixTimeReader } from './readers/unix-time.ts';

/** For tokens with a mark or a structure. Where two read the same characters, the earlier gives the better answer. */
export const MARKED_READERS: readonly TokenReader[] = [
  timeHashReader,
  ...CIPHER_FORMATS.flatMap((format) =>
    // The time hash and age's armour have readers of their own.
    format.pattern && format.pattern !== timeHashReader.pattern && format.id !== 'age'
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
  armourReader,
  ssh2Reader,
  sshKeyReader,
  jwkReader,
  dataUriReader,
  markedReader,
  credentialReader,
  goPseudoVersionReader,
  fernetReader,
  xrayReader,
  pinReader,
  apkReader,
];

/** These go by less and less. Each group is asked only where all before it find nothing, and none reads a piece of a longer token. */
export const UNMARKED_READERS: readonly (readonly TokenReader[])[] = [
  encodedReaders,
  [xcodeIdReader, nixDigestReader, curvePointReader, addressReader, selectorReader],
  [bareUuidReader, ulidReader, ksuidReader, objectIdReader, snowflakeReader],
  [namedValueReader],
  [hexDigestReader, encodedDigestReader],
  [shortCommitReader, unixTimeReader],
  [binaryReader],
  [percentReader],
];

/** The readers that have a hint or a problem to show, with those that show one only if a setting asks. */
export const readersWith = (ability: 'hints' | 'diagnoses', isAsked = false): TokenReader[] =>
  [...MARKED_READERS, ...UNMARKED_READERS.flat()].filter(
    (reader) => reader[ability] === true || (isAsked && reader[ability]),
  );
