// Files with metadata and no values, through which the sops program wraps or unwraps a data key for us.
// The key travels wrapped for a courier: an age identity that exists only in memory, for that one errand.
import type { NewIdentity } from '../age/age.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { parseKey } from '../ciphers/parts/key.ts';
import { newDataKey, unwrapDataKey, wrappedFor } from './data-key.ts';
import { json } from './layouts/json.ts';
import { type Metadata, metadataOf, recordsIn } from './metadata.ts';
import { type Keying, withGroups } from './recipients.ts';
import { macOf, stampOf } from './unseal.ts';

export type Courier = NewIdentity;

/** For `sops rotate`, which the courier lets in, and which then wraps a new data key for every key of the metadata. */
export async function rotationStub({
  metadata,
  courier,
}: {
  metadata: Metadata;
  courier: Courier;
}): Promise<Result<string>> {
  const { groups, threshold } = metadata;
  const dataKey = newDataKey();
  const own = await wrappedFor(
    {},
    groups.map(() => [courier.recipient]),
    threshold,
    dataKey,
  );
  const wrapped = own.ok ? metadataOf('json', own.value) : own;
  if (!wrapped.ok) return wrapped;
  const joined = groups.map(({ fields, age }, index) => ({
    ...fields,
    age: [...(wrapped.value.groups[index]?.age ?? []), ...age],
  }));
  const stamp = stampOf(macOf([], wrapped.value), dataKey, 0n);
  return ok(
    JSON.stringify({
      sops: { ...withGroups(wrapped.value.fields, joined), ...stamp, version: metadata.fields.version },
    }),
  );
}

export function metadataInStub({ stub }: { stub: string }): Result<Metadata> {
  const fields = json.fieldsIn(stub);
  const metadata = fields.ok ? metadataOf('json', fields.value) : fields;
  return metadata.ok ? metadata : fail('malformed', 'What sops printed is no SOPS file.');
}

/** The data key that sops has wrapped for the courier, and `fields` with the stub's other keys in place of their own. */
export async function collectStub({
  stub,
  courier,
  fields,
}: {
  stub: string;
  courier: Courier;
  fields: Keying['fields'];
}): Promise<Result<Keying>> {
  const [metadata, key] = [metadataInStub({ stub }), parseKey('courier', courier.identity)];
  if (!metadata.ok) return metadata;
  const dataKey = key.ok ? await unwrapDataKey({ metadata: metadata.value, keys: [key.value] }) : key;
  if (!dataKey.ok) return dataKey;
  const groups = metadata.value.groups.map((group) => {
    const age = group.age.filter(({ recipient }) => recipient !== courier.recipient);
    return Object.fromEntries(
      Object.entries({ ...group.fields, age }).filter(([, list]) => recordsIn(list).length > 0),
    );
  });
  return ok({ fields: withGroups(fields, groups), dataKey: dataKey.value });
}
