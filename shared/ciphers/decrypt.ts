import { LIMITS, tooLarge } from '../base/limits.ts';
import { listOf } from '../base/quantities.ts';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { fromUtf8 } from '../text/bytes.ts';
import { asText, quote } from '../text/display.ts';
import { CIPHER_FORMATS, findFormat } from './formats.ts';
import { CERTAIN_BITS, evidenceOf, isConvincing } from './parts/evidence.ts';
import type { Attempt, CipherFormat, Envelope, Readership, Tuning } from './parts/format.ts';
import type { Key } from './parts/key.ts';

export interface Recognised {
  readonly format: CipherFormat;
  readonly envelope: Envelope;
}

export interface Opened extends Tuning, Readership {
  /** A key of this ciphertext alone, where its format has one. */
  readonly fileKey?: Uint8Array;
  readonly plaintext: Uint8Array;
  readonly format: string;
  readonly keyId?: string | undefined;
  readonly keyName: string | undefined;
  /** Whether a wrong key is too unlikely to give this result for anyone to worry about. */
  readonly certain: boolean;
}

export type OpenedText = Omit<Opened, 'plaintext'> & { readonly text: string };

/** The one marked format that the text is in, or else each bare format that it may be in. */
export function recognise(
  ciphertext: string,
  formatId?: string,
  formats = CIPHER_FORMATS,
): Result<Recognised[]> {
  if (ciphertext.length > LIMITS.ciphertext) return tooLarge('The ciphertext', LIMITS.ciphertext);
  const text = ciphertext.trim();
  if (formatId !== undefined) {
    const format = findFormat(formatId, formats);
    if (!format.ok) return format;
    const envelope =
      format.value.parse(text) ?? fail('malformed', `This is no ${format.value.name} ciphertext.`);
    return envelope.ok ? ok([{ format: format.value, envelope: envelope.value }]) : envelope;
  }
  const bare: Recognised[] = [];
  let damage: Failed | undefined;
  for (const format of formats) {
    const envelope = format.parse(text);
    if (envelope?.ok && format.pattern) return ok([{ format, envelope: envelope.value }]);
    if (envelope?.ok) bare.push({ format, envelope: envelope.value });
    else if (envelope && format.pattern) {
      // Now and then, bare hex or base64url has the outer shape of a time hash by chance.
      if (format.id !== 'time-hash') return envelope;
      damage = envelope;
    }
  }
  if (bare.length > 0) return ok(bare);
  return damage ?? fail('not-found', 'This is not a ciphertext in any format that Hashlens knows.');
}

export const isNamedBy = (key: Key, keyId: string | undefined): boolean =>
  keyId !== undefined && (key.id === keyId || key.name === keyId);

export const settingsAdvice = ({ variants }: CipherFormat): string =>
  variants
    ? ` It may also be the settings, which the ciphertext does not record: name them with ${variants.settings}, or with --variant and --rounds on the command line.`
    : '';

function wrongKey({ format, envelope }: Recognised, keys: readonly Key[]): Failed {
  const names = listOf(
    keys.map(({ name }) => quote(name)),
    'and',
  );
  const tried = keys.length === 1 ? `The key ${names} does not` : `The keys ${names} do not`;
  const { keyId } = envelope;
  const cause =
    keyId !== undefined && !keys.some((key) => isNamedBy(key, keyId))
      ? `it was made with the key ${quote(keyId)}.`
      : `the key is wrong or the ciphertext is damaged.${settingsAdvice(format)}`;
  const unread = keys.flatMap(({ name, notText, retired = notText }) =>
    retired ? ` ${quote(name)}: ${retired.error.message}` : [],
  );
  return fail(
    'wrong-key',
    `${tried} open this ${format.pattern ? format.name : 'AES'} ciphertext: ${cause}${unread.join('')}`,
  );
}

/**
 * Tries the key that the ciphertext names, then the others. Where nothing authenticates the text, the
 * attempt with the most evidence wins, and `certain` says whether that evidence is enough.
 */
