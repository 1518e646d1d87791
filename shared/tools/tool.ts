import type { Result } from '../base/result.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import type { Literal } from '../literals/parts/literal.ts';
import type { Target } from '../literals/targets.ts';
import { lineAround, type Span } from '../text/span.ts';

/** A place in a document, with the string that it is in. */
export interface Site {
  readonly document: ParsedDocument;
  readonly target: Target;
  readonly literal: Literal | undefined;
}

/** A string's value and tag, as they are to stand in the file. */
export interface Written {
  readonly value: string;
  readonly tag?: string | undefined;
  readonly warning?: string | undefined;
}

/** A program that reads files, with what it does to a string beyond the file's syntax. */
export interface Tool {
  readonly name: string;
  /** The syntaxes of the files that it reads. */
  readonly syntaxes: readonly string[];
  /** The cipher format that it can open by itself. */
  readonly format?: string;
  /** Whether the document is surely for it. */
  owns(document: ParsedDocument): boolean;
  /** Whether a new ciphertext in the document had best be in its format. */
  wantsFormat?(document: ParsedDocument): boolean;
  /** The part of a string that a cursor in it means, where the syntax alone would say otherwise. */
  aim?(document: ParsedDocument, literal: Literal, format: string): Span | undefined;
  /** The text that it takes from the target. Fails where it would compute one. */
  read(site: Site): Result<string>;
  /** What to write there so that it takes this text. */
  writePlaintext(site: Site, plaintext: string): Result<Written>;
  /** Fails, or warns, where a ciphertext of this format would not reach it as the value. */
  writeCiphertext(site: Site, ciphertext: string, format: string): Result<Written>;
}

export const siteOf = (document: ParsedDocument, target: Target): Site => ({
  document,
  target,
  literal: document.literals[target.literal ?? -1],
});

/** Whether the target is a part of a string that stands between marks such as `${` and `}`. */
export function isBetween({ document, target, literal }: Site, open: string, close: string): boolean {
  const before = document.text.slice(
    literal?.start ?? lineAround(document.text, target.start, 500).start,
    target.start,
  );
  return before.includes(open) && !before.includes(close, before.lastIndexOf(open));
}
