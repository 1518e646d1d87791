import {
  isAlias,
  isCollection,
  isMap,
  isScalar,
  parseAllDocuments,
  type ParsedNode,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { lineEndingOf, type ParsedDocument } from '../literals/parsed-document.ts';
import { type Entry, onNextLine, type Room } from './outline.ts';

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;
type Resolve = (node: ParsedNode) => ParsedNode | undefined;

const spelt = (key: string): string =>
  /^(?!(?:y|n|yes|no|on|off|true|false|null)$)[a-z_][\w.-]*$/i.test(key) ? key : JSON.stringify(key);

function roomIn(text: string, node: Collection, key: string): Room | undefined {
  if (!isMap(node) && key !== String(node.items.length)) return undefined;
  const lead = isMap(node) ? `${spelt(key)}: ` : node.flow ? '' : '- ';
  const last = isMap(node) ? (node.items.at(-1)?.value ?? node.items.at(-1)?.key) : node.items.at(-1);
  if (node.flow)
    return { at: last?.range[1] ?? node.range[0] + 1, before: last ? `, ${lead}` : lead, after: '' };
  const indent = node.srcToken && 'indent' in node.srcToken ? node.srcToken.indent : 0;
  return onNextLine(text, last?.range[1] ?? node.range[1], ' '.repeat(indent) + lead, lineEndingOf(text));
}

function childrenOf(text: string, node: Collection, resolve: Resolve): (readonly [string, Entry])[] {
  if (!isMap(node)) return node.items.map((item, index) => [String(index), entryOf(text, item, resolve)]);
  const own = node.items.flatMap(({ key, value }) =>
    isScalar(key) && value ? [[key.source, entryOf(text, value, resolve)] as const] : [],
  );
  const merged = node.items
    .filter(({ key }) => isScalar(key) && key.source === '<<')
    .flatMap(({ value }) => (isCollection(value) && !isMap(value) ? value.items : (value ?? [])))
    .reverse()
    .flatMap((source) => entryOf(text, source, resolve).children?.() ?? [])
    .map(([key, entry]) => [key, { ...entry, isBorrowed: true }] as const);
  return [...merged, ...own];
}

function entryOf(text: string, node: ParsedNode, resolve: Resolve): Entry {
  const [start, end] = node.range;
  const original = resolve(node);
  if (original) return { ...entryOf(text, original, resolve), isBorrowed: true };
  if (isCollection(node)) {
    return {
      start,
      end,
      children: () => childrenOf(text, node, resolve),
      roomFor: ([key = '', deeper]) => (deeper === undefined ? roomIn(text, node, key) : undefined),
    };
  }
  const room = {
    at: start,
    before: text.charAt(start - 1) === ' ' ? '' : ' ',
    after: text.charAt(start) === '#' ? ' ' : '',
  };
  return start < end ? { start, end } : { start, end, room };
}

/** What was read line by line has names, but no tree to add to. */
const looseOutline = ({ text, literals }: ParsedDocument): Entry[] => [
  {
    start: 0,
    end: text.length,
    children: () =>
      literals.flatMap(({ name, start, end }) =>
        name === undefined ? [] : [[name, { start, end }] as const],
      ),
  },
];

export function outline(document: ParsedDocument): Entry[] {
  if (document.isLoose) return looseOutline(document);
  const { text } = document;
  const parsed = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), {
    uniqueKeys: false,
    keepSourceTokens: true,
  });
  const roots = parsed.flatMap((each) => {
    // One that stands inside what it names would never end.
    const resolve: Resolve = (node) =>
      [isAlias(node) ? (node.resolve(each) as ParsedNode | undefined) : undefined].find(
        (found) => found && found.range[1] <= node.range[0],
      );
    return each.contents && !(isScalar(each.contents) && each.contents.source === '')
      ? entryOf(text, each.contents, resolve)
      : [];
  });
  if (roots.length > 0) return roots;
  const roomFor: Entry['roomFor'] = ([key = '', deeper]) =>
    deeper === undefined ? onNextLine(text, text.length, `${spelt(key)}: `, lineEndingOf(text)) : undefined;
  return [{ start: 0, end: 0, children: () => [], roomFor }];
}
