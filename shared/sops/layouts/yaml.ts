import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isScalar,
  type ParsedNode,
  parseDocument,
  Parser,
  stringify,
  visit,
} from 'yaml';
import { LIMITS, tooDeep } from '../../base/limits.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { lineEndingOf } from '../../literals/parsed-document.ts';
import { syntaxError } from '../../literals/parts/literal.ts';
import { isRecord } from '../../text/json-object.ts';
import { applyReplacements, byStart, type Replacement, type Span } from '../../text/span.ts';
import { checkYamlSize } from '../../text/yaml-size.ts';
import { faultAt, type Layout, linesAt, METADATA_KEY, type Part, ROOT, type Tree } from '../parts/layout.ts';
import { doubleQuoted, NOT_PRINTABLE, spellScalar } from './yaml-scalars.ts';
import { Refusal, resolveScalar, Walk } from './yaml-tree.ts';

/** Types and repeated keys are judged by Go's rules instead. */
const OPTIONS = {
  schema: 'failsafe',
  uniqueKeys: false,
  keepSourceTokens: true,
  resolveKnownTags: false,
} as const;

function findComments(token: unknown, found: Span[]): Span[] {
  if (typeof token !== 'object' || token === null) return found;
  const { type, offset, source } = token as Partial<CST.SourceToken>;
  if (type === 'comment' && offset !== undefined)
    found.push({ start: offset, end: offset + (source ?? '').replace(/\r$/, '').length });
  else for (const child of Object.values(token)) findComments(child, found);
  return found;
}

/** A token counts as one word. Only a large or deeply nested text needs the closer look. */
function checkSize(text: string): Result<void> {
  const small = text.replace(/ENC\[AES256_GCM,[\w+/=,:]*\]/g, 'x');
  const isPlainlySmall =
    small.length <= LIMITS.syntaxTree &&
    (small.match(/[[{]|[-?] +[-?] /g)?.length ?? 0) < LIMITS.yamlNesting / 4;
  return isPlainlySmall ? ok(undefined) : checkYamlSize(small);
}

/** sops closes a map that has only comments in the first column, which YAML forbids. Every comment keeps its offset. */
const withBracketsClosed = (text: string): string =>
  text.replace(/([:-] [[{])(\r?\n) ( *#.*\r?\n(?: *#.*\r?\n)*)([\]}])/g, '$1$4$2$3 ');

function read(text: string): Result<{ documents: Document.Parsed[]; tokens: CST.Token[] }> {
  const fits = checkSize(text);
  if (!fits.ok) return fits;
  const odd = text.search(new RegExp(`${NOT_PRINTABLE.source}|\\r(?!\\n)`));
  if (odd !== -1)
    return faultAt(
      text,
      odd,
      'sops cannot read a control character there. Write it as an escape in double quotes.',
    );
  const tokens = [...new Parser().parse(withBracketsClosed(text))];
  const documents = [...new Composer(OPTIONS).compose(tokens, true, text.length)];
  const [error] = documents.flatMap(({ errors }) => errors);
  return error ? syntaxError('YAML', text, error.pos[0]) : ok({ documents, tokens });
}

/** Where the line is that ends a document. */
function endAfter(text: string, { contents }: Document.Parsed): number {
  const mark = /^(?:---|\.\.\.)(?=\s|$)/gm;
  mark.lastIndex = contents?.range[1] ?? 0;
  return mark.exec(text)?.index ?? text.length;
}

function parse(text: string, isMarker: (comment: string) => boolean): Result<Tree> {
  try {
    const parsed = read(text);
    if (!parsed.ok) return parsed;
    const walk = new Walk(
      text,
      text.includes('#') ? findComments(parsed.value.tokens, []).sort(byStart) : [],
      isMarker,
    );
    const documents: Part[] = [];
    for (const [index, document] of parsed.value.documents.entries()) {
      const [end, isLast] = [endAfter(text, document), index === parsed.value.documents.length - 1];
      walk.walkDocument(document, { ...ROOT, document: index }, isLast ? text.length : end);
      documents.push({ start: documents.at(-1)?.end ?? 0, end, metadata: walk.metadata });
    }
    return ok({ leaves: walk.leaves, documents });
  } catch (error) {
    if (error instanceof Refusal) return error.failure;
    if (error instanceof RangeError) return tooDeep(LIMITS.yamlNesting);
    throw error;
  }
}

function inFlowStyle(node: ParsedNode | null, document: Document.Parsed): string {
  if (isAlias(node)) return inFlowStyle(node.resolve(document) as ParsedNode, document);
  if (!node || isScalar(node)) {
    const value = node && resolveScalar(node);
    return value && typeof value === 'object' ? spellScalar(value, 'flow', '\n') : 'null';
  }
  if (!isMap(node)) return `[${node.items.map((item) => inFlowStyle(item, document)).join(', ')}]`;
  const keyOf = (key: ParsedNode): string =>
    isScalar(key) && key.source === '<<' ? '<<' : doubleQuoted(isScalar(key) ? key.source : '');
  return `{${node.items.map(({ key, value }) => `${keyOf(key)}: ${inFlowStyle(value, document)}`).join(', ')}}`;
}

function expandAliases(text: string): string {
  const [parsed, replacements] = [read(text), [] as Replacement[]];
  for (const document of parsed.ok ? parsed.value.documents : []) {
    visit(document, {
      Alias(_, alias) {
        const [start, end] = (alias as ParsedNode).range;
        replacements.push({ start, end, text: inFlowStyle(alias as ParsedNode, document) });
      },
    });
  }
  return applyReplacements(text, replacements);
}

const METADATA_BLOCK = /^["']?sops["']?:.*(?:\r?\n(?:[ \t#].*)?)*/m;

export const yaml: Layout = {
  name: 'YAML',
  languageId: 'yaml',
  parse,
  expandAliases,
  spell: spellScalar,
  fieldsIn(text) {
    const { index = 0, 0: block = '' } = METADATA_BLOCK.exec(text) ?? {};
    const fits = checkSize(block);
    if (!fits.ok) return fits;
    const parsed = parseDocument(block);
    if (parsed.errors[0]) return syntaxError('YAML', text, index + parsed.errors[0].pos[0]);
    try {
      const root: unknown = parsed.toJS();
      return ok(isRecord(root) ? root[METADATA_KEY] : undefined);
    } catch {
      return fail('unsupported', 'Its "sops" section has an alias that leads outside it.');
    }
  },
  writeFields(text, { end }, fields) {
    const indent = /^[^\s#].*:\r?\n( {2})\S/m.test(text) ? 2 : 4;
    // YAML 1.1 has timestamps, so the times get the quotes that sops needs.
    const lines = stringify(
      { [METADATA_KEY]: fields },
      { indent, lineWidth: 0, version: '1.1', aliasDuplicateObjects: false },
    );
    // sops itself indents an armoured key by two.
    const asSops = lines.replace(/^ +-----BEGIN[^]*?-----END.*/gm, (block) =>
      indent === 4 ? block.replace(/^ {2}/gm, '') : block,
    );
    return linesAt(text, end, asSops, lineEndingOf(text));
  },
};
