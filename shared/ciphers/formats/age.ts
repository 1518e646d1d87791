// An armoured age file, as a value or as a whole document.
import { AGE_BEGIN, AGE_END, fromAgeArmour, stanzaTypes, toAgeArmour } from '../../age/armour.ts';
import type { Audience } from '../../age/age.ts';
import { isIdentity, looksLikeRecipient, recipientsIn, textOfKey } from '../../age/key-text.ts';
import { plural } from '../../base/quantities.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { quote } from '../../text/display.ts';
import type { CipherFormat, Envelope, SealOptions } from '../parts/format.ts';
import type { Key } from '../parts/key.ts';

export const RECIPIENTS_FILE = '.age-recipients';

/** Whom new ciphertexts in a document are for. */
export interface KnownRecipients {
  readonly list: readonly string[];
  /** Set where the user has just named them, and unset where they were found in a file. */
  readonly isNamed?: boolean;
}

const NEEDS_AWAITING = fail(
  'unsupported',
  'age works in the editor and on the command line. In code, use the package age-encryption.',
);

function parse(text: string): Result<Envelope> | undefined {
  if (!text.startsWith(AGE_BEGIN)) return undefined;
  const file = fromAgeArmour(text);
  if (!file) return fail('malformed', 'The age ciphertext is damaged: its armour holds no age file.');
  const types = stanzaTypes(file);
  const readers = types[0] === 'scrypt' ? 'passphrase' : types.length;
  return ok({
    description: readers === 'passphrase' ? 'For a passphrase' : `For ${plural(readers, 'recipient')}`,
    derivesKey: true,
    open: () => NEEDS_AWAITING,
    async openLater(keys) {
      const opened = await (await import('../../age/age.ts')).openAge(file, keys);
      return opened.ok ? ok({ ...opened.value, readers }) : opened;
    },
  });
}

/** A ciphertext does not say who its recipients are, so writing it again could lock one out or let one in. */
async function audienceFor(
  key: Key,
  { like }: SealOptions,
  known: KnownRecipients | undefined,
): Promise<Result<Audience>> {
  if (known?.isNamed) return ok({ recipients: known.list });
  if (like?.reader && (like.readers === 1 || like.readers === 'passphrase')) return ok(like.reader);
  if (like?.reader && like.readers !== known?.list.length) {
    const advice = known
      ? `${RECIPIENTS_FILE} lists ${known.list.length}. Bring it up to date`
      : `List them in a file ${RECIPIENTS_FILE} in this folder or above`;
    return fail(
      'unsafe',
      `This is encrypted to ${like.readers ?? 0} recipients, and age does not record who they are. ${advice}, or name them with --recipient.`,
    );
  }
  const text = textOfKey(key);
  const listed = recipientsIn(text);
  if (listed.length > 0 && listed.every(looksLikeRecipient)) return ok({ recipients: listed });
  if (known) return ok({ recipients: known.list });
  if (!isIdentity(text))
    return key.kind === 'passphrase'
      ? ok({ passphrase: text })
      : fail(
          'unfit-key',
          `age takes an identity, recipients or a passphrase, and ${quote(key.name)} is a key of random bytes.`,
        );
  const own = await (await import('../../age/age.ts')).ownRecipients([key]);
  return own.ok ? ok({ recipients: own.value.map(({ recipient }) => recipient) }) : own;
}

export const ageFor = (known: KnownRecipients | undefined): CipherFormat => ({
  id: 'age',
  name: 'age',
  summary: 'For public keys, or a passphrase',
  authenticated: true,
  pattern: new RegExp(String.raw`${AGE_BEGIN}[A-Za-z0-9+/=\s\\]+${AGE_END}`, 'g'),
  parse,
  seal: () => NEEDS_AWAITING,
  async sealLater(plaintext, key, options) {
    const audience = await audienceFor(key, options, known);
    const file = audience.ok
      ? await (await import('../../age/age.ts')).sealAge(plaintext, audience.value)
      : audience;
    return file.ok ? ok(toAgeArmour(file.value)) : file;
  },
});

export const age = ageFor(undefined);
