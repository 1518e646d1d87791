import { all, ok } from '../../base/result.ts';
import {
  AS_BYTES,
  codePoint,
  type Escape,
  escaper,
  HEX,
  letters,
  OTHER_ESCAPES_STAY,
  raw,
  unescaper,
  utf8Bytes,
  withLineBreaks,
} from '../parts/escapes.ts';
import type { Quoting } from '../parts/literal.ts';

const EXPANSION = '`|\\$[\\w{(@*#?$!-]';
const CONTINUATION: Escape = ['\\\\\\n', () => ''];

export const SINGLE = raw("'", "'", 'kept');

export const DOUBLE: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([letters('$`"\\'), CONTINUATION, OTHER_ESCAPES_STAY], EXPANSION),
  escape: (text, layout) => withLineBreaks(text, layout, 'kept')?.replace(/[$`"\\]/g, '\\$&'),
};

/** `$'…'`, the only style that can hold any character. */
export const ANSI_C: Quoting = {
  open: "$'",
  close: "'",
  unescape: unescaper([
    letters('abefnrtv\\\'"?'),
    utf8Bytes(`x${HEX}{1,2}|[0-7]{1,3}`),
    codePoint(`(?:u${HEX}{1,4}|U${HEX}{1,8})`),
    ['\\\\[cE]', () => undefined],
    OTHER_ESCAPES_STAY,
  ]),
  escape: escaper({ special: "'", numbered: AS_BYTES }),
};

const unescapeBare = unescaper([CONTINUATION, ['\\\\[^]', (match) => match.charAt(1)]], `${EXPANSION}|^~`);
const PIECES = /\$'[^'\\]*(?:\\[^][^'\\]*)*'|'[^']*'|"[^"\\]*(?:\\[^][^"\\]*)*"|(?:\\[^]|\$(?!')|[^'"\\$])+/g;

/** The style of a word that is one quoted piece and nothing else. */
export function soleQuoting(word: string): Quoting | undefined {
  const style = [ANSI_C, SINGLE, DOUBLE].find(({ open }) => word.startsWith(open));
  return word.match(PIECES)?.length === 1 ? style : undefined;
}

/** A word with no quotes, or made of several pieces, such as `'it'\''s'`. */
export const WORD: Quoting = {
  open: '',
  close: '',
  unescape(source) {
    const pieces = all(
      (source.match(PIECES) ?? []).map((piece) => {
        const style = soleQuoting(piece);
        return style ? style.unescape(piece.slice(style.open.length, -1)) : unescapeBare(piece);
      }),
    );
    return pieces.ok ? ok(pieces.value.join('')) : pieces;
  },
  escape: (text) => (/^[\w.+/=:@%,-]+$/.test(text) ? text : undefined),
};

/** The lines of a here-document, without the last line ending. */
export function hereDocument(delimiter: string, expands: boolean, stripsTabs: boolean): Quoting {
  const unescape = expands
    ? unescaper([letters('$`\\'), CONTINUATION, OTHER_ESCAPES_STAY], EXPANSION)
    : ok<string>;
  return {
    open: '',
    close: '',
    unescape: (source) => unescape(stripsTabs ? source.replace(/^\t+/gm, '') : source),
    escape(text, layout) {
      if (text.split(/\r?\n/).includes(delimiter) || (stripsTabs && /^\t/m.test(text))) return undefined;
      const kept = withLineBreaks(text, layout, 'kept');
      return expands ? kept?.replace(/[$`\\]/g, '\\$&') : kept;
    },
  };
}
