// JSON, walked as a syntax tree: an object would reorder keys that look like numbers, and the MAC depends on their order.
import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { checkTreeSize, LIMITS, tooDeep } from '../../base/limits.ts';
import { ok, type Result } from '../../base/result.ts';
import { lineEndingOf } from '../../literals/parsed-document.ts';
import { syntaxError } from '../../literals/parts/literal.ts';
import { isRecord } from '../../text/json-object.ts';
import { slice, type Span } from '../../text/span.ts';
import {
  atIndex,
  faultAt,
  type Layout,
  type Leaf,
  leafAt,
  METADATA_KEY,
  type Position,
  ROOT,
  type Tree,
  underKey,
} from '../parts/layout.ts';
import { boolScalar, floatScalar, intScalar, type Scalar, stringScalar } from '../parts/scalar.ts';

const endOf = ({ offset, length }: Node): number => offset + length;
const keyOf = (property: Node): string => String(property.children?.[0]?.value);

/** sops makes a float of every number, and so rounds a long one. It reads an int too, which keeps every digit. */
function numberScalar(source: string): Scalar {
  const float = floatScalar(Number(source));
  return (
    (/^-?\d{16,19}$/.test(source) && float.text !== source ? intScalar(BigInt(source)) : undefined) ?? float
  );
}

function scalarOf(text: string, node: Node): Scalar | undefined {
  if (node.type === 'string') return stringScalar(String(node.value).toWellFormed());
  if (node.type === 'boolean') return boolScalar(node.value === true);
  return node.type === 'number' ? numberScalar(text.slice(node.offset, endOf(node))) : undefined;
}

function collect(text: string, node: Node, position: Position, leaves: Leaf[]): void {
  if (position.address.length > LIMITS.nesting) throw new RangeError('Too deep.');
  if (!node.children?.length)
    leaves.push(
      leafAt(position, { start: node.offset, end: endOf(node), setting: '', value: scalarOf(text, node) }),
    );
  node.children?.forEach((child, index) => {
    if (child.type !== 'property') collect(text, child, atIndex(position, index), leaves);
    else if (position !== ROOT || keyOf(child) !== METADATA_KEY)
      collect(text, child.children?.[1] ?? child, underKey(position, keyOf(child)), leaves);
  });
}

/** With one of the commas beside it. */
function metadataIn({ children = [] }: Node): Span[] {
  return children.flatMap((member, index) => {
    if (keyOf(member) !== METADATA_KEY) return [];
    const [before, after] = [children[index - 1], children[index + 1]];
    return before
      ? { start: endOf(before), end: endOf(member) }
      : { start: member.offset, end: after?.offset ?? endOf(member) };
  });
}

function read(text: string): Result<Tree> {
  const [errors, leaves]: [ParseError[], Leaf[]] = [[], []];
  const root = parseTree(text, errors, { disallowComments: true });
  if (!root || errors.length > 0) return syntaxError('JSON', text, errors[0]?.offset ?? 0);
  if (root.type !== 'object') return faultAt(text, root.offset, 'sops needs an object at the top.');
  if (root.children?.length) collect(text, root, ROOT, leaves);
  const rounded = leaves.find(
    (leaf) =>
      leaf.value?.type === 'float' &&
      /^-?\d{19,}$/.test(slice(text, leaf)) &&
      leaf.value.text !== slice(text, leaf),
  );
  if (rounded) return faultAt(text, rounded.start, 'sops would round this number. Put it in quotes.');
  return ok({ leaves, documents: [{ start: 0, end: text.length, metadata: metadataIn(root) }] });
}

function parse(text: string): Result<Tree> {
  try {
    const fits = checkTreeSize(text.replace(/"ENC\[[^"]*"/g, '0'));
    return fits.ok ? read(text) : fits;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return tooDeep(LIMITS.nesting);
  }
}

export const json: Layout = {
  name: 'JSON',
  languageId: 'json',
  parse,
  fieldsIn(text) {
    try {
      const root: unknown = JSON.parse(text);
      return ok(isRecord(root) ? root[METADATA_KEY] : undefined);
    } catch {
      const tree = parse(text);
      return tree.ok ? syntaxError('JSON', text, 0) : tree;
    }
  },
  writeFields(text, _document, fields) {
    const at = text.slice(0, text.lastIndexOf('}')).trimEnd().length;
    const indent = /^\s*\{\s*?\n([ \t]+)"/.exec(text)?.[1] ?? (text.trim().includes('\n') ? '\t' : '');
    const member = JSON.stringify({ [METADATA_KEY]: fields }, null, indent)
      .slice(1, -1)
      .trimEnd();
    return {
      start: at,
      end: at,
      text: (text[at - 1] === '{' ? '' : ',') + member.replaceAll('\n', lineEndingOf(text)),
    };
  },
  spell: ({ type, text }) =>
    type === 'bool'
      ? text.toLowerCase()
      : (type === 'int' || type === 'float') && /\d/.test(text)
        ? text
        : JSON.stringify(text),
};
