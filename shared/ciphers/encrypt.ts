import { isIdentity, looksLikeRecipient, recipientsIn, textOfKey } from '../age/key-text.ts';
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

/** The options, as the format spells them. */
function checkRequest(
  format: CipherFormat,
  plaintext: Uint8Array,
  key: Key,
  options: SealOptions,
): Result<SealOptions> {
  if (plaintext.length > LIMITS.plaintext) return tooLarge('The plaintext', LIMITS.plaintext);
  const unfit = key.retired ?? (format.readsKeyFiles ? undefined : key.notText);
  if (unfit) return failAt(`The key ${quote(key.name)}`, unfit);
  if (
    format.id !== 'age' &&
    recipientsIn(textOfKey(key)).some(looksLikeRecipient) &&
    !isIdentity(textOfKey(key))
  )
    return fail(
      'unsafe',
      `${quote(key.name)} is a public key, which anyone may have. Only age can encrypt to it.`,
    );
  const encoding = findEncoding(format, options.encoding);
  if (!encoding.ok) return encoding;
  const variant = findVariant(format, options.variant);
  return variant.ok ? ok({ ...options, encoding: encoding.value, variant: variant.value }) : variant;
}

/** The ciphertext is opened again and compared before anyone gets it, since it is about to replace the original. */
export function encrypt(
  format: CipherFormat,
  plaintext: Uint8Array,
  key: Key,
  options: SealOptions,
): Result<string> {
  const checked = checkRequest(format, plaintext, key, options);
  if (!checked.ok) return checked;
  const sealed = format.seal(plaintext, key, checked.value);
  if (!sealed.ok) return sealed;
  const envelope = format.parse(sealed.value);
  const attempts = envelope?.ok ? envelope.value.open({ ...key, variant: checked.value.variant }) : undefined;
  const opensAgain =
    attempts?.ok && attempts.value.some((attempt) => sameBytes(attempt.plaintext, plaintext));
  return opensAgain
    ? sealed
    : fail('unsafe', `The new ${format.name} ciphertext did not decrypt to the original.`);
}

/** `encrypt`, also for the formats that seal asynchronously. What is sealed for public keys cannot be opened again here. */
export async function encryptAny(...given: Parameters<typeof encrypt>): Promise<Result<string>> {
  const [format, plaintext, key, options] = given;
  if (!format.sealLater) return encrypt(...given);
  const checked = checkRequest(...given);
  return checked.ok ? format.sealLater(plaintext, key, options) : checked;
}
