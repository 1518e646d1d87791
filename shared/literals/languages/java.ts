import type { Span } from '../../text/span.ts';
import {
  AS_UTF16,
  codePoint,
  CONTINUATION,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  unescaper,
} from '../parts/escapes.ts';
import { BLOCK_COMMENT, CHARACTER, lexer, lexString, LINE_COMMENT } from '../parts/lexer.ts';
import { type Literal, literalOf, type Quoting, trimmed } from '../parts/literal.ts';

const unescape = unescaper([
  letters('bstnfr"\'\\'),
  codePoint(`u+${HEX}{4}`),
  codePoint('(?:[0-3][0-7]{0,2}|[4-7][0-7]?)', 8),
  CONTINUATION,
  NO_OTHER_ESCAPE,
]);

const escapeString = escaper({ special: '"', numbered: AS_UTF16 });
const STRING: Quoting = { open: '"', close: '"', unescape, escape: escapeString };
const escapeBlockLine = escaper({ special: '"(?="|$)', numbered: AS_UTF16 });

/** A text block (JLS 3.10.6) loses the indentation that its lines share, and the white space at their ends. */
function textBlock(text: string, span: Span): Literal {
  const inside = { start: span.start + 3, end: span.end - 3 };
  const lines = text
    .slice(inside.start, inside.end)
    .split(/\r\n|[\r\n]/)
    .slice(1);
  const margin = lines
    .filter((line, index) => line.trim() !== '' || index === lines.length - 1)
    .map((line) => /^[ \t]*/.exec(line)?.[0] ?? '')
    .reduce((shortest, indent) => (indent.length < shortest.length ? indent : shortest), ' '.repeat(1000));
  return {
    ...span,
    body: trimmed(text, inside),
    quoting: STRING,
    isBlock: true,
    value: unescape(lines.map((line) => line.slice(margin.length).trimEnd()).join('\n')),
    rewrite(value, layout) {
      // Unicode escapes are read before white space is stripped, so only a plain string can hold the rarer spaces.
      if (/[^\S \t\r\n]|\p{Cc}(?<![\t\r\n])/u.test(value))
        return { ...span, text: `"${escapeString(value, layout)}"` };
      // Without a closing line to set the margin, a space at the start of a line might be taken for one.
      const edges = value.endsWith('\n') ? / $/ : /^ | $/g;
      const written = value.split('\n').map((line, index, all) => {
        const escaped = escapeBlockLine(line, layout).replace(edges, '\\s');
        return escaped === '' && index < all.length - 1 ? '' : margin + escaped;
      });
      return { ...span, text: `"""${layout.eol}${written.join(layout.eol)}"""` };
    },
  };
}

export const findLiterals = lexer(
  [LINE_COMMENT, BLOCK_COMMENT, CHARACTER],
  '"""(?=[ \\t]*[\\r\\n])|"',
  (text, start, open) =>
    lexString(text, start, open, { close: open, backslash: true, multiline: open !== '"' }, (span) =>
      open === '"' ? literalOf(text, span, [STRING]) : textBlock(text, span),
    ),
);
