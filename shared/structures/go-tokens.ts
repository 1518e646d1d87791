import { checkTreeSize } from '../base/limits.ts';
import { Refusal, refuseIf } from './data.ts';

export interface GoToken {
  readonly text: string;
  readonly line: number;
}

const TOKEN =
  /(\/\/.*|\/\*[^]*?(?:\*\/|$)|\s+)|`[^`]*`?|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'(?:\\.[^'\n]{0,9}|[^'\\\n])'|[\p{L}\p{N}_]+|<-|\+\+|--|[^]/gu;
/** The tokens after which a line break is a semicolon. */
const ENDS_STATEMENT = /^(?:[\p{L}\p{N}_"'`)\]}]|\+\+|--)/u;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export const isIdentifier = (text: string): boolean => /^[\p{L}_]/u.test(text);

/** Go source as tokens, with the semicolons that the language puts at line ends. The text past the end is "". */
export class GoTokens {
  private readonly tokens: GoToken[] = [];
  private at = 0;

  constructor(source: string) {
    refuseIf(checkTreeSize(source));
    let line = 1;
    for (const [text, blank] of source.matchAll(TOKEN)) {
      const breaks = text.includes('\n') ? text.split('\n').length - 1 : 0;
      if (blank === undefined) this.tokens.push({ text, line });
      else if (breaks > 0 && ENDS_STATEMENT.test(this.tokens.at(-1)?.text ?? ''))
        this.tokens.push({ text: ';', line });
      line += breaks;
    }
  }

  peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? '';
  }

  next(): string {
    const text = this.peek();
    this.at++;
    return text;
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.at++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.error(`"${text}" is expected`);
  }

  identifier(): string {
    if (!isIdentifier(this.peek())) throw this.error('a name is expected');
    return this.next();
  }

  /** Passes one token, or a whole bracketed group, and gives what it passed. */
  skip(): string[] {
    const passed: string[] = [];
    const closers: string[] = [];
    do {
      if (this.peek() === '') throw this.error('the file ends too soon');
      const text = this.next();
      if (Object.hasOwn(CLOSERS, text)) closers.push(CLOSERS[text] ?? '');
      else if (text === closers.at(-1)) closers.pop();
      passed.push(text);
    } while (closers.length > 0);
    return passed;
  }

  /** How many tokens ahead the "[" at this distance is closed. */
  closingOf(ahead: number): number {
    let depth = 0;
    for (let distance = ahead; ; distance++) {
      const text = this.peek(distance);
      depth += Number(text === '[') - Number(text === ']');
      if (depth === 0 || text === '') return distance;
    }
  }

  error(cause: string): Refusal {
    const { line = 1 } = this.tokens[this.at] ?? this.tokens.at(-1) ?? {};
    return new Refusal('malformed', `Line ${line} of the Go file cannot be read: ${cause}.`);
  }
}
