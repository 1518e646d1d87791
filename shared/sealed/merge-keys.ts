// Whose keys a merged SOPS file gets.
import { fail, ok, type Result } from '../base/result.ts';
import { sameBytes } from '../digests/hashing.ts';
import { membersOf, type Metadata, metadataOf } from '../sops/metadata.ts';
import type { PlainText } from '../sops/plain-text.ts';
import { type Keying, memberId, needsSops, rotated, withGroups } from '../sops/recipients.ts';
import { withRule } from '../sops/rule.ts';
import type { Three } from './merge-values.ts';

type Side = Pick<PlainText, 'metadata' | 'dataKey'>;

const idsByGroup = ({ groups }: Metadata): Set<string>[] =>
  groups.map((group) => new Set(membersOf(group).map(memberId)));
const shapeOf = (groups: readonly Set<string>[], threshold: number): string =>
  JSON.stringify([threshold, ...groups.map((ids) => [...ids].sort())]);
const shapeOfSide = ({ metadata }: Side): string => shapeOf(idsByGroup(metadata), metadata.threshold);

/** `undefined` where both sides changed it, in different ways. */
function changedOne<T>(sides: Three<T>, idOf: (side: T) => string): T | undefined {
  const [base, ours, theirs] = sides.map(idOf);
  return theirs === base || theirs === ours ? sides[1] : ours === base ? sides[2] : undefined;
}

/** Who is on both sides, or was added on one. */
function mergedMetadata(sides: Three<Side>): Result<Metadata> {
  const one = changedOne(sides, shapeOfSide);
  if (one) return ok(one.metadata);
  const [base, ours, theirs] = sides.map(({ metadata }) => metadata) as [Metadata, Metadata, Metadata];
  if (
    sides.some(
      ({ metadata }) =>
        needsSops(metadata) ||
        metadata.groups.length !== base.groups.length ||
        metadata.threshold !== base.threshold,
    )
  )
    return fail('unsafe', 'Both sides changed its keys in ways that cannot be joined.');
  const [old, own, other] = [base, ours, theirs].map(idsByGroup);
  const groups = ours.groups.map((group, index) => {
    const isKept = (id: string): boolean =>
      !old?.[index]?.has(id) || (own?.[index]?.has(id) === true && other?.[index]?.has(id) === true);
    const entries = new Map(
      [...group.age, ...(theirs.groups[index]?.age ?? [])].map((entry) => [memberId(entry.recipient), entry]),
    );
    return { age: [...entries].flatMap(([id, entry]) => (isKept(id) ? entry : [])) };
  });
  return metadataOf(ours.syntax, withGroups(ours.fields, groups));
}

/** A data key that somebody has who is no longer a recipient is not used again. `carrier` is the side whose tokens stay. */
export async function mergedKeying(sides: Three<Side>): Promise<Result<Keying & { carrier: 1 | 2 }>> {
  const [metadata, ruling] = [
    mergedMetadata(sides),
    changedOne(sides, ({ metadata: { rule, fields } }) => JSON.stringify([rule, fields.mac_only_encrypted])),
  ];
  if (!metadata.ok) return metadata;
  if (!ruling) return fail('unsafe', 'Both sides changed the rule that says which values are encrypted.');
  const members = idsByGroup(metadata.value);
  const hasOthers = (side: Side): boolean =>
    idsByGroup(side.metadata).some((ids, index) => [...ids].some((id) => !members[index]?.has(id)));
  const isSafe = (side: Side): boolean =>
    shapeOfSide(side) === shapeOf(members, metadata.value.threshold) &&
    !sides.some((other) => hasOthers(other) && sameBytes(other.dataKey, side.dataKey));
  // A side that has rotated the key had a reason to.
  const order: readonly (1 | 2)[] =
    sameBytes(sides[0].dataKey, sides[1].dataKey) && !sameBytes(sides[0].dataKey, sides[2].dataKey)
      ? [2, 1]
      : [1, 2];
  const carrier = order.find(
    (index) =>
      isSafe(sides[index]) &&
      (index === order[0] ||
        sameBytes(sides[1].dataKey, sides[2].dataKey) ||
        !sameBytes(sides[0].dataKey, sides[index].dataKey)),
  );
  if (!carrier && needsSops(metadata.value))
    return fail(
      'unsafe',
      'It needs a new data key, which only sops can make for its keys. Run "sops rotate" on the side that changed the recipients, and merge again.',
    );
  const keying = carrier
    ? ok({ fields: sides[carrier].metadata.fields, dataKey: sides[carrier].dataKey })
    : await rotated(metadata.value);
  if (!keying.ok) return keying;
  const {
    rule,
    fields: { mac_only_encrypted: isPartial },
  } = ruling.metadata;
  const { fields } = keying.value;
  const isSame =
    carrier &&
    JSON.stringify(sides[carrier].metadata.rule) === JSON.stringify(rule) &&
    fields.mac_only_encrypted === isPartial;
  return ok({
    ...keying.value,
    carrier: carrier ?? 1,
    fields: isSame ? fields : { ...withRule(fields, rule), mac_only_encrypted: isPartial },
  });
}
