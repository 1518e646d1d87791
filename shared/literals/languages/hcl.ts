import {
  AS_CODE_POINT,
  codePoint,
  type Escape,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  unescaper,
} from '../parts/escapes.ts';
import { readHereDocument } from '../parts/here-document.ts';
import { BLOCK_COMMENT, lexer, lexString, LINE_COMMENT } from '../parts/lexer.ts';
import { literalOf, type Quoting } from '../parts/literal.ts';

const TEMPLATE = '[$%]\\{';
const NO_TEMPLATE: Escape = ['\\$\\$\\{|%%\\{', (match) => match.slice(1)];
const withoutTemplates = (text: string): string => text.replace(/([$%])\{/g, '$1$&');

const escape = escaper({ special: '"', numbered: AS_CODE_POINT });
const STRING: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper(
    [NO_TEMPLATE, letters('nrt"\\'), codePoint(`(?:u${HEX}{4}|U${HEX}{8})`), NO_OTHER_ESCAPE],
    TEMPLATE,
  ),
  // HCL has no `$$${`, so a sign before an escaped one goes by its number.
  escape: (text, layout) =>
    withoutTemplates(escape(text, layout).replace(/[$%](?=[$%]{1,100}\{)/g, AS_CODE_POINT)),
};

const unescapeHeredoc = unescaper([NO_TEMPLATE], TEMPLATE);

export const findLiterals = lexer(
  ['#.*', LINE_COMMENT, BLOCK_COMMENT],
  String.raw`"|<<-?[A-Za-z_][\w-]{0,100}\r?\n`,
  (text, start, open) => {
    if (open === '"') {
      const rules = { close: open, backslash: true, hole: /(?<!\$)\$\{|(?<!%)%\{/y };
      return lexString(text, start, open, rules, (span) => literalOf(text, span, [STRING]));
    }
    const word = open.replace(/^<<-?/, '').trim();
    return readHereDocument(text, start + open.length, {
      closes: (line) => line.trim() === word,
      margin: open.startsWith('<<-') ? 'least indented line' : undefined,
      keepsLastBreak: true,
      unescape: unescapeHeredoc,
      escape: withoutTemplates,
    });
  },
);
