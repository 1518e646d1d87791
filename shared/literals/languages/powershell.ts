import { ok } from '../../base/result.ts';
import { type Escape, needsEscapes, unescaper, withLineBreaks } from '../parts/escapes.ts';
import { readHereDocument } from '../parts/here-document.ts';
import { type Lexed, lexer } from '../parts/lexer.ts';
import { literalOf, type Quoting } from '../parts/literal.ts';

// PowerShell takes typographic quotes for plain ones, in strings too.
const SINGLE_QUOTE = "['\u2018-\u201b]";
const DOUBLE_QUOTE = '["\u201c-\u201e]';

const CONTROLS: Record<string, string> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const SHORT_FORMS = new Map(Object.entries(CONTROLS).map(([letter, char]) => [char, `\`${letter}`]));

const VARIABLE = '\\$[\\w{(?$^:\\u00aa-\\uffff]';
const BACKTICKS: Escape[] = [
  // Windows PowerShell and PowerShell 6 disagree about these.
  ['`(?:e|u\\{)', () => undefined],
  ['`[^]', (match) => CONTROLS[match.charAt(1)] ?? match.charAt(1)],
];
const doubled = (quote: string): Escape => [`${quote}{2}`, (match) => match.charAt(1)];

const SINGLE: Quoting = {
  open: "'",
  close: "'",
  unescape: unescaper([doubled(SINGLE_QUOTE)]),
  escape: (text, layout) =>
    withLineBreaks(text, layout, 'none')?.replace(new RegExp(SINGLE_QUOTE, 'g'), '$&$&'),
};

const DOUBLE: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([...BACKTICKS, doubled(DOUBLE_QUOTE)], VARIABLE),
  escape(text, layout) {
    const escaped = text
      .replace(new RegExp(`[\`$]|${DOUBLE_QUOTE}`, 'g'), '`$&')
      .replace(/\p{Cc}/gu, (char) => SHORT_FORMS.get(char) ?? char);
    return needsEscapes(escaped, layout) ? undefined : escaped;
  },
};

const unescapeHere = unescaper(BACKTICKS, VARIABLE);
const IS_SINGLE = new RegExp(SINGLE_QUOTE);
const IS_DOUBLE = new RegExp(DOUBLE_QUOTE);
const DEEPEST_NESTING = 50;

/** Past the closing quote, or -1. `$(…)` in double quotes holds code, with strings of its own. */
function endOfString(text: string, start: number, nesting = 0): number {
  const quote = IS_SINGLE.test(text.charAt(start)) ? IS_SINGLE : IS_DOUBLE;
  let depth = 0;
  for (let at = start + 1; at > 0 && at < text.length && nesting < DEEPEST_NESTING; at++) {
    const char = text.charAt(at);
    if (quote === IS_DOUBLE && char === '`') at++;
    else if (depth > 0 && (IS_SINGLE.test(char) || IS_DOUBLE.test(char)))
      at = endOfString(text, at, nesting + 1) - 1;
    else if (char === '(' && (depth > 0 || (quote === IS_DOUBLE && /(?<!`)\$$/.test(text.slice(at - 2, at)))))
      depth++;
    else if (char === ')' && depth > 0) depth--;
    else if (quote.test(char) && !quote.test(text.charAt(++at))) return at;
  }
  return -1;
}

function hereString(text: string, start: number, open: string): Lexed {
  const mark = open.charAt(1);
  const { end, literal } = readHereDocument(text, start + open.length, {
    closes: (line) => line.startsWith(`${mark}@`),
    keepsLastBreak: false,
    unescape: mark === '"' ? unescapeHere : ok,
    escape: mark === '"' ? (plain) => plain.replace(/[`$]/g, '`$&') : undefined,
  });
  return { end: end + 2, literal };
}

export const findLiterals = lexer(
  [String.raw`<#[^]*?(?:#>|$)`, String.raw`(?<![\w./\\-])#.*`, '`[^]'],
  String.raw`@["'][ \t]*\r?\n|${SINGLE_QUOTE}|${DOUBLE_QUOTE}`,
  (text, start, open) => {
    if (open.startsWith('@')) return hereString(text, start, open);
    const end = endOfString(text, start);
    if (end === -1) return { end: text.length };
    return {
      end,
      literal: literalOf(text, { start, end }, IS_SINGLE.test(open) ? [SINGLE, DOUBLE] : [DOUBLE]),
    };
  },
);
