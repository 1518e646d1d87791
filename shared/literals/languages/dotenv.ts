import { CRLF_IS_LF, hasUnseen, letters, OTHER_ESCAPES_STAY, raw, unescaper } from '../parts/escapes.ts';
import { byPattern, literalOf, type Quoting, trimmed } from '../parts/literal.ts';

// .env has no standard, and its readers disagree about backslashes and dollar signs. So a value is
// written in a form that they all read alike wherever there is one, and with escapes only otherwise.

/** `pa$word` is far likelier a password than a reference. */
const REFERENCE = '\\$(?:[{(]|[A-Z_][A-Z0-9_]*\\b)';

const BARE: Quoting = { ...raw('', '', 'none', /^[\s"'`]|\s$|[#$]/), unescape: unescaper([], REFERENCE) };
const SINGLE = raw("'", "'", 'lf', /\\$/);
const BACKTICK = raw('`', '`', 'lf', /\\$/);

const ESCAPED: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([letters('nrt"\\$'), CRLF_IS_LF, OTHER_ESCAPES_STAY], REFERENCE),
  escape: (text) =>
    hasUnseen(text)
      ? undefined
      : text
          .replace(new RegExp(`["\\\\]|(?=${REFERENCE})\\$`, 'g'), '\\$&')
          .replaceAll('\n', '\\n')
          .replaceAll('\r', '\\r'),
};
const DOUBLE: Quoting = {
  ...ESCAPED,
  escape: (text, layout) => (/["\\$]/.test(text) ? undefined : ESCAPED.escape(text, layout)),
};

export const ASSIGNMENT =
  /^[ \t\ufeff]*(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*("[^"\\]*(?:\\[^][^"\\]*)*"(?=[ \t]*(?:#|$))|'[^']*'(?=[ \t]*(?:#|$))|`[^`]*`(?=[ \t]*(?:#|$))|(.*))/gm;

export const findLiterals = byPattern(ASSIGNMENT, (text, match) => {
  const [line, source = '', bare] = match;
  const start = match.index + line.length - source.length;
  if (bare === undefined) {
    const own = source.startsWith('"') ? DOUBLE : source.startsWith("'") ? SINGLE : BACKTICK;
    return literalOf(text, { start, end: start + source.length }, [own, SINGLE, DOUBLE, ESCAPED]);
  }
  const length = /\s/.test(text.charAt(start - 1)) && bare.startsWith('#') ? 0 : bare.search(/\s#|$/);
  return length === 0
    ? undefined
    : literalOf(text, trimmed(text, { start, end: start + length }), [BARE, DOUBLE, SINGLE, ESCAPED]);
});
