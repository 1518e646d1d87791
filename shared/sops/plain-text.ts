// The decrypted text of a file, with all that is needed to put back the bytes of whatever is not edited.
import { fail, ok, type Result } from '../base/result.ts';
import { lineEndingOf } from '../literals/parsed-document.ts';
import { applyReplacements, byStart, type Replacement, slice, type Span } from '../text/span.ts';
import type { Metadata } from './metadata.ts';
import type { Leaf, Tree } from './parts/layout.ts';
import { type Scalar, scalarId } from './parts/scalar.ts';
import { bindingOf } from './parts/token.ts';
import { selectorOf } from './rule.ts';
import { type Entry, isValue, type Unsealed } from './unseal.ts';

/** A leaf of the decrypted text, with what the file has for it. */
export interface Original {
  readonly leaf: Leaf;
  /** Its true value. A flat syntax cannot spell every string. */
  readonly plain: Scalar | undefined;
  readonly token: string | undefined;
  /** Whether the file's rule wants it encrypted. */
  readonly isSelected: boolean;
  /** The token as the file spells it. */
  readonly source: string | undefined;
}

/** A document's metadata, and the decrypted text of that document to each side of it. */
export interface Cut {
  readonly block: string;
  readonly before: string;
  readonly after: string;
}

export interface PlainText {
  readonly text: string;
  readonly metadata: Metadata;
  readonly dataKey: Uint8Array;
  readonly tree: Tree;
  readonly originals: readonly Original[];
  readonly cuts: readonly (Cut | undefined)[];
}

/** Replaces a leaf, with any parts of it that stand apart. */
export const replacing = (leaf: Leaf, text: string, start = leaf.start): Replacement[] => [
  { start, end: leaf.end, text: leaf.padding?.join(text) ?? text },
  ...(leaf.leftovers ?? []).map((span) => ({ ...span, text: '' })),
];

/** Leaves that have the same one can have the same token. */
export const contentOf = ({ path, value }: Leaf): string => `${JSON.stringify(path)} ${scalarId(value)}`;

/** A name for each value that stays the same while others are edited. */
export function idsOf(leaves: readonly Pick<Leaf, 'document' | 'address' | 'value'>[]): string[] {
  const counts = new Map<string, number>();
  return leaves.map(({ document, address, value }) => {
    const id = JSON.stringify([document, ...address]) + (value?.type === 'comment' ? '#' : '');
    return id + String(counts.set(id, (counts.get(id) ?? 0) + 1).get(id));
  });
}

const spanOf = ({ leaf, plain }: Entry): Span => ({
  start: (plain?.type === 'comment' ? leaf.dash : undefined) ?? leaf.start,
  end: leaf.end,
});

function cutsOf({ text, tree }: Unsealed, replacements: readonly Replacement[]): (Cut | undefined)[] {
  let next = 0;
  const decrypted = (start: number, end: number): string => {
    const from = next;
    while ((replacements[next]?.end ?? Infinity) <= end) next++;
    const own = replacements
      .slice(from, next)
      .map((each) => ({ start: each.start - start, end: each.end - start, text: each.text }));
    return applyReplacements(text.slice(start, end), own);
  };
  return tree.documents.map(({ start, end, metadata }) => {
    const at = metadata[0]?.start ?? end;
    const [before, after] = [decrypted(start, at), decrypted(at, end)];
    return metadata.length > 0
      ? { block: metadata.map((span) => slice(text, span)).join(''), before, after }
      : undefined;
  });
}

function replacementsFor({ text, layout, tree, entries }: Unsealed): Replacement[] {
  const eol = lineEndingOf(text);
  return [
    ...entries.flatMap((entry) => {
      const { leaf, plain, token } = entry;
      return token && plain && !leaf.isBorrowed
        ? replacing(leaf, layout.spell(plain, leaf.setting, eol), spanOf(entry).start)
        : [];
    }),
    ...tree.documents.flatMap(({ metadata }) => metadata.map((span) => ({ ...span, text: '' }))),
  ].sort(byStart);
}

/** sops writes a list's comments as items. A list with no other item needs brackets, or it would be null. */
function emptyListMarks(entries: readonly Entry[]): Replacement[] {
  const idOf = ({ document, address }: Leaf, length = address.length): string =>
    JSON.stringify([document, ...address.slice(0, length)]);
  const dashes = new Map<string, number>();
  for (const { leaf, plain, token } of entries) {
    const isFirst = token && plain?.type === 'comment' && Number(leaf.address.at(-1)) === 0;
    if (isFirst && leaf.dash !== undefined && !leaf.isBorrowed && !dashes.has(idOf(leaf)))
      dashes.set(idOf(leaf), leaf.dash);
  }
  for (const { leaf, plain } of dashes.size > 0 ? entries : [])
    if (plain?.type !== 'comment') leaf.address.forEach((_, index) => dashes.delete(idOf(leaf, index + 1)));
  return [...dashes.values()].map((dash) => ({ start: dash, end: dash, text: '  [] ' }));
}

/** Every byte but those of the tokens and the metadata stays. */
export const decryptedText = (file: Unsealed): string =>
  applyReplacements(file.text, [...emptyListMarks(file.entries), ...replacementsFor(file)].sort(byStart));

const CANNOT_SHOW = fail(
  'unsupported',
  'This file cannot be written out decrypted without changing its shape. Peek Secret and "hashlens get" read its values.',
);

export async function plainTextOf(file: Unsealed): Promise<Result<PlainText>> {
  const { layout, metadata, dataKey } = file;
  const replacements = replacementsFor(file);
  const text = applyReplacements(file.text, replacements);
  const { isMarker, selects } = await selectorOf(metadata.rule);
  const tree = layout.parse(text, isMarker);
  if (!tree.ok) return CANNOT_SHOW;
  const entries = file.entries
    .filter(({ plain, leaf }) => plain && !leaf.isBorrowed)
    .sort((a, b) => byStart(a.leaf, b.leaf));
  const leaves = tree.value.leaves.filter(({ value, isBorrowed }) => value && !isBorrowed).sort(byStart);
  const originals: Original[] = [];
  for (const [index, leaf] of leaves.entries()) {
    const entry = entries[index];
    if (!entry || (entry.plain?.type === 'comment') !== (leaf.value?.type === 'comment')) return CANNOT_SHOW;
    if (isValue(entry) && bindingOf(entry.leaf.path) !== bindingOf(leaf.path)) return CANNOT_SHOW;
    const isWhole = entry.token !== undefined && !entry.leaf.leftovers?.length;
    originals.push({
      leaf,
      plain: entry.plain,
      token: entry.token,
      isSelected: selects(leaf),
      source: isWhole ? slice(file.text, spanOf(entry)) : undefined,
    });
  }
  if (entries.length !== leaves.length) return CANNOT_SHOW;
  return ok({ text, metadata, dataKey, tree: tree.value, originals, cuts: cutsOf(file, replacements) });
}
