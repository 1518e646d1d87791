import {
  AS_BYTES,
  AS_CODE_POINT,
  codePoint,
  CONTINUATION,
  CRLF_IS_LF,
  doubleBraces,
  DOUBLED_BRACES,
  type Escape,
  escaper,
  HEX,
  letters,
  OTHER_ESCAPES_STAY,
  raw,
  unescaper,
  utf8Bytes,
} from '../parts/escapes.ts';
import { lexer, lexString, remembering } from '../parts/lexer.ts';
import { literalOf, type Quoting } from '../parts/literal.ts';

const COMMON: Escape[] = [letters('\\\'"abfnrtv'), CONTINUATION, CRLF_IS_LF];
const IN_BYTES: Escape[] = [utf8Bytes(`x${HEX}{2}|[0-7]{1,3}`), ...COMMON];
const IN_TEXT: Escape[] = [
  codePoint(`(?:x${HEX}{2}|u${HEX}{4}|U${HEX}{8})`),
  codePoint('[0-7]{1,3}', 8),
  // A character by name would need all of Unicode's names.
  ['\\\\[NuUx]', () => undefined],
  ...COMMON,
];

const stylesFor = remembering((open): [Quoting, ...Quoting[]] => {
  const close = open.replace(/^\w+/, '');
  const mark = close.charAt(0);
  const multiline = close.length === 3;
  const isBytes = /b/i.test(open);
  const isFormat = /[ft]/i.test(open);
  const reading = (escapes: Escape[]): Quoting['unescape'] =>
    isFormat
      ? unescaper([DOUBLED_BRACES, ['\\\\(?=[{}])', () => '\\'], ...escapes], '[{}]')
      : unescaper(escapes);
  const braces = (text: string): string => (isFormat ? doubleBraces(text) : text);

  const escape = escaper({
    special: multiline ? `${mark}(?=${mark}|$)` : mark,
    numbered: isBytes ? AS_BYTES : AS_CODE_POINT,
    asciiOnly: isBytes,
    multiline,
  });
  const escaped: Quoting = {
    open: open.replace(/r/i, ''),
    close,
    unescape: reading([...(isBytes ? IN_BYTES : IN_TEXT), OTHER_ESCAPES_STAY]),
    escape: (text, layout) => escape(braces(text), layout),
  };
  if (!/r/i.test(open)) return [escaped];
  const verbatim = raw(open, close, multiline ? 'lf' : 'none', isBytes ? /\\$|[\u0080-\uffff]/ : /\\$/);
  return [
    {
      ...verbatim,
      unescape: reading([CRLF_IS_LF]),
      escape: (text, layout) => verbatim.escape(braces(text), layout),
    },
    escaped,
  ];
});

export const findLiterals = lexer(
  ['#.*'],
  String.raw`(?:\b(?:[rR][bBfFtT]?|[bBfFtT][rR]?|[uU]))?(?:"""|'''|"|')`,
  (text, start, open) => {
    const styles = stylesFor(open);
    const { close } = styles[0];
    const rules = { close, backslash: true, multiline: close.length === 3, holes: /[ft]/i.test(open) };
    return lexString(text, start, open, rules, (span) => literalOf(text, span, styles));
  },
);
