import { LIMITS, tooLarge, tooMany } from '../base/limits.ts';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { applyReplacements, byStart, contains, type Replacement, type Span } from '../text/span.ts';
import type { FindLiterals, Literal } from './parts/literal.ts';
import { plainQuotes } from './parts/plain-quotes.ts';
import { syntaxOf } from './recognise-syntax.ts';
import type { SourceText } from './source-text.ts';
import type { Syntax } from './syntaxes.ts';

interface Parse {
  /** In order of their starts. One may lie inside another's interpolation. */
  readonly literals: readonly Literal[];
  /** Whether they were found by the language's own rules, and not just by their quotes. */
  readonly exact: boolean;
  /** Why a known language's rules could not be used. */
  readonly problem: Failed | undefined;
  /** Whether only the syntax's lenient reader could find them. */
  readonly isLoose: boolean;
}

export interface ParsedDocument extends SourceText, Parse {
  readonly syntax: Syntax | undefined;
}

function collect(findLiterals: FindLiterals, text: string): Result<Literal[]> {
  try {
    const found = findLiterals(text);
    if (!found.ok) return found;
    const literals: Literal[] = [];
    for (const literal of found.value)
      if (literals.push(literal) > LIMITS.strings) return tooMany('strings in the document', LIMITS.strings);
    return ok(literals.sort(byStart));
  } catch (error) {
    // Parsers and patterns recurse, and the stack is their limit.
    if (!(error instanceof RangeError)) throw error;
    return fail('too-large', 'The document is nested too deeply, or has a string with too many parts.');
  }
}

async function parse(text: string, syntax: Syntax | undefined): Promise<Parse> {
  const unread = { literals: [], exact: false, isLoose: false };
  if (text.length > LIMITS.parsedDocument)
    return { ...unread, problem: tooLarge('The document', LIMITS.parsedDocument) };
  const strict = syntax && collect(await syntax.load(), text);
  const loose =
    strict?.ok === false && syntax?.loadLenient ? collect(await syntax.loadLenient(), text) : undefined;
  const found = loose?.ok ? loose : strict;
  if (found?.ok) return { literals: found.value, exact: true, isLoose: found === loose, problem: undefined };
  const quoted = collect(plainQuotes, text);
  return quoted.ok
    ? { ...unread, literals: quoted.value, problem: found }
    : { ...unread, problem: found ?? quoted };
}

export async function parseDocument(source: SourceText): Promise<ParsedDocument> {
  const syntax = syntaxOf(source);
  return { ...source, syntax, ...(await parse(source.text, syntax)) };
}

/** It stays in its syntax, even if the edit takes away what that was known by. */
export async function afterEdit<Document extends ParsedDocument>(
  document: Document,
  replacements: readonly Replacement[],
): Promise<Document> {
  const text = applyReplacements(document.text, replacements);
  return { ...document, text, ...(await parse(text, document.syntax)) };
}

/** The index of the innermost literal that holds the span, or -1. */
export function indexAround({ literals }: ParsedDocument, span: Span): number {
  let low = 0;
  for (let high = literals.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((literals[middle]?.start ?? 0) <= span.start) low = middle + 1;
    else high = middle;
  }
  // Those inside an interpolation come between a string and the rest of it, but there are never many.
  const from = Math.max(0, low - 64);
  const index = literals.slice(from, low).findLastIndex((literal) => contains(literal, span));
  return index === -1 ? -1 : from + index;
}

export const lineEndingOf = (text: string): string =>
  text.charAt(text.indexOf('\n') - 1) === '\r' ? '\r\n' : '\n';
