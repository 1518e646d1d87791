// Reads what the YAML parser refuses, one entry at a time: templates, Maven's `@name@`, quoted lines that PyYAML
// lets stand too far left, and documents too large for a tree. What it is unsure of has no value.
import { CST } from 'yaml';
import { LIMITS } from '../../base/limits.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { endOfLine, matchAt, startOfNextLine } from '../parts/lexer.ts';
import { type FindLiterals, type Literal, syntaxError } from '../parts/literal.ts';
import { childName, type Position, scalarLiteral } from './scalar.ts';
import { parseScalars } from './strict.ts';

const TEMPLATED = fail(
  'unsafe',
  'A template or a build fills this value in, so it is not known here. Select the text to use instead.',
);
const UNREADABLE = fail('malformed', 'This value is not valid YAML. Select the text to use instead.');

/** Of Go's templates and of Jinja. */
const ACTION = /\{\{(?:-? ?\/\*[^]{0,20000}?\*\/ ?-?|[^]{0,4000}?)\}\}|\{%[^]{0,4000}?%\}|\{#[^]{0,20000}?#\}/
  .source;
const HAS_ACTION = /\{[{%#]/;
const ONE_ACTION = new RegExp(ACTION, 'y');
const INDENT = /\ufeff? */y;
const NOTHING_MORE = /[ \t]*(?:(?<![^ \t\n])#.*)?(?=\r?\n|$)/y;
const DOCUMENT_MARK = /(?:---|\.\.\.)(?=\s|$)/y;
const DASH = /-(?: +|(?=\r?\n|$))/y;
const KEY =
  /(?:[!&]\S+ +){0,2}(?:"([^"\r\n]{0,1024})"|'([^'\r\n]{0,1024})'|((?:\{\{[^{}\r\n]{0,500}\}\}|[^\s"'#[{|>])(?:\{\{[^{}\r\n]{0,500}\}\}|[^\s{]|[ \t](?!#)){0,1024}?)) *:(?:[ \t]+|(?=\r?\n|$))/y;
const PROPERTY = /[!&]\S*[ \t]*/y;
const BLOCK_HEADER = /[|>][\d+-]{0,2}/y;

/** An action on the next line that prints. One that trims the line break and adds none goes on with a plain value. */
const PRINTS = /\s*\{\{(?!-? *(?:if|else|end|range|with|define)\b|-? *\/\*|-? *\$\w+ *:?=)/y;
const JOINS_ON = /\s*\{\{- *(?:\.|\$\w*(?![\w ]*:?=))(?![^{}]{0,500}indent)/y;

type Place = Position & { tag: string };
type Value = { readonly end: number; readonly text: Result<string> } | undefined;

function resolve(token: CST.FlowScalar | CST.BlockScalar): Result<string> {
  const errors: unknown[] = [];
  const { value } = CST.resolveAsScalar(token, true, (...error) => errors.push(error));
  return errors.length === 0 ? ok(value) : UNREADABLE;
}

/** Past the template's actions and the spaces between them. */
function afterActions(text: string, from: number): number {
  let at = from;
  while (matchAt(ONE_ACTION, text, at))
    at = ONE_ACTION.lastIndex + (matchAt(INDENT, text, ONE_ACTION.lastIndex)?.[0].length ?? 0);
  return at;
}

/** The end of the last line that is indented past the parent. A line of actions may stand anywhere. */
function endOfDeeperLines(text: string, from: number, parentIndent: number, endsAtComment: boolean): number {
  let end = endOfLine(text, from);
  for (let line = startOfNextLine(text, end); line < text.length; line = startOfNextLine(text, line)) {
    const content = line + (matchAt(INDENT, text, line)?.[0].length ?? 0);
    const isDeeper = content - line > parentIndent;
    const after = afterActions(text, content);
    if (
      text.slice(after, endOfLine(text, after)).trim() === '' &&
      (endsAtComment || !isDeeper || after === content)
    )
      line = after;
    else if (!isDeeper || (endsAtComment && text.charAt(content) === '#')) break;
    else end = endOfLine(text, (line = after));
  }
  return end;
}

function blockScalar(text: string, start: number, { parentIndent, tag }: Place): Value {
  const header = matchAt(BLOCK_HEADER, text, start)?.[0] ?? '';
  const from = startOfNextLine(text, start);
  const last = startOfNextLine(text, endOfDeeperLines(text, start, parentIndent, false));
  const end = last + (matchAt(/(?: *\r?\n){0,1000}/y, text, last)?.[0].length ?? 0);
  const source = text.slice(from, end);
  // Under a tag, which templates do not have, braces are text.
  const isTemplated = tag === '' && (HAS_ACTION.test(source) || matchAt(PRINTS, text, end));
  if (isTemplated || !matchAt(NOTHING_MORE, text, start + header.length)) return { end, text: TEMPLATED };
  const props = [
    { type: 'block-scalar-header', offset: start, indent: parentIndent, source: header } as const,
  ];
  return { end, text: resolve({ type: 'block-scalar', offset: start, indent: parentIndent, props, source }) };
}

/** Past the closing quote, or -1. Quotes inside a template's actions count only if `skipsActions` is off. */
function endOfQuoted(text: string, start: number, skipsActions: boolean): number {
  const mark = text.charAt(start);
  for (let at = start + 1; at < text.length; at++) {
    const char = text.charAt(at);
    if (skipsActions && char === '{' && matchAt(ONE_ACTION, text, at)) at = ONE_ACTION.lastIndex - 1;
    else if (mark === '"' ? char === '\\' : text.startsWith("''", at)) at++;
    else if (char === mark) return at + 1;
  }
  return -1;
}

function quotedScalar(text: string, start: number): Value {
  const end = endOfQuoted(text, start, false);
  if (end === -1) return undefined;
  const source = text.slice(start, end);
  if (matchAt(NOTHING_MORE, text, end)) {
    const type = source.startsWith('"') ? 'double-quoted-scalar' : 'single-quoted-scalar';
    return { end, text: resolve({ type, offset: start, indent: 0, source }) };
  }
  if (!HAS_ACTION.test(source)) return { end, text: UNREADABLE };
  const outer = endOfQuoted(text, start, true);
  return outer === -1 ? undefined : { end: outer, text: TEMPLATED };
}

function plainScalar(text: string, start: number, { parentIndent, tag }: Place): Value {
  const line = text.slice(start, endOfLine(text, start));
  const comment = line.search(/[ \t]#/);
  const lines = text.slice(
    start,
    comment === -1 ? endOfDeeperLines(text, afterActions(text, start), parentIndent, true) : start + comment,
  );
  const source = lines.slice(0, lines.search(/[ \t]#|$/)).trimEnd();
  const end = start + source.length;
  if (tag === '' && (HAS_ACTION.test(source) || source.startsWith('@') || matchAt(JOINS_ON, text, end)))
    return { end, text: TEMPLATED };
  return {
    end,
    text: /:(?:\s|$)/.test(source)
      ? UNREADABLE
      : resolve({ type: 'scalar', offset: start, indent: 0, source }),
  };
}

/** Past the bracket that closes the first, or -1. */
function endOfFlow(text: string, start: number): number {
  let depth = 0;
  for (let at = start, last = ''; at < text.length; at++) {
    const char = text.charAt(at);
    if (`"'`.includes(char) && '[{,:'.includes(last)) at = endOfQuoted(text, at, false) - 1;
    else if (char === '#' && /\s/.test(text.charAt(at - 1))) at = endOfLine(text, at);
    else if ('[{'.includes(char)) depth++;
    else if (']}'.includes(char) && --depth === 0) return at + 1;
    if (at < start) break;
    if (!/[\s#]/.test(char)) last = char;
  }
  return -1;
}

class LineReader {
  readonly literals: Literal[] = [];
  /** The keys and dashes that the current line is under. */
  private parents: { indent: number; name: string; items: number; isItem: boolean }[] = [];
  /** Set where a key or a dash has left its value to the next line. */
  private waiting: Place | undefined;

  constructor(private readonly text: string) {}

  private enter(indent: number, key: string | undefined): Place {
    const { parents } = this;
    const isItem = key === undefined;
    // A list may stand in the column of its key.
    const isOver = (parent = parents.at(-1)): boolean =>
      parent !== undefined &&
      (parent.indent > indent || (parent.indent === indent && (parent.isItem || !isItem)));
    while (isOver()) parents.pop();
    const parent = parents.at(-1);
    const name = childName(parent?.name ?? '', key ?? (parent ? parent.items++ : 0));
    parents.push({ indent, name, items: 0, isItem });
    return { role: isItem ? 'item' : 'value', inFlow: false, parentIndent: indent, name, tag: '' };
  }

  /** Reads the entry on this line. Gives an offset in its last line, or -1 if a quote or bracket is never closed. */
  readEntry(line: number): number {
    const { text } = this;
    let at = line + (matchAt(INDENT, text, line)?.[0].length ?? 0);
    const margin = line + Number(text.charAt(line) === '\ufeff');
    if (matchAt(NOTHING_MORE, text, afterActions(text, at)) || (at === line && text.charAt(at) === '%'))
      return afterActions(text, at);
    let place = this.waiting && at - margin > this.waiting.parentIndent ? this.waiting : undefined;
    this.waiting = undefined;
    if (matchAt(DOCUMENT_MARK, text, margin)) {
      this.parents = [];
      return at;
    }
    for (; matchAt(DASH, text, at) && this.parents.length < LIMITS.nesting; at = DASH.lastIndex)
      place = this.enter(at - margin, undefined);
    const key = matchAt(KEY, text, at);
    if (key) place = this.enter(at - margin, key[1] ?? key[2] ?? key[3] ?? '');
    at += key?.[0].length ?? 0;
    if (!place) return afterActions(text, at);
    for (let property; (property = matchAt(PROPERTY, text, at)?.[0]); at += property.length)
      if (property.startsWith('!')) place.tag = property.trimEnd();
    if (!matchAt(NOTHING_MORE, text, at)) return this.readValue(at, place);
    this.waiting = place;
    return at;
  }

  private readValue(start: number, place: Place): number {
    const { text } = this;
    const first = text.charAt(start);
    if (first === '*') return start;
    if (first === '[' || (first === '{' && afterActions(text, start) === start)) {
      const end = endOfFlow(text, start);
      const scalars = end !== -1 && parseScalars(text.slice(start, end), start, place.name);
      if (scalars && scalars.ok)
        for (const scalar of scalars.value) this.literals.push(scalarLiteral(text, scalar));
      return end;
    }
    const read = '|>'.includes(first) ? blockScalar : `"'`.includes(first) ? quotedScalar : plainScalar;
    const value = read(text, start, place);
    if (!value) return -1;
    this.literals.push(scalarLiteral(text, { ...place, start, ...value }));
    return Math.max(afterActions(text, start), value.end - 1);
  }
}

export const findLiterals: FindLiterals = (text) => {
  const loneCr = text.search(/\r(?!\n)/);
  if (loneCr !== -1) return syntaxError('YAML', text, loneCr);
  const reader = new LineReader(text);
  for (let line = 0; line < text.length && reader.literals.length <= LIMITS.strings;) {
    const end = reader.readEntry(line);
    if (end === -1) return syntaxError('YAML', text, line);
    line = startOfNextLine(text, end);
  }
  return ok(reader.literals);
};
