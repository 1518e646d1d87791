import { AGE_BEGIN } from '../age/armour.ts';
import type { Result } from '../base/result.ts';
import { armourAround } from '../certificates/armour.ts';
import { acceptedMatches, neighbourhood } from '../text/matching.ts';
import { byStart, type Span } from '../text/span.ts';
import { CIPHER_FORMATS } from './formats.ts';
import { isVault } from './formats/ansible-vault.ts';
import { timeHash } from './formats/time-hash.ts';
import type { CipherFormat, Envelope } from './parts/format.ts';

export interface FoundCiphertext extends Span {
  readonly format: CipherFormat;
  /** A damaged one is found too, so that the user is told what is wrong with it. */
  readonly envelope: Result<Envelope>;
}

/** The marked ciphertexts and time hashes in a part of a text, in order. No key is derived. */
export function ciphertextsIn(
  text: string,
  within: Span = { start: 0, end: text.length },
  formats = CIPHER_FORMATS,
): FoundCiphertext[] {
  const found = formats.flatMap((format) => {
    if (!format.pattern) return [];
    return [
      ...acceptedMatches(text, within, format.pattern, (token, span) => {
        const envelope = format.parse(token);
        // A time hash has no mark but its checks, so one that fails them is just a word.
        return envelope && (envelope.ok || format !== timeHash) ? { ...span, format, envelope } : undefined;
      }),
    ];
  });
  let covered = 0;
  return found.sort(byStart).filter(({ start, end }) => start >= covered && (covered = end));
}

export function ciphertextAt(
  text: string,
  offset: number,
  formats = CIPHER_FORMATS,
): FoundCiphertext | undefined {
  const foundIn = (span: Span | undefined): FoundCiphertext | undefined =>
    span && ciphertextsIn(text, span, formats).find(({ start, end }) => start <= offset && offset <= end);
  return foundIn(armourAround(text, offset)) ?? foundIn(neighbourhood(text, offset));
}

/** Whether it is a ciphertext of several lines, the last of which has a line break of its own. */
export const isBlock = (text: string): boolean => isVault(text) || text.startsWith(AGE_BEGIN);

export const isEncrypted = ({ envelope }: FoundCiphertext): boolean => !envelope.ok || !envelope.value.clear;
