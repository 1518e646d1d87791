import {
  AS_CODE_POINT,
  codePoint,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  raw,
  unescaper,
  utf8Bytes,
} from '../parts/escapes.ts';
import { BLOCK_COMMENT, CHARACTER, lexer, lexString, LINE_COMMENT } from '../parts/lexer.ts';
import { literalOf, type Quoting } from '../parts/literal.ts';

export const INTERPRETED: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([
    letters('abfnrtv\\"'),
    utf8Bytes(`x${HEX}{2}|[0-7]{3}`),
    codePoint(`(?:u${HEX}{4}|U${HEX}{8})`),
    NO_OTHER_ESCAPE,
  ]),
  escape: escaper({ special: '"', numbered: AS_CODE_POINT }),
};

const RAW = raw('`', '`', 'lf');

export const findLiterals = lexer([LINE_COMMENT, BLOCK_COMMENT, CHARACTER], '["`]', (text, start, open) =>
  lexString(text, start, open, { close: open, backslash: open === '"', multiline: open === '`' }, (span) =>
    literalOf(text, span, open === '"' ? [INTERPRETED] : [RAW, INTERPRETED]),
  ),
);
