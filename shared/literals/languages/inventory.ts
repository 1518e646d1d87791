// Ansible's INI inventory. A host's line is split as Python's shlex does it, a line under [group:vars] is not,
// and each value is then taken for a Python literal if it is one.
import { all, ok, type Result } from '../../base/result.ts';
import {
  AS_CODE_POINT,
  codePoint,
  escaper,
  HEX,
  letters,
  OTHER_ESCAPES_STAY,
  raw,
  unescaper,
  withLineBreaks,
} from '../parts/escapes.ts';
import { endOfLine, matchAt, startOfNextLine } from '../parts/lexer.ts';
import {
  type FindLiterals,
  type Layout,
  type Literal,
  literalOf,
  NOT_A_STRING,
  type Quoting,
  trimmed,
} from '../parts/literal.ts';

/** What Python may read as something other than this very text. */
const MAY_BE_LITERAL =
  /^(?:[\s"'[({]|[rbu]{1,2}["']|(?:True|False|None|set\(\s*\)|\.\.\.|[-+ ]*(?:0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d+)?j?))\s*(?:$|[#,]|[-+][\d. ]+j))/i;
const PYTHON_STRING = /^(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*')$/;

const unescapePython = unescaper([
  codePoint(`(?:x${HEX}{2}|u${HEX}{4}|U${HEX}{8})`),
  codePoint('[0-7]{1,3}', 8),
  letters('\\\'"abfnrtv'),
  OTHER_ESCAPES_STAY,
]);
const pythonString = (mark: string): Quoting & { escape(text: string, layout: Layout): string } => ({
  open: mark,
  close: mark,
  unescape: unescapePython,
  escape: escaper({ special: mark, numbered: AS_CODE_POINT }),
});
const [PYTHON_DOUBLE, PYTHON_SINGLE] = [pythonString('"'), pythonString("'")];

function evaluate(text: string): Result<string> {
  if (PYTHON_STRING.test(text)) return unescapePython(text.slice(1, -1));
  return MAY_BE_LITERAL.test(text) ? NOT_A_STRING : ok(text);
}

/** A style of shlex's, with Python's reading on top. */
const evaluated = (style: Quoting): Quoting => ({
  ...style,
  unescape(source) {
    const text = style.unescape(source);
    return text.ok ? evaluate(text.value) : text;
  },
  escape(text, layout) {
    const isPlain = !MAY_BE_LITERAL.test(text) && withLineBreaks(text, layout, 'none') !== undefined;
    return style.escape(isPlain ? text : `'${PYTHON_SINGLE.escape(text, layout)}'`, layout);
  },
});

const unescapeDouble = unescaper([letters('"\\'), OTHER_ESCAPES_STAY]);
const PIECES = /'[^']*'|"[^"\\]*(?:\\.[^"\\]*)*"|\\.|[^\s'"\\#]+/g;

const SINGLE = evaluated(raw("'", "'", 'none'));
const DOUBLE = evaluated({
  open: '"',
  close: '"',
  unescape: unescapeDouble,
  escape: (text) => text.replace(/["\\]/g, '\\$&'),
});
const WORD = evaluated({
  ...raw('', '', 'none', /^$|[\s"'\\#]/),
  unescape(source) {
    const pieces = all(
      (source.match(PIECES) ?? []).map((piece) =>
        piece.startsWith('"')
          ? unescapeDouble(piece.slice(1, -1))
          : ok(piece.replace(/^'(.*)'$|^\\(.)$/, '$1$2')),
      ),
    );
    return pieces.ok ? ok(pieces.value.join('')) : pieces;
  },
});

const REST_OF_LINE: Quoting = {
  open: '',
  close: '',
  unescape: evaluate,
  escape: (text, layout) =>
    MAY_BE_LITERAL.test(text) || /\s$/.test(text) ? undefined : withLineBreaks(text, layout, 'none'),
};

const VARIABLE = new RegExp(`[ \\t]+[\\w.-]+=((?:${PIECES.source}){0,1000})`, 'y');

function* hostVariables(text: string, start: number, line: string): Generator<Literal> {
  let at = line.search(/(?<=\S)\s|$/);
  for (let match; (match = matchAt(VARIABLE, line, at));) {
    const [whole, source = ''] = match;
    at += whole.length;
    const own =
      source.match(PIECES)?.length === 1
        ? [SINGLE, DOUBLE].find(({ open }) => source.startsWith(open))
        : undefined;
    if (source !== '')
      yield literalOf(text, { start: start + at - source.length, end: start + at }, [own ?? WORD, DOUBLE]);
  }
}

function groupVariable(text: string, start: number, line: string): Literal[] {
  const span = trimmed(text, { start: start + line.indexOf('=') + 1, end: start + line.length });
  const source = text.slice(span.start, span.end);
  if (!line.includes('=') || source === '') return [];
  if (PYTHON_STRING.test(source))
    return [literalOf(text, span, [source.startsWith('"') ? PYTHON_DOUBLE : PYTHON_SINGLE])];
  return [literalOf(text, span, [REST_OF_LINE, PYTHON_DOUBLE])];
}

function* literalsIn(text: string): Generator<Literal> {
  let section = '';
  for (let start = 0; start < text.length; start = startOfNextLine(text, start)) {
    const line = text.slice(start, endOfLine(text, start));
    const heading = /^\s*\[([^\]\s]+)\]\s*(?:#|$)/.exec(line)?.[1];
    if (heading !== undefined) section = heading;
    else if (!/^\s*[#;]/.test(line))
      yield* section.endsWith(':vars') ? groupVariable(text, start, line) : hostVariables(text, start, line);
  }
}

export const findLiterals: FindLiterals = (text) => ok(literalsIn(text));
