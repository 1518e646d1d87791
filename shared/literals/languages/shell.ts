import { LIMITS } from '../../base/limits.ts';
import { ok } from '../../base/result.ts';
import { type FindLiterals, INTERPOLATED, type Literal, literalOf, syntaxError } from '../parts/literal.ts';
import { ANSI_C, DOUBLE, hereDocument, SINGLE, soleQuoting, WORD } from './shell-styles.ts';

const WORD_END = /[\s;&|<>()]/;
const NAME_PREFIX = /^(?:\w+\+?|--?[\w-]+)=/;
const HERE_DOCUMENT = /<<(-?)[ \t]*(\\?)(["']?)([A-Za-z_][\w.-]*)\3/y;
const DEEPEST_NESTING = 100;

/** Splits a script into words, as far as is needed to know where each string starts and ends. */
class Words {
  readonly literals: Literal[] = [];
  /** Where a quote opened that is never closed. */
  unclosed: number | undefined;
  private at = 0;
  private depth = 0;
  private hereDocuments: RegExpExecArray[] = [];

  constructor(private readonly text: string) {}

  /** Reads commands up to `closer`, which ends a substitution. */
  commands(closer?: ')' | '`'): void {
    const { text } = this;
    let parentheses = 0;
    while (this.at < text.length && this.literals.length <= LIMITS.strings) {
      const char = text.charAt(this.at);
      if (char === closer && (closer === '`' || parentheses === 0)) return;
      HERE_DOCUMENT.lastIndex = this.at;
      const here = char === '<' && text.charAt(this.at - 1) !== '<' ? HERE_DOCUMENT.exec(text) : null;
      if (here && parentheses < 2) {
        this.hereDocuments.push(here);
        this.at += here[0].length;
      } else if (char === '#') {
        this.at = this.endOfLine(this.at);
      } else if (char === '\\' && /[\r\n]/.test(text.charAt(this.at + 1))) {
        this.at += 2;
      } else if (WORD_END.test(char)) {
        parentheses = Math.max(0, parentheses + Number(char === '(') - Number(char === ')'));
        this.at++;
        if (char === '\n') this.readHereDocuments();
      } else {
        this.word(closer);
      }
    }
  }

  private endOfLine(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end === -1 ? this.text.length : end;
  }

  private readHereDocuments(): void {
    const { text } = this;
    for (const [, dash, backslash, quote, delimiter = ''] of this.hereDocuments.splice(0)) {
      const start = this.at;
      let end = start;
      while (this.at < text.length) {
        const lineStart = this.at;
        const line = text.slice(lineStart, this.endOfLine(lineStart));
        this.at += line.length + 1;
        if ((dash ? line.trim() : line.trimEnd()) === delimiter) break;
        end = lineStart + line.replace(/\r$/, '').length;
      }
      const style = hereDocument(delimiter, !backslash && !quote, Boolean(dash));
      if (end > start) this.literals.push({ ...literalOf(text, { start, end }, [style]), isBlock: true });
    }
  }

  private word(closer?: string): void {
    const { text } = this;
    const name = NAME_PREFIX.exec(text.slice(this.at, this.at + 200))?.[0] ?? '';
    const start = (this.at += name.length);
    while (this.at < text.length && !WORD_END.test(text.charAt(this.at)) && text.charAt(this.at) !== closer) {
      this.piece(false);
    }
    const span = { start, end: Math.min(this.at, text.length) };
    if (span.end === start) return;
    const source = text.slice(start, span.end);
    const isGlob = !name && /^[^'"\\]*[*?[{]/.test(source);
    const styles = [soleQuoting(source) ?? WORD, SINGLE, DOUBLE, ANSI_C] as const;
    this.literals.push(literalOf(text, span, styles, isGlob ? INTERPOLATED : undefined));
  }

  /** Passes one character, or all of the quoted string or expansion that starts with it. */
  private piece(inDoubleQuotes: boolean): void {
    const { text } = this;
    const start = this.at;
    const opener = /^(?:\$[({']|["'`\\])/.exec(text.slice(start, start + 2))?.[0] ?? '';
    if (opener === '' || (inDoubleQuotes && opener.endsWith("'"))) {
      this.at++;
      return;
    }
    this.at += opener.length;
    if (++this.depth > DEEPEST_NESTING) this.at = text.length;
    else if (opener === '$(' || opener === '`') this.commands(opener === '`' ? '`' : ')');
    else if (opener === '"') this.until('"', () => this.piece(true));
    else if (opener === '${') this.until('}', () => this.piece(inDoubleQuotes));
    else if (opener !== '\\')
      this.until("'", () => (this.at += opener === "$'" && text.charAt(this.at) === '\\' ? 2 : 1));
    this.depth--;
    if (this.at++ >= text.length) this.unclosed = start;
  }

  private until(closer: string, step: () => void): void {
    while (this.at < this.text.length && this.text.charAt(this.at) !== closer) step();
  }
}

export const findLiterals: FindLiterals = (text) => {
  const words = new Words(text);
  words.commands();
  return words.unclosed === undefined || words.literals.length > LIMITS.strings
    ? ok(words.literals)
    : syntaxError('shell', text, words.unclosed);
};
