// Follows values from a decrypted text into an edited one, where the file has no rule that says which are secret.
import type { Span } from '../../text/span.ts';
import type { Draft, Mark } from './view.ts';

export interface Slot extends Span {
  /** Several may have the same one, as the items of a list do. */
  readonly name: string;
  /** Where two have the same one, a ciphertext of one serves for the other. */
  readonly spelling: string;
}

export interface Followed<Old, New> extends Mark {
  readonly slot: New;
  /** What it was, or the secret whose place it took. */
  readonly old: Old | undefined;
  readonly isUnchanged: boolean;
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** In doubt a value is secret: one that is new or renamed, and one that may have taken a secret's place. */
export function follow<Old extends Slot & { readonly isSecret: boolean }, New extends Slot>(
  before: readonly Old[],
  after: readonly New[],
  { switched = {} }: Draft,
  canBeSecret: (slot: New) => boolean,
): Followed<Old, New>[] {
  const contentOf = ({ name, spelling }: Slot): string => `${name}\0${spelling}`;
  const unmatched = groupBy(before.toReversed(), contentOf);
  const same = after.map((slot) => unmatched.get(contentOf(slot))?.pop());
  const left = groupBy([...unmatched.values()].flat(), ({ name }) => name);
  const secrets = new Map([...left].map(([name, slots]) => [name, slots.find(({ isSecret }) => isSecret)]));
  const counts = new Map<string, number>();
  return after.map((slot, index) => {
    const { name, start, end } = slot;
    const id = `${name} ${counts.set(name, (counts.get(name) ?? 0) + 1).get(name) ?? 0}`;
    const old = same[index] ?? secrets.get(name) ?? left.get(name)?.pop();
    const canSwitch = old?.isSecret === true || canBeSecret(slot);
    const isSecret =
      canSwitch && ((Object.hasOwn(switched, id) ? switched[id] : undefined) ?? old?.isSecret ?? true);
    return { id, start, end, slot, old, isSecret, canSwitch, isUnchanged: same[index] !== undefined };
  });
}

export const marksOf = (followed: readonly Mark[]): Mark[] =>
  followed.map(({ id, start, end, isSecret, canSwitch }) => ({ id, start, end, isSecret, canSwitch }));
