// The lines between an opening line and a closing word, as PHP, Ruby, HCL and PowerShell have them.
import { fail, ok, type Result } from '../../base/result.ts';
import { slice, type Span } from '../../text/span.ts';
import { withLineBreaks } from './escapes.ts';
import { endOfLine, startOfNextLine } from './lexer.ts';
import { type Literal, type Quoting, trimmed } from './literal.ts';

export interface HereStyle {
  /** Whether this line, without its line break, ends the text. */
  closes(line: string): boolean;
  /** Whose indentation every line loses, if any. */
  readonly margin?: 'closing line' | 'least indented line' | undefined;
  /** Whether the last line break is part of the value. */
  readonly keepsLastBreak: boolean;
  readonly unescape?: Quoting['unescape'] | undefined;
  /** Leaves line breaks as they are. */
  readonly escape?: ((text: string) => string) | undefined;
}

const UNEVEN = fail(
  'unsupported',
  'This text is indented with both tabs and spaces. Select the text to use instead.',
);

const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? '';

function marginOf({ margin }: HereStyle, lines: readonly string[], closing: string): string {
  if (margin !== 'least indented line') return margin ? indentOf(closing) : '';
  const [first = '', ...others] = lines.filter((line) => line.trim() !== '').map(indentOf);
  return others.reduce((least, indent) => (indent.length < least.length ? indent : least), first);
}

function literalIn(text: string, span: Span, closing: string, style: HereStyle): Literal {
  const { unescape = ok, escape = (plain: string): string => plain, keepsLastBreak } = style;
  const lines = slice(text, span).split('\n');
  const margin = marginOf(style, lines, closing);
  const source = lines.map((line) => line.slice(Math.min(margin.length, indentOf(line).length))).join('\n');
  const quoting: Quoting = {
    open: '',
    close: '',
    unescape,
    escape: (part, layout) => (withLineBreaks(part, layout, 'none') === undefined ? undefined : escape(part)),
  };
  const lastBreak = text.slice(span.end, startOfNextLine(text, span.end));
  const isEven = lines.every((line) => line.startsWith(margin) || line.trim() === '');
  const value: Result<string> = isEven ? unescape(keepsLastBreak ? source + lastBreak : source) : UNEVEN;
  return {
    ...span,
    body: trimmed(text, span),
    quoting,
    value,
    isBlock: true,
    endsInBreak: keepsLastBreak,
    rewrite(newValue, layout) {
      if (keepsLastBreak && !newValue.endsWith(layout.eol)) return undefined;
      const kept = withLineBreaks(
        keepsLastBreak ? newValue.slice(0, -layout.eol.length) : newValue,
        layout,
        'kept',
      );
      const written = kept === undefined ? [] : escape(kept).split(layout.eol);
      // Languages disagree about a line of nothing but white space under a margin.
      if (kept === undefined || (style.margin && written.some((line) => /^[ \t]+$/.test(line))))
        return undefined;
      return { ...span, text: written.map((line) => line && margin + line).join(layout.eol) };
    },
  };
}

/** `start` is that of the first line. Gives the start of the closing line, which is the text's end if there is none. */
export function readHereDocument(
  text: string,
  start: number,
  style: HereStyle,
): { end: number; literal?: Literal } {
  let lastEnd = start;
  for (let line = start; line < text.length; line = startOfNextLine(text, line)) {
    const content = text.slice(line, endOfLine(text, line));
    if (style.closes(content))
      return lastEnd > start
        ? { end: line, literal: literalIn(text, { start, end: lastEnd }, content, style) }
        : { end: line };
    lastEnd = line + content.length;
  }
  return { end: text.length };
}
