// Who has a file's data key, and what it takes to change that.
import { recipientId } from '../age/key-text.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import { newDataKey, withMoreRecipients, wrappedFor } from './data-key.ts';
import { KEY_FIELDS, type KeyGroup, membersOf, type Metadata, metadataOf, recordsIn } from './metadata.ts';
import type { Fields } from './parts/layout.ts';

/** Metadata, and the data key that it wraps. */
export interface Keying {
  readonly fields: Fields;
  readonly dataKey: Uint8Array;
}

export interface RecipientChange {
  readonly add: readonly string[];
  readonly remove: readonly string[];
  /** The key group that gets those who are added, from 1. */
  readonly group?: number | undefined;
}

export const isPluginRecipient = (recipient: string): boolean => /^age1(?!pq1)[a-z0-9-]+1/.test(recipient);

/** Whether it has keys for which only sops itself can wrap a data key. */
export const needsSops = ({ groups }: Metadata): boolean =>
  groups.some(
    ({ age, foreign }) => foreign.length > 0 || age.some(({ recipient }) => isPluginRecipient(recipient)),
  );

export const memberId = (member: string): string =>
  member.startsWith('ssh-') ? recipientId(member) : member.trim();

export function withGroups(fields: Fields, groups: readonly Fields[]): Fields {
  const rest = Object.fromEntries(
    Object.entries(fields).filter(([name]) => ![...KEY_FIELDS, 'key_groups'].includes(name)),
  );
  return groups.length === 1 ? { ...groups[0], ...rest } : { key_groups: groups, ...rest };
}

function without(group: KeyGroup, metadata: Metadata, removed: ReadonlySet<string>): Fields {
  const isKept = (name: string, entry: Fields): boolean => {
    const alone = metadataOf(metadata.syntax, { [name]: [entry] });
    return !(
      alone.ok && alone.value.groups.flatMap(membersOf).some((member) => removed.has(memberId(member)))
    );
  };
  const lists = Object.entries(group.fields).map(
    ([name, list]) => [name, recordsIn(list).filter((entry) => isKept(name, entry))] as const,
  );
  return Object.fromEntries(lists.filter(([, list]) => list.length > 0));
}

/** The metadata with the change made to its lists. Those who are new have no wrapped key yet. */
export function changedMetadata(
  metadata: Metadata,
  { add, remove, group }: RecipientChange,
): Result<Metadata> {
  const { groups } = metadata;
  const members = groups.map((each) => new Set(membersOf(each).map(memberId)));
  const absent = remove.find((member) => !members.some((ids) => ids.has(memberId(member))));
  if (absent !== undefined)
    return fail('not-found', `${quote(absent, 30)} is not among the file's recipients.`);
  const target = (group ?? (groups.length === 1 ? 1 : 0)) - 1;
  if (add.length > 0 && !groups[target])
    return fail('usage', `Name the key group to add to, from 1 to ${groups.length}.`);
  const present = add.find((member) => members[target]?.has(memberId(member)));
  if (present !== undefined) return fail('usage', `${quote(present, 30)} is a recipient already.`);

  const changed = groups.map((each, index) => {
    const fields = without(each, metadata, new Set(remove.map(memberId)));
    const added = index === target ? [...new Set(add)].map((recipient) => ({ recipient, enc: '' })) : [];
    return added.length > 0 ? { ...fields, age: [...recordsIn(fields.age), ...added] } : fields;
  });
  return changed.some((fields) => Object.keys(fields).length === 0)
    ? fail('unsafe', `That would leave ${groups.length > 1 ? 'a key group' : 'the file'} with no recipient.`)
    : metadataOf(metadata.syntax, withGroups(metadata.fields, changed));
}

const recipientsOf = ({ age }: KeyGroup): string[] => age.map(({ recipient }) => recipient);

/** A new data key, for age recipients alone. */
export async function rotated({ fields, groups, threshold }: Metadata): Promise<Result<Keying>> {
  const dataKey = newDataKey();
  const wrapped = await wrappedFor(fields, groups.map(recipientsOf), threshold, dataKey);
  return wrapped.ok ? ok({ fields: wrapped.value, dataKey }) : wrapped;
}

/** The same data key, for more recipients of its one group. */
export async function widened({
  metadata,
  dataKey,
  add,
}: {
  metadata: Metadata;
  dataKey: Uint8Array;
  add: readonly string[];
}): Promise<Result<Keying>> {
  const fields = await withMoreRecipients(
    metadata,
    [...metadata.groups.flatMap(recipientsOf), ...new Set(add)],
    dataKey,
  );
  return fields.ok ? ok({ fields: fields.value, dataKey }) : fields;
}
