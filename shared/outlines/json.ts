import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { checkTreeSize } from '../base/limits.ts';
import { ok, type Result } from '../base/result.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import { syntaxError } from '../literals/parts/literal.ts';
import type { Entry, Room } from './outline.ts';

const keyOf = (child: Node, index: number): string =>
  child.type === 'property' ? String(child.children?.[0]?.value) : String(index);

/** The new member is set off as the last one is. */
function roomIn(text: string, { type, offset, children = [] }: Node, key: string): Room | undefined {
  if (type === 'array' && key !== String(children.length)) return undefined;
  const lead = type === 'object' ? `${JSON.stringify(key)}: ` : '';
  const last = children.at(-1);
  if (!last) return { at: offset + 1, before: lead, after: '' };
  const gap =
    /(?:\r?\n)?[ \t]*$/.exec(text.slice(Math.max(offset, last.offset - 500), last.offset))?.[0] ?? '';
  return { at: last.offset + last.length, before: `,${gap || ' '}${lead}`, after: '' };
}

function entryOf(text: string, node: Node): Entry {
  const span = { start: node.offset, end: node.offset + node.length };
  const { children } = node;
  const isTaggedString =
    children?.length === 1 && children.some((child) => /^__ansible_(?:vault|unsafe)$/.test(keyOf(child, 0)));
  if (!children || isTaggedString) return span;
  return {
    ...span,
    children: () =>
      children.map((child, index) => [
        keyOf(child, index),
        entryOf(text, (child.type === 'property' ? child.children?.[1] : undefined) ?? child),
      ]),
    roomFor: ([key = '', deeper]) => (deeper === undefined ? roomIn(text, node, key) : undefined),
  };
}

export function outline({ text }: ParsedDocument): Result<Entry[]> {
  const fits = checkTreeSize(text);
  if (!fits.ok) return fits;
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  return root && errors.length === 0
    ? ok([entryOf(text, root)])
    : syntaxError('JSON', text, errors[0]?.offset ?? 0);
}
