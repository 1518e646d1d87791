// The text form of an age file, and what its header says without a key (age-encryption.org/v1).
import { fromBase64, toBase64, view } from '../text/bytes.ts';

export const AGE_BEGIN = '-----BEGIN AGE ENCRYPTED FILE-----';
export const AGE_END = '-----END AGE ENCRYPTED FILE-----';
const VERSION_LINE = 'age-encryption.org/v1\n';

export const isAgeBinary = (bytes: Uint8Array): boolean =>
  view(bytes).toString('latin1', 0, VERSION_LINE.length) === VERSION_LINE;

export const toAgeArmour = (file: Uint8Array): string =>
  [AGE_BEGIN, ...(toBase64(file).match(/.{1,64}/g) ?? []), AGE_END].join('\n');

/** Its lines may be indented, or end in escapes. */
export function fromAgeArmour(text: string): Buffer | undefined {
  const block = text.trim();
  if (!block.startsWith(AGE_BEGIN) || !block.endsWith(AGE_END)) return undefined;
  const file = fromBase64(block.slice(AGE_BEGIN.length, -AGE_END.length).replace(/\s+|\\[rn]/g, ''));
  return file && isAgeBinary(file) ? file : undefined;
}

/** The type of each wrapped copy of the file key, such as "X25519" or "scrypt". Some writers add a decoy. */
export function stanzaTypes(file: Uint8Array): string[] {
  const header = view(file).toString('latin1', 0, Math.max(0, view(file).indexOf('\n---')));
  return Array.from(header.matchAll(/^-> (\S+)/gm), ([, type = '']) => type).filter(
    (type) => !type.endsWith('-grease'),
  );
}
