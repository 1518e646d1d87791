// The one key of a file's values, and its wrapping for each recipient. Several key groups each get a share of it.
import { randomBytes } from 'node:crypto';
import { openAge, sealAge } from '../age/age.ts';
import { fromAgeArmour, stanzaTypes, toAgeArmour } from '../age/armour.ts';
import { NEEDS_PASSPHRASE, recipientId } from '../age/key-text.ts';
import { listOf, plural } from '../base/quantities.ts';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { shorten, visible } from '../text/display.ts';
import { type AgeEntry, KEY_FIELDS, type KeyGroup, membersOf, type Metadata } from './metadata.ts';
import type { Fields } from './parts/layout.ts';

const KEY_SIZE = 32;
const MOST_NAMED = 6;

export const newDataKey = (): Uint8Array => randomBytes(KEY_SIZE);

/** `notes` gets what the user could mend, such as a missing passphrase. */
async function openGroup(
  { age }: KeyGroup,
  keys: readonly Key[],
  notes: Set<string>,
): Promise<Uint8Array | undefined> {
  for (const { enc } of age) {
    const file = fromAgeArmour(enc);
    const opened = file && !stanzaTypes(file).includes('scrypt') ? await openAge(file, keys) : undefined;
    if (opened?.ok) return opened.value.plaintext;
    if (!opened || opened.error.code === 'malformed') notes.add('One of its wrapped keys is damaged.');
    else if (opened.error.message.includes(NEEDS_PASSPHRASE)) notes.add(opened.error.message);
  }
  return undefined;
}

function noKeyFor(closed: readonly KeyGroup[], missing: number, notes: ReadonlySet<string>): Failed {
  const members = closed.flatMap(membersOf).map((name) => visible(shorten(name, 120)));
  const named =
    members.length > MOST_NAMED
      ? [...members.slice(0, MOST_NAMED), plural(members.length - MOST_NAMED, 'other')]
      : members;
  const need = missing > 1 ? `It needs keys from ${missing} more groups, among` : 'It needs the key of';
  return fail(
    'no-key',
    [`None of your keys opens this SOPS file. ${need} ${listOf(named, 'or')}.`, ...notes].join(' '),
  );
}

export async function unwrapDataKey({
  metadata,
  keys,
}: {
  metadata: Metadata;
  keys: readonly Key[];
}): Promise<Result<Uint8Array>> {
  const { groups, threshold } = metadata;
  const [shares, closed, notes] = [[] as Uint8Array[], [] as KeyGroup[], new Set<string>()];
  for (const group of groups) {
    const share = shares.length < threshold ? await openGroup(group, keys, notes) : undefined;
    if (share) shares.push(Uint8Array.from(share));
    else closed.push(group);
  }
  if (shares.length < threshold) return noKeyFor(closed, threshold - shares.length, notes);
  const key =
    groups.length === 1
      ? shares[0]
      : await (await import('shamir-secret-sharing')).combine(shares).catch(() => undefined);
  return key?.length === KEY_SIZE
    ? ok(key)
    : fail('malformed', 'What its "sops" section holds is no data key.');
}

async function wrapFor(
  recipients: readonly string[],
  secret: Uint8Array,
  kept: readonly AgeEntry[] = [],
): Promise<Result<AgeEntry[]>> {
  const entries: AgeEntry[] = [];
  for (const recipient of recipients) {
    const old = kept.find((entry) => recipientId(entry.recipient) === recipientId(recipient));
    const file = old ? undefined : await sealAge(secret, { recipients: [recipient] });
    if (file?.ok === false) return file;
    entries.push(old ?? { enc: `${file ? toAgeArmour(file.value) : ''}\n`, recipient });
  }
  return ok(entries);
}

/** For a file of one group, whose data key stays: what is wrapped already keeps its bytes. */
export async function withMoreRecipients(
  { fields, groups: [group] }: Metadata,
  recipients: readonly string[],
  dataKey: Uint8Array,
): Promise<Result<Fields>> {
  const age = await wrapFor(recipients, dataKey, group?.age);
  if (!age.ok) return age;
  return ok(
    Array.isArray(fields.key_groups) && fields.key_groups.length > 0
      ? { ...fields, key_groups: [{ ...group?.fields, age: age.value }] }
      : { ...fields, age: age.value },
  );
}

/** The fields, with these recipients as their only keys. */
export async function wrappedFor(
  fields: Fields,
  groups: readonly (readonly string[])[],
  threshold: number,
  dataKey: Uint8Array,
): Promise<Result<Fields>> {
  if (groups.length === 0 || groups.some(({ length }) => length === 0))
    return fail(
      'unsafe',
      `That would leave ${groups.length > 1 ? 'a key group' : 'the file'} with no recipient.`,
    );
  if (
    groups.length > 1 &&
    !(Number.isInteger(threshold) && threshold >= 2 && threshold <= groups.length && groups.length < 256)
  )
    return fail(
      'usage',
      `With ${groups.length} key groups, "shamir_threshold" has to be from 2 to ${groups.length}.`,
    );
  const secrets =
    groups.length === 1
      ? [dataKey]
      : await (
          await import('shamir-secret-sharing')
        ).split(Uint8Array.from(dataKey), groups.length, threshold);
  const wrapped: Fields[] = [];
  for (const [index, secret] of secrets.entries()) {
    const age = await wrapFor(groups[index] ?? [], secret);
    if (!age.ok) return age;
    wrapped.push({ age: age.value });
  }
  const rest = Object.entries(fields).filter(
    ([name]) => ![...KEY_FIELDS, 'key_groups', 'shamir_threshold'].includes(name),
  );
  return ok({
    ...(groups.length === 1 ? wrapped[0] : { key_groups: wrapped, shamir_threshold: threshold }),
    ...Object.fromEntries(rest),
  });
}
