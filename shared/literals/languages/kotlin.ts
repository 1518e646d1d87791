import {
  AS_UTF16,
  codePoint,
  CRLF_IS_LF,
  type Escape,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  unescaper,
  withLineBreaks,
} from '../parts/escapes.ts';
import { CHARACTER, lexer, lexString, LINE_COMMENT, skipNestedComment } from '../parts/lexer.ts';
import { INTERPOLATED, literalOf, type Quoting } from '../parts/literal.ts';

const TEMPLATE = '\\$[{`A-Za-z_\\u00aa-\\uffff]';
/** The only way to a dollar sign in a raw string. */
const DOLLAR: Escape = [`\\$\\{'\\$'\\}|\\$\\{"\\$"\\}`, () => '$'];

const STRING: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([DOLLAR, letters('tbnr\'"\\$'), codePoint(`u${HEX}{4}`), NO_OTHER_ESCAPE], TEMPLATE),
  escape: escaper({ special: '["$]', numbered: AS_UTF16 }),
};

const RAW: Quoting = {
  open: '"""',
  close: '"""',
  unescape: unescaper([DOLLAR, CRLF_IS_LF], TEMPLATE),
  escape: (text, layout) =>
    /"""|"$/.test(text) ? undefined : withLineBreaks(text, layout, 'lf')?.replaceAll('$', () => "${'$'}"),
};

export const findLiterals = lexer(
  [LINE_COMMENT, CHARACTER, '`[^`\\r\\n]{1,300}`'],
  String.raw`/\*|"""|"`,
  (text, start, open) => {
    if (open === '/*') return skipNestedComment(text, start);
    const isRaw = open === '"""';
    // With dollar signs in front, the rules for templates are others.
    const value = text.charAt(start - 1) === '$' ? INTERPOLATED : undefined;
    const rules = { close: open, backslash: !isRaw, multiline: isRaw, hole: /\$\{/y, takesLastClose: isRaw };
    return lexString(text, start, open, rules, (span) =>
      literalOf(text, span, isRaw ? [RAW, STRING] : [STRING], value),
    );
  },
);
