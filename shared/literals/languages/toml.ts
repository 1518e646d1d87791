import { type AST, ParseError, parseTOML, traverseNodes } from 'toml-eslint-parser';
import { checkTreeSize } from '../../base/limits.ts';
import { ok } from '../../base/result.ts';
import {
  AS_CODE_POINT,
  codePoint,
  CRLF_IS_LF,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  raw,
  unescaper,
} from '../parts/escapes.ts';
import {
  type FindLiterals,
  type Literal,
  literalOf,
  NOT_QUOTED,
  type Quoting,
  syntaxError,
} from '../parts/literal.ts';

const unescape = unescaper([
  letters('btnfre"\\'),
  codePoint(`(?:x${HEX}{2}|u${HEX}{4}|U${HEX}{8})`),
  ['\\\\[ \\t]*\\r?\\n\\s*', () => ''],
  CRLF_IS_LF,
  NO_OTHER_ESCAPE,
]);

const BASIC: Quoting = {
  open: '"',
  close: '"',
  unescape,
  escape: escaper({ special: '"', numbered: AS_CODE_POINT }),
};
const LITERAL = raw("'", "'", 'none');
const escapeMultiline = escaper({ special: '"(?="|$)', numbered: AS_CODE_POINT, multiline: true });

/** A line break straight after the opening quotes is not part of the value. */
function multilineStyles(source: string): [Quoting, ...Quoting[]] {
  const firstBreak = /^\r?\n/.exec(source.slice(3))?.[0] ?? '';
  const basic: Quoting = {
    open: `"""${firstBreak}`,
    close: '"""',
    unescape,
    escape: (text, layout) =>
      text.startsWith('\n') ? `\\n${escapeMultiline(text.slice(1), layout)}` : escapeMultiline(text, layout),
  };
  return source.startsWith('"')
    ? [basic]
    : [raw(`'''${firstBreak}`, "'''", 'lf', firstBreak ? undefined : /^\n/), basic];
}

function valueLiteral(text: string, node: AST.TOMLValue): Literal {
  const span = { start: node.range[0], end: node.range[1] };
  if (node.kind !== 'string') return literalOf(text, span, [NOT_QUOTED]);
  if (node.multiline) {
    return literalOf(text, span, multilineStyles(text.slice(span.start, span.end)));
  }
  return literalOf(text, span, node.style === 'basic' ? [BASIC] : [LITERAL, BASIC], ok(node.value));
}

export const findLiterals: FindLiterals = (text) => {
  const fits = checkTreeSize(text);
  if (!fits.ok) return fits;
  const literals: Literal[] = [];
  try {
    traverseNodes(parseTOML(text, { tomlVersion: '1.1' }), {
      enterNode(node) {
        if (node.type === 'TOMLValue') literals.push(valueLiteral(text, node));
      },
      leaveNode: () => undefined,
    });
  } catch (error) {
    if (error instanceof ParseError) return syntaxError('TOML', text, error.index);
    throw error;
  }
  return ok(literals);
};