export function decrypt(
  ciphertext: string,
  keys: readonly Key[],
  formatId?: string,
  formats = CIPHER_FORMATS,
): Result<Opened> {
  const recognised = recognise(ciphertext, formatId, formats);
  if (!recognised.ok) return recognised;
  const [first] = recognised.value;
  if (!first) throw new Error('A ciphertext was recognised as nothing.');
  const { clear, keyId } = first.envelope;
  if (clear) {
    return ok({
      plaintext: clear,
      format: first.format.id,
      keyName: undefined,
      certain: true,
    });
  }
  if (keys.length === 0)
    return fail('no-key', `There is no key to open this ${first.format.name} ciphertext with.`);

  let best: { attempt: Attempt; opened: Opened; evidence: number } | undefined;
  let unfit: Failed | undefined;
  let anyKeyFits = false;
  for (const key of keys.toSorted((a, b) => Number(isNamedBy(b, keyId)) - Number(isNamedBy(a, keyId)))) {
    for (const { format, envelope } of recognised.value) {
      const attempts = envelope.open(key);
      if (!attempts.ok && attempts.error.code !== 'unfit-key') return attempts;
      if (!attempts.ok) unfit = attempts;
      anyKeyFits ||= attempts.ok;
      for (const attempt of attempts.ok ? attempts.value : []) {
        const evidence = evidenceOf(attempt);
        if (best && best.evidence >= evidence) continue;
        const { plaintext, variant, rounds } = attempt;
        const certain = evidence - Math.log2(keys.length) >= CERTAIN_BITS;
        const made = { format: format.id, variant, rounds, encoding: envelope.encoding, keyId };
        best = { attempt, evidence, opened: { ...made, plaintext, keyName: key.name, certain } };
      }
    }
    if (best && isConvincing(best.attempt)) break;
  }
  if (best) return ok(best.opened);
  return unfit && !anyKeyFits ? unfit : wrongKey(first, keys);
}

/** `decrypt`, also for the formats that open asynchronously. */
export async function decryptAny(...given: Parameters<typeof decrypt>): Promise<Result<Opened>> {
  const [ciphertext, keys, formatId, formats] = given;
  const recognised = recognise(ciphertext, formatId, formats);
  const [first] = recognised.ok ? recognised.value : [];
  if (!first?.envelope.openLater) return decrypt(...given);
  const opened = await first.envelope.openLater(keys);
  return opened.ok ? ok({ ...opened.value, format: first.format.id, certain: true }) : opened;
}

/** `decrypt`, for a result that is to be shown or written into a document. */
export function decryptText(
  ciphertext: string,
  keys: readonly Key[],
  formatId?: string,
  formats = CIPHER_FORMATS,
): Result<OpenedText> {
  const opened = decrypt(ciphertext, keys, formatId, formats);
  return opened.ok ? openedAsText(opened.value) : opened;
}

export function openedAsText({ plaintext, ...details }: Opened): Result<OpenedText> {
  const format = findFormat(details.format);
  const isProven = details.keyName === undefined || (format.ok && format.value.authenticated);
  const text = plaintextAsText(plaintext, isProven);
  if (text !== undefined && (text !== '' || details.certain)) return ok({ ...details, text });
  return isProven
    ? fail('not-text', 'It holds binary data, not text. "hashlens decrypt" prints the bytes.')
    : fail(
        'wrong-key',
        `The result is not text: the key is wrong, or the ciphertext is damaged or holds binary data.${format.ok ? settingsAdvice(format.value) : ''}`,
      );
}

/** Under a MAC, a control character is the author's. Without one it is the mark of a wrong key. */
export function plaintextAsText(bytes: Uint8Array, isProven: boolean): string | undefined {
  if (!isProven) return asText(bytes);
  return bytes.includes(0) ? undefined : fromUtf8(bytes);
}
