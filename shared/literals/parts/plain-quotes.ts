import { fail, ok } from '../../base/result.ts';
import { byPattern, literalOf, type Quoting, spanOf } from './literal.ts';

/** In a language whose rules are unknown, only an escaped quote is read, so that all else comes back as it was. */
export const plainQuoting = (mark: string): Quoting => ({
  open: mark,
  close: mark,
  unescape: (source) => ok(source.replace(/\\([^])/g, (pair, char) => (char === mark ? mark : pair))),
  escape(text) {
    // A lone backslash before a quote, or at the end, has no spelling that every language reads alike.
    const unpaired = text.replaceAll('\\\\', ' ');
    if (unpaired.endsWith('\\') || unpaired.includes(`\\${mark}`)) return undefined;
    return text.replaceAll(mark, `\\${mark}`);
  },
});

const DOUBLED = fail(
  'unsafe',
  'This string has doubled quotes, whose meaning depends on the language. Select the text to use.',
);

/** The one thing in quotes that is taken to run over several lines. */
const VAULT = /(?<vault>["'`])\$ANSIBLE_VAULT;[^"'`\s]*\s[\s0-9a-fA-F]*\k<vault>/u;

const STYLES = new Map(['"', "'", '`'].map((mark) => [mark, plainQuoting(mark)]));

/** A single quote next to a letter is an apostrophe. An unclosed string still matches, so that it is passed only once. */
const QUOTED =
  /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*(")?|`[^`\\\r\n]*(?:\\.[^`\\\r\n]*)*(`)?|(?<![\p{L}\p{N}])'[^'\\\r\n]*(?:(?:\\.|'(?=\p{L}))[^'\\\r\n]*)*(')?/gu;

const STRING = new RegExp(`${VAULT.source}|${QUOTED.source}`, 'gu');

export const plainQuotes = byPattern(STRING, (text, match) => {
  const mark = match[1] ?? match[2] ?? match[3] ?? match[4] ?? '';
  const style = STYLES.get(mark);
  const span = spanOf(match);
  const isDoubled = text.charAt(span.start - 1) === mark || text.charAt(span.end) === mark;
  return style && literalOf(text, span, [style], isDoubled ? DOUBLED : undefined);
});
