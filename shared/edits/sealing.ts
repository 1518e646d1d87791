// Settles the format, key and options that a value is encrypted with.
import { listOf } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { CIPHER_FORMATS, DEFAULT_FORMAT, findFormat, labelOf } from '../ciphers/formats.ts';
import type { CipherFormat, Readership, SealOptions, Tuning } from '../ciphers/parts/format.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { quote } from '../text/display.ts';
import type { Question } from './edit.ts';

/** How a value is encrypted. */
export interface Sealing extends SealOptions {
  readonly format: CipherFormat;
  readonly key: Key;
}

/** What the user asked for. The rest follows the file, or else the defaults. */
export interface SealingChoice {
  /** The default first. */
  readonly keys: readonly Key[];
  readonly keyName?: string | undefined;
  readonly format?: string | undefined;
  readonly variant?: string | undefined;
  readonly encoding?: string | undefined;
  readonly vaultId?: string | undefined;
  readonly timestamp: bigint;
  readonly precedent?: Precedent | undefined;
}

/** How a ciphertext that is already there was made. */
export interface Precedent extends Tuning, Readership {
  readonly format: string;
  readonly keyName: string | undefined;
  readonly keyId?: string | undefined;
}

export function sealingFor(choice: SealingChoice, formats = CIPHER_FORMATS): Result<Sealing> {
  const { precedent } = choice;
  const found = findFormat(choice.format ?? precedent?.format ?? DEFAULT_FORMAT.id, formats);
  if (!found.ok) return found;
  const format = found.value;
  const keyName = choice.keyName ?? precedent?.keyName;
  const key = choice.keys.find(({ name }) => name === keyName) ?? choice.keys[0];
  if (!key) return fail('no-key', 'There is no key to encrypt with.');

  const same = precedent?.format === format.id ? precedent : undefined;
  const isSameKey = same?.keyName === key.name;
  const ofKey: Tuning = {
    variant: key.variant && format.variants?.canonical(key.variant),
    rounds: key.rounds,
  };
  const [first, second] = isSameKey ? [same, ofKey] : [ofKey, same];
  const like = {
    variant: first.variant ?? second?.variant,
    rounds: first.rounds ?? second?.rounds,
    encoding: same?.encoding,
  };
  const tuning = format.obey?.(like) ?? ok(like);
  if (!tuning.ok) return tuning;
  return ok({
    format,
    key: { ...key, rounds: tuning.value.rounds },
    timestamp: choice.timestamp,
    like: isSameKey ? same : undefined,
    variant: choice.variant ?? tuning.value.variant,
    encoding: choice.encoding ?? tuning.value.encoding,
    // A vault id names a password, so it goes only with that password.
    vaultId: choice.vaultId ?? (isSameKey ? same.keyId : key.kind === 'passphrase' ? key.id : undefined),
  });
}

export function describeSealings(values: readonly { sealing: Sealing }[]): string {
  const ways = values.map(
    ({ sealing: { format, key } }) =>
      `as ${labelOf(format)}${format.sealLater ? '' : ` with the key ${quote(key.name)}`}`,
  );
  return listOf([...new Set(ways)], 'and');
}

export const askAboutKey = (keyName: string, action: string): Question => ({
  text: `The key ${quote(keyName)} does not open the ciphertexts beside this value, so whatever reads them may not be able to read it.`,
  action,
});
