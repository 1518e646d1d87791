import { LIMITS, tooLarge } from '../base/limits.ts';
import { listOf } from '../base/quantities.ts';
import { fail, failAt, type Failed, ok, type Result } from '../base/result.ts';
import { sameBytes } from '../digests/hashing.ts';
import { quote } from '../text/display.ts';
import type { CipherFormat, SealOptions } from './parts/format.ts';
import type { Key } from './parts/key.ts';

function unknown(format: CipherFormat, what: string, wanted: string, choices: string | undefined): Failed {
  const advice = choices === undefined ? 'It is written in one way only.' : `Use ${choices}.`;
  return fail('usage', `${format.name} has no ${what} ${quote(wanted)}. ${advice}`);
}

export function findVariant(format: CipherFormat, wanted: string | undefined): Result<string | undefined> {
  const variant = wanted === undefined ? undefined : format.variants?.canonical(wanted);
  return wanted === undefined || variant !== undefined
    ? ok(variant)
    : unknown(format, 'variant', wanted, format.variants?.help);
}

function findEncoding(format: CipherFormat, wanted: string | undefined): Result<string | undefined> {
  const { encodings } = format;
  const encoding = encodings?.find((candidate) => candidate === wanted?.toLowerCase());
  return wanted === undefined || encoding !== undefined
    ? ok(encoding)
    : unknown(format, 'encoding', wanted, encodings && listOf(encodings, 'or'));
}

/** The ciphertext is opened again and compared before anyone gets it, since it is about to replace the original. */
export function encrypt(
  format: CipherFormat,
  plaintext: Uint8Array,
  key: Key,
  options: SealOptions,
): Result<string> {
  if (plaintext.length > LIMITS.plaintext) return tooLarge('The plaintext', LIMITS.plaintext);
  const unfit = key.retired ?? (format.readsKeyFiles ? undefined : key.notText);
  if (unfit) return failAt(`The key ${quote(key.name)}`, unfit);
  const encoding = findEncoding(format, options.encoding);
  if (!encoding.ok) return encoding;
  const variant = findVariant(format, options.variant);
  if (!variant.ok) return variant;

  const sealed = format.seal(plaintext, key, {
    ...options,
    encoding: encoding.value,
    variant: variant.value,
  });
  if (!sealed.ok) return sealed;
  const envelope = format.parse(sealed.value);
  const attempts = envelope?.ok ? envelope.value.open({ ...key, variant: variant.value }) : undefined;
  const opensAgain =
    attempts?.ok && attempts.value.some((attempt) => sameBytes(attempt.plaintext, plaintext));
  return opensAgain
    ? sealed
    : fail('unsafe', `The new ${format.name} ciphertext did not decrypt to the original.`);
}
