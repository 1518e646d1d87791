import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Pair,
  parseAllDocuments,
  type ParsedNode,
  type Scalar,
} from 'yaml';
import { LIMITS } from '../base/limits.ts';
import { quote } from '../text/display.ts';
import type { Span } from '../text/span.ts';
import { checkYamlSize } from '../text/yaml-size.ts';
import { checkDepth, type Data, type Entry, Refusal, refuseIf } from './data.ts';

/** An alias shares its anchor's data, so what it would expand to is measured without expanding it. */
interface Measured {
  readonly data: Data;
  readonly size: number;
  readonly depth: number;
}

function scalarData({ value, source }: Scalar.Parsed, span: Span): Data {
  if (value === null) return { ...span, kind: 'null' };
  if (typeof value === 'boolean') return { ...span, kind: 'boolean', value };
  if (typeof value === 'bigint')
    return { ...span, kind: 'number', digits: /^-0+$/.test(source) ? '-0' : String(value) };
  if (typeof value !== 'number')
    return { ...span, kind: 'string', value: typeof value === 'string' ? value : source };
  if (!Number.isFinite(value))
    throw new Refusal('unsupported', `JSON has no number like ${quote(source)}.`, span.start);
  return { ...span, kind: 'number', digits: Object.is(value, -0) ? '-0' : String(value) };
}

class Converter {
  private readonly anchors = new Map<string, Measured>();

  constructor(
    private readonly base: number,
    private readonly largest: number,
  ) {}

  convert(node: ParsedNode | null, near: number): Measured {
    const span = {
      start: node ? this.base + node.range[0] : near,
      end: node ? this.base + node.range[1] : near,
    };
    if (isAlias(node)) {
      const target = this.anchors.get(node.source);
      if (!target)
        throw new Refusal(
          'malformed',
          `The alias ${quote(node.source)} has no finished anchor before it.`,
          span.start,
        );
      return { ...target, data: { ...target.data, ...span } };
    }
    if (node?.tag && !/^(?:!$|tag:yaml\.org,)/.test(node.tag)) {
      throw new Refusal('unsupported', `JSON has nothing like the tag ${quote(node.tag)}.`, span.start);
    }
    if (node?.anchor) this.anchors.delete(node.anchor);
    let measured: Measured;
    if (isMap(node)) measured = this.object(node.items, span);
    else if (isSeq(node)) measured = this.array(node.items, span);
    else
      measured = {
        data: node ? scalarData(node, span) : { ...span, kind: 'null' },
        size: 1 + span.end - span.start,
        depth: 0,
      };
    checkDepth(measured.depth, LIMITS.yamlNesting);
    if (measured.size > this.largest)
      throw new Refusal('too-large', "The document's aliases expand to too much data.", span.start);
    if (node?.anchor) this.anchors.set(node.anchor, measured);
    return measured;
  }

  private around(data: Data, parts: readonly Measured[]): Measured {
    const size = parts.reduce((sum, part) => sum + part.size, 1);
    return { data, size, depth: 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0) };
  }

  private array(items: readonly ParsedNode[], span: Span): Measured {
    const parts = items.map((item) => this.convert(item, span.start));
    return this.around({ ...span, kind: 'array', items: parts.map(({ data }) => data) }, parts);
  }

  private object(pairs: readonly Pair<ParsedNode, ParsedNode | null>[], span: Span): Measured {
    const own = new Map<string, Entry>();
    const merged: Data[] = [];
    const parts = pairs.flatMap((pair) => {
      const key = this.convert(pair.key, span.start);
      const value = this.convert(pair.value, key.data.end);
      const name = keyText(key.data);
      if (isScalar(pair.key) && pair.key.type === 'PLAIN' && name === '<<') merged.push(value.data);
      else if (own.has(name))
        throw new Refusal('malformed', `The key ${quote(name)} is there twice.`, key.data.start);
      else own.set(name, { key: name, start: key.data.start, value: value.data });
      return [key, value];
    });
    if (parts.reduce((sum, { size }) => sum + size, 0) <= this.largest) {
      for (const source of merged.flatMap((data) => (data.kind === 'array' ? data.items : [data]))) {
        if (source.kind !== 'object')
          throw new Refusal('malformed', 'Only mappings can be merged with "<<".', source.start);
        for (const entry of source.entries) if (!own.has(entry.key)) own.set(entry.key, entry);
      }
    }
    return this.around({ ...span, kind: 'object', entries: [...own.values()] }, parts);
  }
}

function keyText(key: Data): string {
  if (key.kind === 'array' || key.kind === 'object')
    throw new Refusal('unsupported', 'JSON has no keys that are collections.', key.start);
  return key.kind === 'null' ? 'null' : key.kind === 'number' ? key.digits : String(key.value);
}

/** The data of each document, by YAML 1.2 with merge keys. `indent` is the column at which the part starts. */
export function readYaml(text: string, part: Span, indent: number): Data[] {
  // A lone CR is a line break in YAML, but not to the library.
  const source = ' '.repeat(indent) + text.slice(part.start, part.end).replace(/\r(?!\n)/g, '\n');
  const base = part.start - indent;
  refuseIf(checkYamlSize(source));
  return parseAllDocuments(source, {
    intAsBigInt: true,
    uniqueKeys: false,
    merge: false,
    prettyErrors: false,
  }).flatMap(({ errors: [error], contents }) => {
    if (error?.code === 'RESOURCE_EXHAUSTION') checkDepth(Infinity, LIMITS.yamlNesting);
    // The library's own message may quote the text.
    if (error)
      throw new Refusal(
        'malformed',
        `This is not valid YAML (${error.code.toLowerCase().replaceAll('_', ' ')}).`,
        base + error.pos[0],
      );
    const isEmpty = !contents || (isScalar(contents) && contents.range[0] === contents.range[1]);
    return isEmpty
      ? []
      : [new Converter(base, 2 * source.length + LIMITS.aliasExpansion).convert(contents, base).data];
  });
}
