import {
  AS_BRACED,
  codePoint,
  type Escape,
  escaper,
  HEX,
  letters,
  OTHER_ESCAPES_STAY,
  unescaper,
  utf8Bytes,
  withLineBreaks,
} from '../parts/escapes.ts';
import { readHereDocument } from '../parts/here-document.ts';
import { BLOCK_COMMENT, type Lexed, lexer, lexString } from '../parts/lexer.ts';
import { INTERPOLATED, literalOf, type Quoting } from '../parts/literal.ts';

const VARIABLE = '\\$[A-Za-z_{\\u0080-\\uffff]|\\{\\$';
const escapes = (quote: string): Escape[] => [
  letters(`nrtvef\\$${quote}`),
  utf8Bytes(`x${HEX}{1,2}|[0-7]{1,3}`),
  codePoint(`u\\{${HEX}+\\}`),
  OTHER_ESCAPES_STAY,
];

const DOUBLE: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper(escapes('"'), VARIABLE),
  escape: escaper({ special: '["$]', numbered: AS_BRACED }),
};

/** Ruby's too. A backslash is doubled only where it would be read as an escape. */
export const SINGLE: Quoting = {
  open: "'",
  close: "'",
  unescape: unescaper([letters("\\'")]),
  escape: (text, layout) => withLineBreaks(text, layout, 'none')?.replace(/'|\\(?=['\\]|$)/g, '\\$&'),
};

const unescapeHeredoc = unescaper(escapes(''), VARIABLE);

function heredoc(text: string, start: number, open: string): Lexed {
  const closing = new RegExp(`^[ \\t]*${/\w+/.exec(open)?.[0] ?? ''}(?![\\w\\u0080-\\uffff])`);
  const isNowdoc = open.includes("'");
  return readHereDocument(text, start + open.length, {
    closes: (line) => closing.test(line),
    margin: 'closing line',
    keepsLastBreak: false,
    unescape: isNowdoc ? undefined : unescapeHeredoc,
    escape: isNowdoc ? undefined : (plain) => plain.replace(/[\\$]/g, '\\$&'),
  });
}

/** Outside its tags a file is output, and `?>` ends even a line comment. A text with no tag at all is a snippet of code. */
const OUTPUT = String.raw`(?:^(?!<\?)(?=[^]*?<\?)[^]|\?>)[^]*?(?=<\?|$)`;
const LINE_COMMENT = String.raw`(?://|#(?!\[)).*?(?=\?>|[\r\n\u2028\u2029]|$)`;

export const findLiterals = lexer(
  [OUTPUT, LINE_COMMENT, BLOCK_COMMENT],
  String.raw`["'\x60]|<<<[ \t]*(?:\w{1,100}|"\w{1,100}"|'\w{1,100}')\r?\n`,
  (text, start, open) => {
    if (open.startsWith('<')) return heredoc(text, start, open);
    const rules = {
      close: open,
      backslash: true,
      multiline: true,
      ...(open !== "'" && { hole: /\{(?=\$)|\$\{/y }),
    };
    return lexString(text, start, open, rules, (span) =>
      literalOf(
        text,
        span,
        open === "'" ? [SINGLE, DOUBLE] : [DOUBLE],
        open === '`' ? INTERPOLATED : undefined,
      ),
    );
  },
);
