import {
  AS_BRACED,
  AS_BYTES,
  codePoint,
  CRLF_IS_LF,
  doubleBraces,
  DOUBLED_BRACES,
  type Escape,
  escaper,
  HEX,
  letters,
  NO_OTHER_ESCAPE,
  raw,
  unescaper,
  utf8Bytes,
} from '../parts/escapes.ts';
import { lexer, lexString, LINE_COMMENT, remembering, skipNestedComment } from '../parts/lexer.ts';
import { literalOf, type Quoting } from '../parts/literal.ts';

const ESCAPES: Escape[] = [
  letters('nrt\\0\'"'),
  utf8Bytes(`x${HEX}{2}`),
  codePoint('u\\{[0-9a-fA-F_]+\\}'),
  ['\\\\\\r?\\n[ \\t\\r\\n]*', () => ''],
  CRLF_IS_LF,
  NO_OTHER_ESCAPE,
];

/** With exactly one character between the quotes, so that a lifetime is none. */
const CHARACTER = String.raw`'(?:\\.[^'\r\n]{0,9}|[^'\\]|[\ud800-\udbff][\udc00-\udfff])'`;
const BEFORE_FORMAT_STRING =
  /\b(?:(?:format(?:_args)?|e?print(?:ln)?|panic|unreachable|todo|bail|anyhow|trace|debug|info|warn|error)!\(|write(?:ln)?!\([^,()]*,)\s*$/;

function styles(open: string, isFormat: boolean): [Quoting, ...Quoting[]] {
  const isBytes = open.startsWith('b');
  const inFormat = (style: Quoting, escapes: Escape[]): Quoting =>
    isFormat
      ? {
          ...style,
          unescape: unescaper([DOUBLED_BRACES, ...escapes], '[{}]'),
          escape: (text, layout) => style.escape(doubleBraces(text), layout),
        }
      : style;
  const escape = escaper({ special: '"', numbered: isBytes ? AS_BYTES : AS_BRACED, asciiOnly: isBytes });
  const escaped = inFormat(
    { open: open.replace(/r#*/, ''), close: '"', unescape: unescaper(ESCAPES), escape },
    ESCAPES,
  );
  if (!open.includes('r')) return [escaped];
  const close = `"${open.replace(/[^#]/g, '')}`;
  return [inFormat(raw(open, close, 'lf', isBytes ? /[\u0080-\uffff]/ : undefined), [CRLF_IS_LF]), escaped];
}

const plainStyles = remembering((open) => styles(open, false));
const formatStyles = remembering((open) => styles(open, true));

export const findLiterals = lexer(
  [LINE_COMMENT, CHARACTER],
  String.raw`/\*|(?:\b(?:[bc]?r#{0,255}|[bc]))?"`,
  (text, start, open) => {
    if (open === '/*') return skipNestedComment(text, start);
    const isFormat = BEFORE_FORMAT_STRING.test(text.slice(Math.max(0, start - 100), start));
    const own = (isFormat ? formatStyles : plainStyles)(open);
    const rules = { close: own[0].close, backslash: !open.includes('r'), multiline: true };
    return lexString(text, start, open, rules, (span) => literalOf(text, span, own));
  },
);
