// Opens every value of a file, and checks the MAC over them.
import { createHash } from 'node:crypto';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import { lineNumberAt } from '../text/span.ts';
import { type Metadata, textIn } from './metadata.ts';
import type { Fields, Layout, Leaf, Tree } from './parts/layout.ts';
import { bytesOf, floatScalar, type Scalar, stringScalar, timeScalar } from './parts/scalar.ts';
import { bindingOf, openToken, sealToken, TOKEN_MARK } from './parts/token.ts';
import { selectorOf } from './rule.ts';
import { layoutOf } from './syntax.ts';

export interface Entry {
  readonly leaf: Leaf;
  readonly plain: Scalar | undefined;
  /** Whether the file's rule wants it encrypted. */
  readonly isSelected: boolean;
  /** Set where it is. */
  readonly token?: string | undefined;
}

/** `additions` is a MAC that would be right but for values that were added in the clear. */
export type MacState = 'right' | 'additions' | 'stale';

export interface Unsealed {
  readonly text: string;
  readonly metadata: Metadata;
  readonly dataKey: Uint8Array;
  readonly layout: Layout;
  readonly tree: Tree;
  readonly entries: readonly Entry[];
  readonly mac: MacState;
}

export const isValue = ({ plain }: Pick<Entry, 'plain'>): boolean =>
  plain !== undefined && plain.type !== 'comment';

/** A value that should be encrypted and is not. */
export const isExposed = (entry: Entry): boolean =>
  entry.isSelected && !entry.token && isValue(entry) && entry.plain?.text !== '';

export const labelOf = ({ address }: Leaf): string => quote(address.join('.'), 200);

/** Up to 3.13.1, sops hashes a clear number of JSON as a float, however long it is. */
const hashed = ({ plain, isSelected }: Entry, isJson: boolean): Buffer =>
  bytesOf(
    plain && isJson && !isSelected && plain.type === 'int'
      ? floatScalar(Number(plain.text))
      : (plain ?? stringScalar('')),
  );

export function macOf(entries: readonly Entry[], { fields, syntax }: Metadata): string {
  const isPartial = fields.mac_only_encrypted === true;
  const hash = createHash('sha512');
  if (isPartial) hash.update(createHash('sha256').update('sops').digest());
  for (const entry of entries)
    if (isValue(entry) && (entry.isSelected || !isPartial)) hash.update(hashed(entry, syntax === 'json'));
  return hash.digest('hex').toUpperCase();
}

/** The MAC is bound to the time of the save. `timestamp` is in Unix seconds. */
export function stampOf(
  mac: string,
  dataKey: Uint8Array,
  timestamp: bigint,
): { lastmodified: string; mac: string } {
  const lastmodified = new Date(1000 * Number(timestamp)).toISOString().replace(/\.\d+/, '');
  return { lastmodified, mac: sealToken(stringScalar(mac), dataKey, lastmodified) };
}

function storedMac(fields: Fields, dataKey: Uint8Array): string | undefined {
  const time = timeScalar(textIn(fields, 'lastmodified'))?.text.replace(/\.\d+/, '');
  return time && openToken(textIn(fields, 'mac'), dataKey, time)?.text;
}

/** Releases of sops differ on which map a comment is in, so every likely one is tried. */
function openComment(
  token: string,
  dataKey: Uint8Array,
  near: readonly (Leaf | undefined)[],
): Scalar | undefined {
  const paths = near.flatMap((leaf) =>
    leaf ? [leaf.path, ...leaf.path.map((_, length) => leaf.path.slice(0, length))] : [],
  );
  for (const binding of new Set(paths.map(bindingOf))) {
    const plain = openToken(token, dataKey, binding);
    if (plain) return plain;
  }
  return undefined;
}

const HAS_BOM = fail(
  'unsupported',
  'It was encrypted with a BOM, which sops took for a part of the first name. Take that out with "sops edit".',
);

const notOpened = (text: string, leaf: Leaf): Failed =>
  fail(
    'mismatch',
    `Line ${lineNumberAt(text, leaf.start)}: The value of ${labelOf(leaf)} does not decrypt. It is damaged, or was moved or renamed: sops binds each value to its keys. Undo that, and make the change in Open Decrypted.`,
  );

export async function readTree(
  text: string,
  metadata: Metadata,
): Promise<Result<{ layout: Layout; tree: Tree; entries: Entry[] }>> {
  const [layout, { isMarker, selects }] = await Promise.all([
    layoutOf(metadata.syntax),
    selectorOf(metadata.rule),
  ]);
  const tree = layout.parse(text, isMarker);
  if (!tree.ok) return tree;
  const entries = tree.value.leaves.map((leaf): Entry => {
    const isSelected = selects(leaf);
    const isToken = leaf.value?.text.startsWith(TOKEN_MARK) && (isSelected || leaf.value.type === 'comment');
    return { leaf, plain: leaf.value, isSelected, token: isToken ? leaf.value?.text : undefined };
  });
  return ok({ layout, tree: tree.value, entries });
}

/** `open` may know a value's token already. */
export async function unseal(
  text: string,
  metadata: Metadata,
  dataKey: Uint8Array,
  open = openToken,
): Promise<Result<Unsealed>> {
  const read = await readTree(text, metadata);
  if (!read.ok) return read;
  const { layout, tree } = read.value;
  if (!tree.documents[0]?.metadata.length)
    return fail('malformed', 'Its first document has no "sops" section.');
  const entries: Entry[] = [];
  let lastValue: Leaf | undefined;
  for (const [index, entry] of read.value.entries.entries()) {
    const { leaf, token } = entry;
    if (leaf.value?.type === 'comment') {
      // As in sops, one that does not open is only text.
      const plain = token && openComment(token, dataKey, [leaf, lastValue, tree.leaves[index + 1]]);
      if (plain && plain.type !== 'comment') return notOpened(text, leaf);
      entries.push(plain ? { ...entry, plain } : { ...entry, token: undefined });
      continue;
    }
    const plain = token === undefined ? leaf.value : open(token, dataKey, bindingOf(leaf.path));
    if (token !== undefined && !plain && openToken(token, dataKey, `\ufeff${bindingOf(leaf.path)}`))
      return HAS_BOM;
    if (token !== undefined && (!plain || (plain.type === 'comment' && leaf.dash === undefined)))
      return notOpened(text, leaf);
    entries.push({ leaf, plain, isSelected: entry.isSelected, token });
    lastValue = leaf;
  }
  const [stored, unexposed] = [
    storedMac(metadata.fields, dataKey),
    entries.filter((entry) => !isExposed(entry)),
  ];
  const mac =
    stored !== macOf(unexposed, metadata)
      ? 'stale'
      : unexposed.length < entries.length
        ? 'additions'
        : 'right';
  return ok({ text, metadata, dataKey, layout, tree, entries, mac });
}

export const STALE_MAC =
  'The MAC does not match: the file was changed without its key, by hand or by a merge.';

/** What sops itself would refuse the file for. */
export function checkMac({ mac, entries, text }: Unsealed): Result<void> {
  if (mac === 'right') return ok(undefined);
  const exposed = mac === 'additions' ? entries.find(isExposed)?.leaf : undefined;
  const cause = exposed
    ? `Line ${lineNumberAt(text, exposed.start)}: The value of ${labelOf(exposed)} is not encrypted, so sops refuses the file.`
    : STALE_MAC;
  return fail('mismatch', `${cause} If you trust the change, Update MAC ("hashlens update-mac") accepts it.`);
}
