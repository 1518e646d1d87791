import { isMap, isPair, isScalar, isSeq, type Node, parseAllDocuments, visit } from 'yaml';
import { ok, type Result } from '../../base/result.ts';
import { checkYamlSize } from '../../text/yaml-size.ts';
import { type FindLiterals, syntaxError } from '../parts/literal.ts';
import { childName, type FoundScalar, type Position, scalarLiteral } from './scalar.ts';

function collect(node: unknown, position: Position, base: number, found: FoundScalar[]): void {
  if (isScalar(node)) {
    const [start = 0, end = 0] = node.range ?? [];
    const tag = node.tag?.replace('tag:yaml.org,2002:', '!!') ?? '';
    if (start < end)
      found.push({ ...position, start: base + start, end: base + end, tag, text: ok(node.source ?? '') });
  }
  if (!isMap(node) && !isSeq(node)) return;
  const within = {
    inFlow: position.inFlow || node.flow === true,
    parentIndent: node.srcToken && 'indent' in node.srcToken ? node.srcToken.indent : 0,
  };
  for (const [index, item] of node.items.entries()) {
    const key = isPair(item) && isScalar(item.key) ? (item.key.source ?? '') : index;
    const name = childName(position.name, key);
    if (isPair(item)) collect(item.key, { ...within, name, role: 'key' }, base, found);
    collect(
      isPair(item) ? item.value : item,
      { ...within, name, role: isPair(item) ? 'value' : 'item' },
      base,
      found,
    );
  }
}

/** Where a `{{ name }}` stands that the parser took for a map whose key is a map. */
function templateIn(source: string, contents: Node): number | undefined {
  let offset: number | undefined;
  if (!source.includes('{{')) return undefined;
  visit(contents, {
    Map(_key, { range }) {
      if (!range || !source.startsWith('{{', range[0])) return undefined;
      offset = range[0];
      return visit.BREAK;
    },
  });
  return offset;
}

/** The scalars of some valid YAML, which stands at `base` in its document and under `name`. */
export function parseScalars(source: string, base = 0, name = ''): Result<FoundScalar[]> {
  const fits = checkYamlSize(source);
  if (!fits.ok) return fits;
  const found: FoundScalar[] = [];
  const options = { uniqueKeys: false, keepSourceTokens: true, prettyErrors: false };
  // A lone CR is a line break in YAML, but not to the library.
  for (const { errors, contents } of parseAllDocuments(source.replace(/\r(?!\n)/g, '\n'), options)) {
    const [error] = errors;
    if (error) return syntaxError('YAML', source, error.pos[0]);
    const template = contents && templateIn(source, contents);
    if (typeof template === 'number') return syntaxError('YAML', source, template);
    // A file of nothing but bare words is more likely not YAML at all: a whole-file vault, for one.
    if (!isScalar(contents) || contents.type !== 'PLAIN')
      collect(contents, { role: 'value', inFlow: false, parentIndent: 0, name }, base, found);
  }
  return ok(found);
}

export const findLiterals: FindLiterals = (text) => {
  const scalars = parseScalars(text);
  return scalars.ok ? ok(scalars.value.map((scalar) => scalarLiteral(text, scalar))) : scalars;
};
