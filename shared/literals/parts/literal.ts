import { fail, ok, type Result } from '../../base/result.ts';
import { lineNumberAt, type Replacement, slice, type Span } from '../../text/span.ts';

/** What the document asks of any text that is written into it. */
export interface Layout {
  readonly eol: string;
  /** Set where it is saved in a legacy encoding, and escapes are wanted for the rest. */
  readonly asciiOnly?: boolean;
}

/** One way that a language writes a string. */
export interface Quoting {
  readonly open: string;
  readonly close: string;
  /** Fails where the source has no one value: interpolation, or a bad escape. */
  unescape(source: string): Result<string>;
  /** `undefined` where this style cannot hold the text. */
  escape(text: string, layout: Layout): string | undefined;
}

/** A string in a document. Its span takes in the quotes. */
export interface Literal extends Span {
  readonly body: Span;
  readonly value: Result<string>;
  readonly quoting: Quoting;
  /** Set where it is whole lines, so that a selection of them may take in their indentation. */
  readonly isBlock?: boolean;
  /** Set where its value has to end in a line break, which then is no part of a ciphertext in it. */
  readonly endsInBreak?: boolean;
  /** Set where it reads `NAME=value`. A cursor in the value then means only that. */
  readonly assigned?: Span | undefined;
  /** The keys that lead to it, joined by dots, in the syntaxes that have such names. */
  readonly name?: string | undefined;
  /** As YAML writes it. It is empty where there could be a tag but is none. */
  readonly tag?: string | undefined;
  /** The edit that gives it another value, and perhaps another tag, in its own style where that can hold it. */
  rewrite(value: string, layout: Layout, tag?: string): Replacement | undefined;
}

/** Every string of a document, or the syntax error that hides them. They are taken one by one, up to a limit. */
export type FindLiterals = (text: string) => Result<Iterable<Literal>>;

/** For a syntax in which one pattern finds each entry. */
export const byPattern =
  (pattern: RegExp, read: (text: string, match: RegExpExecArray) => Literal | undefined): FindLiterals =>
  (text) =>
    ok(
      (function* () {
        for (const match of text.matchAll(pattern)) {
          const literal = read(text, match);
          if (literal) yield literal;
        }
      })(),
    );

export const INTERPOLATED = fail(
  'unsafe',
  'This string has interpolation, so its value is known only at run time. Select the text to use instead.',
);

export const NOT_A_STRING = fail(
  'unsafe',
  'This value is not a string, and would come back as one. Put it in quotes, or select it.',
);

/** The style of numbers, dates and booleans. */
export const NOT_QUOTED: Quoting = {
  open: '',
  close: '',
  unescape: () => NOT_A_STRING,
  escape: () => undefined,
};

export const BAD_ESCAPE = fail(
  'malformed',
  'This string has an escape that cannot be read as text. Select the text to use instead.',
);

export const syntaxError = (language: string, text: string, offset: number): Result<never> =>
  fail('malformed', `Line ${lineNumberAt(text, offset)} is not valid ${language}.`);

/** The whole source of a string, in the first of the styles that can hold it. */
export function spell(value: string, layout: Layout, styles: readonly Quoting[]): string | undefined {
  for (const style of styles) {
    const body = style.escape(value, layout);
    if (body !== undefined) return style.open + body + style.close;
  }
  return undefined;
}

/** A literal in the first of the styles. The others are for values that it cannot hold. */
export function literalOf(
  text: string,
  { start, end }: Span,
  styles: readonly [Quoting, ...Quoting[]],
  value?: Result<string>,
): Literal {
  const [quoting] = styles;
  const body = { start: start + quoting.open.length, end: end - quoting.close.length };
  return {
    start,
    end,
    body,
    quoting,
    value: value ?? quoting.unescape(slice(text, body)),
    rewrite(newValue, layout) {
      const escaped = quoting.escape(newValue, layout);
      if (escaped !== undefined) return { ...body, text: escaped };
      const source = spell(newValue, layout, styles.slice(1));
      return source === undefined ? undefined : { start, end, text: source };
    },
  };
}

export const spanOf = (match: RegExpExecArray): Span => ({
  start: match.index,
  end: match.index + match[0].length,
});

/** The span without the white space at its ends. */
export function trimmed(text: string, { start, end }: Span): Span {
  while (start < end && ' \t\r\n'.includes(text.charAt(start))) start++;
  while (end > start && ' \t\r\n'.includes(text.charAt(end - 1))) end--;
  return { start, end };
}
