import { ok } from '../../base/result.ts';
import type { FindLiterals, Literal } from './literal.ts';

// A language with no regular expression literals needs no parser to find its strings: it is enough
// to know its comments, its character literals and its strings.

export const LINE_COMMENT = '//.*';
export const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
export const CHARACTER = String.raw`'(?:\\.[^'\r\n]{0,9}|[^'\\\r\n]{1,2})'`;

export interface Lexed {
  /** Where lexing goes on. */
  readonly end: number;
  readonly literal?: Literal | undefined;
}

/**
 * `skipped` are the patterns of comments and the like. `opening` is that of a string's prefix and first
 * quotes, and `readString` takes over from there.
 */
export function lexer(
  skipped: readonly string[],
  opening: string,
  readString: (text: string, start: number, open: string) => Lexed,
): FindLiterals {
  function* literalsIn(text: string): Generator<Literal> {
    const pattern = new RegExp(`${skipped.join('|')}|(?<open>${opening})`, 'g');
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const open = match.groups?.open;
      if (open === undefined) continue;
      const { end, literal } = readString(text, match.index, open);
      if (literal) yield literal;
      pattern.lastIndex = end;
    }
  }
  return (text) => ok(literalsIn(text));
}

interface StringRules {
  readonly close: string;
  /** Whether a backslash keeps the next character from closing the string. */
  readonly backslash?: boolean;
  readonly multiline?: boolean;
  /** Whether a doubled quote stands for one. */
  readonly doubling?: boolean;
  /** Whether quotes straight before the closing ones belong to the string. */
  readonly takesLastClose?: boolean;
  /** Whether braces hold code, which may have strings of its own. */
  readonly holes?: boolean;
  /** In place of a brace alone, what opens such code. */
  readonly hole?: RegExp;
}

const NESTED_STRING =
  /"[^"\\\r\n]{0,1000}(?:\\.[^"\\\r\n]{0,1000}){0,100}"|'[^'\\\r\n]{0,1000}(?:\\.[^'\\\r\n]{0,1000}){0,100}'/y;

/** Where the string whose body starts at `from` ends, and whether it was closed there. */
function endOfString(text: string, from: number, rules: StringRules): { end: number; closed: boolean } {
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === '\n' && !rules.multiline && !(rules.hole && depth > 0)) return { end: at, closed: false };
    if (depth > 0) {
      NESTED_STRING.lastIndex = at;
      if (NESTED_STRING.test(text)) at = NESTED_STRING.lastIndex - 1;
      else if (char === '{' || char === '}') depth += char === '{' ? 1 : -1;
    } else if (char === '\\' && rules.backslash) {
      at += text.startsWith('\r\n', at + 1) ? 2 : rules.holes && text.charAt(at + 1) === '{' ? 0 : 1;
    } else if (rules.hole && matchAt(rules.hole, text, at)) {
      at = rules.hole.lastIndex - 1;
      depth = 1;
    } else if (char === '{' && rules.holes) {
      if (text.charAt(at + 1) === '{') at++;
      else depth = 1;
    } else if (text.startsWith(rules.close, at)) {
      if (rules.takesLastClose && text.startsWith(rules.close, at + 1)) continue;
      if (!rules.doubling || !text.startsWith(rules.close, at + 1))
        return { end: at + rules.close.length, closed: true };
      at++;
    }
  }
  return { end: text.length, closed: false };
}

/** Lexes one string. `build` is not called for one that is never closed. */
export function lexString(
  text: string,
  start: number,
  open: string,
  rules: StringRules,
  build: (span: { start: number; end: number }) => Literal | undefined,
): Lexed {
  const { end, closed } = endOfString(text, start + open.length, rules);
  return { end, literal: closed ? build({ start, end }) : undefined };
}

/** Builds each style once, however many strings a document has. */
export function remembering<T>(build: (open: string) => T): (open: string) => T {
  const built = new Map<string, T>();
  return (open) => {
    const known = built.get(open) ?? build(open);
    if (open.length < 10) built.set(open, known);
    return known;
  };
}

/** For the languages whose block comments nest. */
export function skipNestedComment(text: string, start: number): Lexed {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return { end: marks.lastIndex };
  }
  return { end: text.length };
}

/** What a sticky pattern matches at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Before its line break. */
export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end === -1 ? text.length : end - Number(end > offset && text.charAt(end - 1) === '\r');
}

export const startOfNextLine = (text: string, offset: number): number =>
  text.indexOf('\n', offset) + 1 || text.length;
