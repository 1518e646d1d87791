import { parse, type ParserPlugin } from '@babel/parser';
import type { Node } from '@babel/types';
import { decodeHTMLStrict } from 'entities/decode';
import { checkTreeSize } from '../../base/limits.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { isRecord } from '../../text/json-object.ts';
import { slice, type Span } from '../../text/span.ts';
import {
  AS_UTF16,
  asEntity,
  codePoint,
  CONTINUATION,
  CRLF_IS_LF,
  entitiesFor,
  type Escape,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  unescaper,
} from '../parts/escapes.ts';
import {
  type FindLiterals,
  INTERPOLATED,
  type Literal,
  literalOf,
  type Quoting,
  syntaxError,
  trimmed,
} from '../parts/literal.ts';

const TAGGED = fail(
  'unsafe',
  'This template has a tag, which decides its value. Select the text to use instead.',
);

const ESCAPES: Escape[] = [
  codePoint(`(?:x${HEX}{2}|u${HEX}{4}|u\\{${HEX}+\\})`),
  codePoint('(?:[0-3][0-7]{0,2}|[4-7][0-7]?)', 8),
  letters('bfnrtv'),
  CONTINUATION,
  ['\\\\[^xu]', (match) => match.charAt(1)],
  CRLF_IS_LF,
  NO_OTHER_ESCAPE,
];

/** Would end an HTML script element, wherever it stood. */
const IN_HTML = '(?<=<)(?:/(?=[sS][cC][rR])|!(?=--))';

const quoted = (mark: string): Quoting => ({
  open: mark,
  close: mark,
  unescape: unescaper(ESCAPES),
  escape: escaper({ special: `${mark}|${IN_HTML}`, numbered: AS_UTF16 }),
});

const DOUBLE = quoted('"');
const SINGLE = quoted("'");
const TEMPLATE: Quoting = {
  open: '`',
  close: '`',
  unescape: unescaper(ESCAPES, '\\$\\{'),
  escape: escaper({ special: `\`|\\$(?=\\{)|${IN_HTML}`, numbered: AS_UTF16, multiline: true }),
};

/** JSX has entities and no backslashes, and drops the white space around line breaks. */
const jsx = (mark: string): Quoting => ({
  open: mark,
  close: mark,
  unescape: (source) => (source.includes('\n') ? INTERPOLATED : ok(decodeHTMLStrict(source))),
  escape: (text, layout) =>
    entitiesFor(
      text.replace(new RegExp(`[&\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}${mark || '<>{}'}]|^ | $`, 'gu'), asEntity),
      layout,
    ),
});
const JSX_STYLES = { '"': jsx('"'), "'": jsx("'"), text: jsx('') };

function literalFor(text: string, node: Node, parent: Node | undefined, base: number): Literal | undefined {
  const span = { start: base + (node.start ?? 0), end: base + (node.end ?? 0) };
  const mark = text.charAt(span.start) === '"' ? '"' : "'";
  switch (node.type) {
    case 'StringLiteral':
      if (parent?.type === 'JSXAttribute') return literalOf(text, span, [JSX_STYLES[mark]]);
      return literalOf(text, span, [mark === '"' ? DOUBLE : SINGLE], ok(node.value));
    case 'DirectiveLiteral':
      return literalOf(text, span, [mark === '"' ? DOUBLE : SINGLE]);
    case 'TemplateLiteral':
      if (parent?.type === 'TaggedTemplateExpression') return literalOf(text, span, [TEMPLATE], TAGGED);
      return literalOf(
        text,
        span,
        [TEMPLATE],
        node.expressions.length > 0 ? INTERPOLATED : ok(node.quasis[0]?.value.cooked ?? ''),
      );
    case 'JSXText':
      return node.value.trim() === '' ? undefined : literalOf(text, trimmed(text, span), [JSX_STYLES.text]);
    default:
      return undefined;
  }
}

const isNode = (value: unknown): value is Node => isRecord(value) && typeof value.type === 'string';

/** The strings of the script in one part of a text. Only a parser can tell a regular expression or JSX from code. */
export function scriptLiterals(text: string, part: Span, plugins: ParserPlugin[]): Result<Literal[]> {
  const fits = checkTreeSize(slice(text, part));
  if (!fits.ok) return fits;
  let program: Node;
  try {
    program = parse(slice(text, part), {
      sourceType: 'unambiguous',
      errorRecovery: true,
      attachComment: false,
      plugins: [...plugins, 'decorators-legacy', 'decoratorAutoAccessors'],
    }).program;
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const offset = isRecord(error) && typeof error.pos === 'number' ? error.pos : 0;
    return syntaxError(
      plugins.includes('typescript') ? 'TypeScript' : 'JavaScript',
      text,
      part.start + offset,
    );
  }
  const literals: Literal[] = [];
  const pending: [Node, Node?][] = [[program]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    const literal = literalFor(text, node, parent, part.start);
    if (literal) literals.push(literal);
    for (const child of Object.values(node).flat()) if (isNode(child)) pending.push([child, node]);
  }
  return ok(literals);
}

const dialect =
  (...plugins: ParserPlugin[]): FindLiterals =>
  (text) =>
    scriptLiterals(text, { start: 0, end: text.length }, plugins);

export const javascript = dialect('jsx', 'flow');
export const typescript = dialect('typescript');
export const typescriptWithJsx = dialect('typescript', 'jsx');
