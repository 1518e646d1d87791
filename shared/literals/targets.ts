import { all, fail, failAt, ok, type Result } from '../base/result.ts';
import { byStart, contains, isEmpty, lineNumberAt, sameSpan, slice, type Span } from '../text/span.ts';
import { indexAround, type ParsedDocument } from './parsed-document.ts';
import { type Literal, trimmed } from './parts/literal.ts';

/** What a cursor or a selection means: the text to work on, and the place for the result. */
export interface Target extends Span {
  /** A string's whole value, a part of one, or source text that is taken as it stands. */
  readonly kind: 'string' | 'part' | 'source';
  readonly value: string;
  /** The string's index among the document's literals. */
  readonly literal?: number;
  /** Where a part starts in its string's value, if that value is known. */
  readonly offsetInValue?: number;
}

/** Means the same in every language's quotes. */
export const NEEDS_NO_ESCAPE = /^[^\\"'`$&<{}\p{C}]*$/u;

const NO_STRING = fail('not-found', 'There is no string at the cursor. Select the text to use.');

export const sourceTarget = (text: string, { start, end }: Span): Target => ({
  start,
  end,
  kind: 'source',
  value: text.slice(start, end),
});

function atCursor(document: ParsedDocument, cursor: Span): Result<Target> {
  const index = indexAround(document, cursor);
  const literal = document.literals[index];
  const { problem } = document;
  if (problem && !(literal?.value.ok && NEEDS_NO_ESCAPE.test(literal.value.value))) {
    return fail(problem.error.code, `${problem.error.message} Select the text to use.`);
  }
  if (!literal) return NO_STRING;
  const { assigned } = literal;
  const part = assigned && contains(assigned, cursor) && partOf(document.text, literal, index, assigned);
  if (part) return ok(part);
  return literal.value.ok
    ? ok({ ...literal.body, kind: 'string', value: literal.value.value, literal: index })
    : literal.value;
}

export function partOf(text: string, literal: Literal, index: number, span: Span): Target | undefined {
  const { quoting, value, body } = literal;
  const part = quoting.unescape(slice(text, span));
  if (!part.ok) return undefined;
  const target = { ...span, kind: 'part', value: part.value, literal: index } as const;
  if (!value.ok) return target;
  const before = quoting.unescape(text.slice(body.start, span.start));
  if (before.ok && value.value.startsWith(part.value, before.value.length)) {
    return { ...target, offsetInValue: before.value.length };
  }
  // A block has lost its indentation, so the part is found by its content. A selection that cuts an escape is not found.
  const offsetInValue = value.value.indexOf(part.value);
  return offsetInValue !== -1 && offsetInValue === value.value.lastIndexOf(part.value)
    ? { ...target, offsetInValue }
    : undefined;
}

function inSelection(document: ParsedDocument, span: Span): Target {
  const { text } = document;
  const core = trimmed(text, span);
  const index = indexAround(document, isEmpty(core) ? span : core);
  const literal = document.literals[index];
  if (!literal) return sourceTarget(text, span);
  const { body, value } = literal;
  const meant = literal.isBlock ? core : span;
  const content = literal.isBlock ? trimmed(text, body) : body;
  const isWhole = literal.tag
    ? contains(meant, content)
    : sameSpan(meant, literal) || sameSpan(meant, content);
  if (isWhole && value.ok) return { ...body, kind: 'string', value: value.value, literal: index };
  if (isWhole) return sourceTarget(text, body);
  return (contains(body, span) && partOf(text, literal, index, span)) || sourceTarget(text, span);
}

/** Whether a selection is a string and some of the spaces or line breaks around it, which the file needs. */
export function isLooselySelected(document: ParsedDocument, span: Span): boolean {
  const { text, literals, exact } = document;
  const core = trimmed(text, span);
  const literal = literals[indexAround(document, core)];
  const isAll = sameSpan(span, { start: 0, end: text.length });
  return exact && literal !== undefined && sameSpan(literal, core) && !sameSpan(span, core) && !isAll;
}

/** A cursor means the string it is in. A selection means a string or a part of one where it can, and else its own text. */
export function targetAt(document: ParsedDocument, { start, end }: Span): Result<Target> {
  const span = { start, end };
  return isEmpty(span) ? atCursor(document, span) : ok(inSelection(document, span));
}

/** In order, with several cursors in one string counted once. */
export function distinct<T extends Span>(targets: readonly T[]): Result<T[]> {
  const sorted = targets
    .toSorted(byStart)
    .filter((target, index, list) => !sameSpan(target, list[index - 1] ?? { start: -1, end: -1 }));
  const overlaps = sorted.some((target, index) => target.start < (sorted[index - 1]?.end ?? 0));
  return overlaps
    ? fail('usage', 'Two selections overlap, or one is inside the string at another cursor.')
    : ok(sorted);
}

/** Among several places, a failure has to say which. */
export const onLine = <T>(text: string, span: Span, count: number, result: Result<T>): Result<T> =>
  result.ok || count === 1 ? result : failAt(`Line ${lineNumberAt(text, span.start)}`, result);

export function targetsAt(document: ParsedDocument, spans: readonly Span[]): Result<Target[]> {
  const targets = all(
    (function* () {
      for (const span of spans) yield onLine(document.text, span, spans.length, targetAt(document, span));
    })(),
  );
  return targets.ok ? distinct(targets.value) : targets;
}
