import { ok } from '../../base/result.ts';
import type { Span } from '../../text/span.ts';
import {
  AS_UTF16,
  codePoint,
  doubleBraces,
  DOUBLED_BRACES,
  type Escape,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  raw,
  unescaper,
  withLineBreaks,
} from '../parts/escapes.ts';
import { BLOCK_COMMENT, CHARACTER, lexer, lexString, LINE_COMMENT, remembering } from '../parts/lexer.ts';
import { INTERPOLATED, type Literal, literalOf, type Quoting, trimmed } from '../parts/literal.ts';

const ESCAPES: Escape[] = [
  letters('\'"\\0abefnrtv'),
  codePoint(`(?:x${HEX}{1,4}|u${HEX}{4}|U${HEX}{8})`),
  NO_OTHER_ESCAPE,
];
const escapeRegular = escaper({ special: '"', numbered: AS_UTF16 });

const stylesFor = remembering((open): [Quoting, ...Quoting[]] => {
  const interpolates = open.includes('$');
  const reading = (escapes: Escape[]): Quoting['unescape'] =>
    interpolates ? unescaper([DOUBLED_BRACES, ...escapes], '[{}]') : unescaper(escapes);
  const braces = (text: string): string => (interpolates ? doubleBraces(text) : text);
  const regular: Quoting = {
    open: open.replace('@', ''),
    close: '"',
    unescape: reading(ESCAPES),
    escape: (text, layout) => escapeRegular(braces(text), layout),
  };
  const verbatim: Quoting = {
    open,
    close: '"',
    unescape: reading([['""', () => '"']]),
    escape: (text, layout) => withLineBreaks(braces(text), layout, 'kept')?.replaceAll('"', '""'),
  };
  return open.includes('@') ? [verbatim, regular] : [regular];
});

/** A raw string has no escapes. On several lines, it loses the indentation of its closing quotes. */
function rawString(text: string, span: Span, open: string): Literal {
  const close = open.replace(/^\$+/, '');
  const hole = '{'.repeat(open.length - close.length);
  const inside = { start: span.start + open.length, end: span.end - close.length };
  const source = text.slice(inside.start, inside.end);
  const [regular] = stylesFor('"');
  const oneLine: Quoting = {
    ...raw(open, close, 'none', hole ? /^$|^"|[{}]/ : /^$|^"/),
    unescape: (part) => (hole && part.includes(hole) ? INTERPOLATED : ok(part)),
  };
  if (!source.includes('\n')) return literalOf(text, span, [oneLine, regular]);

  const margin = source.slice(source.lastIndexOf('\n') + 1);
  const lines = source.split('\n').slice(1, -1);
  const block: Quoting = {
    ...oneLine,
    escape(value, layout) {
      const fits = !value.includes(close) && !(hole && /[{}]/.test(value)) && !/^[ \t]+$/m.test(value);
      const body = fits ? withLineBreaks(value, layout, 'kept')?.replace(/^(?=.)/gm, margin) : undefined;
      return body === undefined ? undefined : layout.eol + body + layout.eol + margin;
    },
  };
  const value = lines
    .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line.replace(/^[ \t]+/, '')))
    .join('\n');
  return {
    ...literalOf(text, span, [block, regular], oneLine.unescape(value.replace(/\r$/, ''))),
    body: trimmed(text, inside),
    quoting: oneLine,
    isBlock: true,
  };
}

export const findLiterals = lexer(
  [LINE_COMMENT, BLOCK_COMMENT, CHARACTER, '#(?:region|endregion|warning|error|pragma)\\b.*'],
  '\\${0,9}"{3,}|(?:\\$@|@\\$|[$@])?"',
  (text, start, open) => {
    if (open.endsWith('"""')) {
      const rules = { close: open.replace(/^\$+/, ''), multiline: true };
      return lexString(text, start, open, rules, (span) => rawString(text, span, open));
    }
    const isVerbatim = open.includes('@');
    const rules = {
      close: '"',
      backslash: !isVerbatim,
      multiline: isVerbatim,
      doubling: isVerbatim,
      holes: open.includes('$'),
    };
    return lexString(text, start, open, rules, (span) => literalOf(text, span, stylesFor(open)));
  },
);
