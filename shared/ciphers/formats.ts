import { listOf } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import { aesCbc, aesCtr, aesEcb } from './formats/aes.ts';
import { age } from './formats/age.ts';
import { ansibleVault } from './formats/ansible-vault.ts';
import { jasypt } from './formats/jasypt.ts';
import { jwe } from './formats/jwe.ts';
import { openssl } from './formats/openssl.ts';
import { timeHash } from './formats/time-hash.ts';
import type { CipherFormat } from './parts/format.ts';

export const DEFAULT_FORMAT = jwe;

export const CIPHER_FORMATS: readonly CipherFormat[] = [
  jwe,
  ansibleVault,
  age,
  jasypt,
  openssl,
  aesCbc,
  aesCtr,
  aesEcb,
  timeHash,
];

export const FORMAT_IDS = CIPHER_FORMATS.map(({ id }) => id);

export const VARIANTS_HELP = CIPHER_FORMATS.flatMap(({ id, variants }) =>
  variants ? `For ${id}, ${variants.help}` : [],
).join('. ');

export function findFormat(id: string, formats = CIPHER_FORMATS): Result<CipherFormat> {
  const format = formats.find((candidate) => candidate.id === id.toLowerCase());
  return format ? ok(format) : fail('usage', `Unknown format ${quote(id)}. Use ${listOf(FORMAT_IDS, 'or')}.`);
}

/** The name, with the warning that every mention of a weaker format carries. */
export const labelOf = ({ name, authenticated }: CipherFormat): string =>
  authenticated ? name : `${name} (unauthenticated)`;
