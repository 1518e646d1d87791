// Changes one encrypted value where it stands. One token for another cannot change the file's shape, so nothing is parsed again.
import { applyReplacements, byStart, type Replacement, slice, type Span } from '../text/span.ts';
import { textIn } from './metadata.ts';
import type { Leaf } from './parts/layout.ts';
import { type Scalar, scalarId } from './parts/scalar.ts';
import { bindingOf, sealToken } from './parts/token.ts';
import { macOf, stampOf, type Unsealed } from './unseal.ts';

/** `undefined` unless the span spells the old text exactly once, with no escape or fold. */
function swapIn(text: string, span: Span, old: string, fresh: string): Replacement | undefined {
  const source = slice(text, span);
  const at = source.indexOf(old);
  return at !== -1 && at === source.lastIndexOf(old)
    ? { start: span.start + at, end: span.start + at + old.length, text: fresh }
    : undefined;
}

/** The file's new text, or `undefined` where it has to be sealed as a whole. */
export function swapToken(file: Unsealed, leaf: Leaf, plain: Scalar, timestamp: bigint): string | undefined {
  const { text, metadata, dataKey, tree, entries } = file;
  const old = entries.find((entry) => entry.leaf === leaf);
  const [span, another] = tree.documents.flatMap((document) => document.metadata);
  const isPlainCase = !another && plain.text !== '' && !tree.leaves.some(({ isBorrowed }) => isBorrowed);
  if (!old?.token || !span || !isPlainCase || scalarId(old.plain) === scalarId(plain)) return undefined;
  const changed = entries.map((entry) => (entry === old ? { ...old, plain } : entry));
  const stamp = stampOf(macOf(changed, metadata), dataKey, timestamp);
  const swaps = [
    swapIn(text, leaf, old.token.trimEnd(), sealToken(plain, dataKey, bindingOf(leaf.path))),
    ...Object.entries(stamp).map(([name, value]) => swapIn(text, span, textIn(metadata.fields, name), value)),
  ];
  return swaps.every((swap) => swap !== undefined) ? applyReplacements(text, swaps.sort(byStart)) : undefined;
}
