// Ruby needs its parser to tell `/` and `%` from the start of a literal. What stands before them nearly always shows it.
import { ok } from '../../base/result.ts';
import type { Span } from '../../text/span.ts';
import {
  AS_BRACED,
  codePoint,
  CONTINUATION,
  CRLF_IS_LF,
  escaper,
  HEX,
  letters,
  unescaper,
  utf8Bytes,
} from '../parts/escapes.ts';
import { readHereDocument } from '../parts/here-document.ts';
import { endOfLine, remembering, startOfNextLine } from '../parts/lexer.ts';
import { type FindLiterals, type Literal, literalOf, type Quoting } from '../parts/literal.ts';
import { SINGLE } from './php.ts';

const unescape = unescaper(
  [
    utf8Bytes(`x${HEX}{1,2}|[0-7]{1,3}`),
    codePoint(`u(?:${HEX}{4}|\\{${HEX}{1,6}\\})`),
    letters('abefnrstv'),
    CONTINUATION,
    ['\\\\[cCMux]', () => undefined],
    ['\\\\[^]', (match) => match.charAt(1)],
    CRLF_IS_LF,
  ],
  '#(?:\\{|@@?[A-Za-z_]|\\$[^\\s#%()[\\]{}^|])',
);

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const closerOf = (open: string): string => CLOSERS[open.slice(-1)] ?? open.slice(-1);

const stylesFor = remembering((open): [Quoting, ...Quoting[]] => {
  const close = closerOf(open);
  const marks = `[${(open.slice(-1) + close).replace(/[\\\][^-]/g, '\\$&')}]`;
  const escape = escaper({ special: `${marks}|#(?=[{$@])`, numbered: AS_BRACED });
  if (open !== "'" && !open.startsWith('%q')) return [{ open, close, unescape, escape }];
  const plain: Quoting = {
    open,
    close,
    unescape: unescaper([[`\\\\(?:\\\\|${marks})`, (match) => match.charAt(1)], CRLF_IS_LF]),
    escape: (text, layout) => (open === "'" ? SINGLE.escape(text, layout) : undefined),
  };
  return [plain, ...stylesFor('"')];
});

const TOKEN =
  /#.*|^=begin\b[^]*?(?:^=end\b.*|$(?![^]))|^__END__\r?$[^]*|\$[^\s\w]|(?<![\w)\]}?"'])\?\\?\S(?!\w)|(?:\.|\bdef |(?<![\w"':]):)[/%`]|<<[~-]?(?:["'`][^"'`\r\n]{1,100}["'`]|[A-Za-z_]\w{0,100})|%[qQwWiIrsx]?[^\s\w]|["'`/{}\n]/gm
    .source;

/** Whether a value may start here, as opposed to an operator. After a method's name, the spaces decide. */
function startsValue(text: string, at: number, after: string): boolean {
  const before = text.slice(Math.max(0, at - 40), at);
  if (
    /(?:^|[\n=(,[{|&!~;:+\-*<>]|\s\?|\b(?:if|unless|when|while|until|and|or|not|return|then|elsif|else|in|do))[ \t]*$/.test(
      before,
    )
  )
    return !/\bclass[ \t]*$/.test(before);
  return /(?<![\w@$])[a-z_]\w*[?!]?[ \t]+$/.test(before) && !/[\s=]/.test(after);
}

const DEEPEST_NESTING = 50;

class Strings {
  private at = 0;
  private heredocs: string[] = [];

  constructor(private readonly text: string) {}

  /** Reads code to the end of the text or, inside `#{…}`, to the closing brace. */
  *code(nesting = 0): Generator<Literal> {
    const { text } = this;
    const pattern = new RegExp(TOKEN, 'gm');
    for (let braces = 0; ;) {
      pattern.lastIndex = this.at;
      const { 0: token, index: start = text.length } = pattern.exec(text) ?? {};
      this.at = start + (token?.length ?? 0);
      if (token === undefined || (token === '}' && braces-- === 0 && nesting > 0)) return;
      if (token === '{') braces++;
      else if (token === '\n') yield* this.readHeredocs();
      else if (token.startsWith('<<')) this.openHeredoc(token, start);
      else if (
        /^["'`]/.test(token) ||
        (/^[/%]/.test(token) && startsValue(text, start, text.charAt(start + 1)))
      )
        yield* this.delimited(token, start, nesting);
      else if (token.startsWith('%')) this.at = start + 1;
    }
  }

  private openHeredoc(token: string, start: number): void {
    const isPlainlyOne = /^<<(?:[~-]|[A-Z_]{2})/.test(token) && !/\w/.test(this.text.charAt(start - 1));
    if (isPlainlyOne || startsValue(this.text, start, token.charAt(2))) this.heredocs.push(token);
    else this.at = start + 2;
  }

  private *readHeredocs(): Generator<Literal> {
    for (const open of this.heredocs.splice(0)) {
      const [, kind = '', quote = '', word = ''] = /^<<([~-]?)(["'`]?)(.*)\2$/.exec(open) ?? [];
      const { end, literal } = readHereDocument(this.text, this.at, {
        closes: (line) => (kind ? line.trimStart() : line) === word,
        margin: kind === '~' ? 'least indented line' : undefined,
        keepsLastBreak: true,
        unescape: quote === "'" ? (source) => ok(source.replaceAll('\r\n', '\n')) : unescape,
        escape: quote === "'" ? undefined : (plain) => plain.replace(/\\|#(?=[{$@])/g, '\\$&'),
      });
      if (literal && quote !== '`') yield literal;
      this.at = startOfNextLine(this.text, endOfLine(this.text, end));
    }
  }

  private *delimited(open: string, start: number, nesting: number): Generator<Literal> {
    const { text } = this;
    const close = closerOf(open);
    const interpolates = !/^(?:'|%[qwis])/.test(open);
    for (let depth = 1; depth > 0;) {
      if (this.at >= text.length || nesting > DEEPEST_NESTING) {
        this.at = text.length;
        return;
      }
      const char = text.charAt(this.at++);
      if (char === '\\') this.at++;
      else if (char === close) depth--;
      else if (char === open.at(-1)) depth++;
      else if (interpolates && char === '#' && text.charAt(this.at) === '{') {
        this.at++;
        yield* this.code(nesting + 1);
      }
    }
    const span: Span = { start, end: this.at };
    if (/^(?:["']|%[qQ]?\W)/.test(open)) yield literalOf(text, span, stylesFor(open));
  }
}

export const findLiterals: FindLiterals = (text) => ok(new Strings(text).code());
