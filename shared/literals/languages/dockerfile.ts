import { all, fail, ok } from '../../base/result.ts';
import type { Span } from '../../text/span.ts';
import { letters, OTHER_ESCAPES_STAY, raw, unescaper, withLineBreaks } from '../parts/escapes.ts';
import { endOfLine, matchAt, startOfNextLine } from '../parts/lexer.ts';
import { type FindLiterals, type Literal, literalOf, type Quoting } from '../parts/literal.ts';
import { jsonLiterals } from './json.ts';
import { DOUBLE as SHELL_DOUBLE, soleQuoting } from './shell-styles.ts';

const OTHER_ESCAPE = fail(
  'unsupported',
  'This Dockerfile has its own escape character, which Hashlens does not read.',
);

const VARIABLE = '\\$[\\w{@*#?$!-]';
const CONTINUATION = ['\\\\[ \\t]*\\r?\\n', () => ''] as const;

// Docker joins lines before it reads quotes, and has no escape for a line break.
const SINGLE: Quoting = { ...raw("'", "'", 'none', /\\/), unescape: unescaper([CONTINUATION]) };
const DOUBLE: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([CONTINUATION, letters('"$\\'), OTHER_ESCAPES_STAY], VARIABLE),
  escape: (text, layout) => withLineBreaks(text, layout, 'none')?.replace(/["$\\]/g, '\\$&'),
};

const unescapeBare = unescaper([CONTINUATION, ['\\\\[^]', (match) => match.charAt(1)]], VARIABLE);
const QUOTED = /'[^']*'|"[^"\\]*(?:\\[^][^"\\]*)*"/.source;
const PIECES = new RegExp(`${QUOTED}|(?:\\\\[^]|[^'"\\\\])+`, 'g');
const quotingOf = (piece: string): Quoting | undefined =>
  [SINGLE, DOUBLE].find(({ open }) => piece.startsWith(open));

const BARE: Quoting = {
  open: '',
  close: '',
  unescape(source) {
    const pieces = all(
      (source.match(PIECES) ?? []).map(
        (piece) => quotingOf(piece)?.unescape(piece.slice(1, -1)) ?? unescapeBare(piece),
      ),
    );
    return pieces.ok ? ok(pieces.value.join('')) : pieces;
  },
  escape: (text) => (/^[\w.+/=:@%,()-]+$/.test(text) ? text : undefined),
};

const INSTRUCTION = /[ \t\ufeff]*(?:ONBUILD[ \t]+)?([A-Z]+)[ \t]+/iy;
const GAP = /(?:[ \t]|\\[ \t]*\r?\n(?:[ \t]*(?:#.*)?\r?\n){0,1000}){0,10000}/y;
const WORD = new RegExp(`(?:${QUOTED}|\\\\(?![ \\t]*\\r?\\n)[^]|[^\\s'"\\\\]+){1,10000}`, 'y');
const NAME = /^(?:"[^"]*"|[^="']+)=/;

function valueAt(text: string, span: Span): Literal {
  const source = text.slice(span.start, span.end);
  const own = source.match(PIECES)?.length === 1 ? quotingOf(source) : undefined;
  return literalOf(text, span, [own ?? BARE, DOUBLE]);
}

function* wordsIn(text: string, { start, end }: Span): Generator<Span> {
  const part = text.slice(start, end);
  for (let at = 0; matchAt(GAP, part, at) && matchAt(WORD, part, GAP.lastIndex); at = WORD.lastIndex)
    yield { start: start + GAP.lastIndex, end: start + WORD.lastIndex };
}

function* assignments(text: string, span: Span, instruction: string): Generator<Literal> {
  const [first, ...others] = [...wordsIn(text, span)];
  if (!first) return;
  const nameIn = ({ start, end }: Span): string | undefined => NAME.exec(text.slice(start, end))?.[0];
  // `ENV name value` takes the rest of the line.
  if (nameIn(first) === undefined) {
    const rest = { start: others[0]?.start ?? 0, end: others.at(-1)?.end ?? 0 };
    if (instruction !== 'ARG' && rest.start < rest.end) yield valueAt(text, rest);
    return;
  }
  for (const word of [first, ...others]) {
    const start = word.start + (nameIn(word)?.length ?? Infinity);
    if (start < word.end) yield valueAt(text, { start, end: word.end });
  }
}

/** The shell reads these, once Docker has joined the lines. So only a quoted word on one line is sure. */
function* commandStrings(text: string, span: Span): Generator<Literal> {
  for (const word of wordsIn(text, span)) {
    const start = word.start + (/^[\w-]+=/.exec(text.slice(word.start, word.end))?.[0].length ?? 0);
    const source = text.slice(start, word.end);
    const own = /^["'].*$/.test(source) ? soleQuoting(source) : undefined;
    if (own) yield literalOf(text, { start, end: word.end }, [onOneLine(own), onOneLine(SHELL_DOUBLE)]);
  }
}

const onOneLine = (style: Quoting): Quoting => ({
  ...style,
  escape: (text, layout) => (/[\r\n]/.test(text) ? undefined : style.escape(text, layout)),
});

/** The end of the instruction that goes on from this offset. Comments and blank lines do not end it. */
function endOfInstruction(text: string, from: number): number {
  for (let line = from; ; line = startOfNextLine(text, line)) {
    const end = endOfLine(text, line);
    const content = text.slice(line, end).trim();
    if (end === text.length || !(content.endsWith('\\') || (line > from && /^(?:#|$)/.test(content))))
      return end;
  }
}

function endOfHeredocs(text: string, { start, end }: Span): number {
  let last = end;
  for (const [, word] of text.slice(start, end).matchAll(/(?<=^|\s)\d*<<-?["']?([A-Za-z_]\w*)/g)) {
    for (let line = ''; line !== word && last < text.length;) {
      const next = startOfNextLine(text, last);
      line = text.slice(next, (last = endOfLine(text, next))).trim();
    }
  }
  return last;
}

function* literalsIn(text: string): Generator<Literal> {
  for (let line = 0; line < text.length; line = startOfNextLine(text, line)) {
    const instruction = matchAt(INSTRUCTION, text, line)?.[1]?.toUpperCase();
    if (instruction === undefined) continue;
    const span = { start: INSTRUCTION.lastIndex, end: endOfInstruction(text, INSTRUCTION.lastIndex) };
    line = span.end;
    if (['ENV', 'ARG', 'LABEL'].includes(instruction)) {
      yield* assignments(text, span, instruction);
      continue;
    }
    if (/^\[\s*"/.test(text.slice(span.start, span.end)))
      for (const literal of jsonLiterals(text, span)) yield { ...literal, tag: undefined };
    else if (['RUN', 'CMD', 'ENTRYPOINT'].includes(instruction)) yield* commandStrings(text, span);
    line = endOfHeredocs(text, span);
  }
}

export const findLiterals: FindLiterals = (text) =>
  /^#\s*escape\s*=\s*`/im.test(text.slice(0, 500)) ? OTHER_ESCAPE : ok(literalsIn(text));
