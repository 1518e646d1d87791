import { AS_UTF16, codePoint, escaper, HEX, letters, NOT_ASCII, unescaper } from '../parts/escapes.ts';
import { byPattern, type FindLiterals, literalOf, type Quoting } from '../parts/literal.ts';

// The rules of java.util.Properties.load.

export const unescape = unescaper([
  ['\\\\(?:\\r\\n|[\\r\\n])[ \\t\\f]*', () => ''],
  letters('tnrf'),
  codePoint(`u${HEX}{4}`),
  ['\\\\[^u]', (match) => match.charAt(1)],
  ['\\\\', () => undefined],
]);

const style = (asciiOnly: boolean): Quoting => ({
  open: '',
  close: '',
  unescape,
  escape: escaper({ special: '^[ =:]', numbered: AS_UTF16, asciiOnly }),
});

const BREAK = String.raw`\\(?:\r\n|[\r\n])[ \t\f]*`;
export const LOGICAL_LINE = new RegExp(
  String.raw`[ \t\f]*(?:[#!][^\r\n]*|((?:${BREAK}|\\[^]|[^\\=: \t\f\r\n])*)(?:[ \t\f]|${BREAK})*[=:]?(?:[ \t\f]|${BREAK})*([^\\\r\n]*(?:\\(?:\r\n|[^])[^\\\r\n]*)*))`,
  'g',
);

export const findLiterals: FindLiterals = (text) => {
  // The file may be read as Latin-1 or as UTF-8. Escapes are right in both, unless it has already chosen.
  const quoting = style(!NOT_ASCII.test(text));
  return byPattern(LOGICAL_LINE, (_, { index, 0: line, 1: name, 2: value }) => {
    const end = index + line.length;
    return value ? { ...literalOf(text, { start: end - value.length, end }, [quoting]), name } : undefined;
  })(text);
};
