/** UTF-16 offsets into a text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Replacement extends Span {
  readonly text: string;
}

export const isEmpty = (span: Span): boolean => span.start === span.end;

export const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

export const sameSpan = (a: Span, b: Span): boolean => a.start === b.start && a.end === b.end;

/** A cursor touches what it is at the edge of; a selection has to overlap it. */
export const touches = (thing: Span, selection: Span): boolean =>
  isEmpty(selection)
    ? contains(thing, selection)
    : thing.start < selection.end && selection.start < thing.end;

export const slice = (text: string, span: Span): string => text.slice(span.start, span.end);

/** Blank space at the text's end may be left out, as some editors do. */
export const coversAll = (text: string, { start, end }: Span): boolean =>
  start === 0 && text.slice(end).trim() === '';

export const byStart = (a: Span, b: Span): number => a.start - b.start;

/** The replacements must be in order and must not overlap. */
export function applyReplacements(text: string, replacements: readonly Replacement[]): string {
  let result = '';
  let copied = 0;
  for (const replacement of replacements) {
    result += text.slice(copied, replacement.start) + replacement.text;
    copied = replacement.end;
  }
  return result + text.slice(copied);
}

/** Counted from 1, as editors show it. */
export function lineNumberAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The line around an offset without its ending, cut `reach` characters to each side. */
export function lineAround(text: string, offset: number, reach: number): Span {
  const from = Math.max(0, offset - reach);
  const after = text.slice(offset, offset + reach);
  const lineEnd = after.search(/[\r\n]/);
  return {
    start: from + text.slice(from, offset).lastIndexOf('\n') + 1,
    end: offset + (lineEnd === -1 ? after.length : lineEnd),
  };
}

/** The one replacement that turns a text into another. It never splits a surrogate pair or a CRLF. */
export function difference(before: string, after: string): Replacement {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  if (/[\r\ud800-\udbff]/.test(before.charAt(start - 1))) start--;
  let kept = 0;
  while (kept < shorter - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  if (
    /[\n\udc00-\udfff]/.test(before.charAt(before.length - kept)) &&
    before.charAt(before.length - kept - 1) !== after.charAt(after.length - kept - 1)
  )
    kept--;
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}

/** Where a span is in a later version of its text, unless the changes reach to both sides of it or into it. */
export function relocate(span: Span, before: string, after: string): Span | undefined {
  if (after.startsWith(before.slice(0, span.end))) return span;
  const shift = after.length - before.length;
  return after.endsWith(before.slice(span.start))
    ? { start: span.start + shift, end: span.end + shift }
    : undefined;
}

/** In order, with those that overlap or meet made one. */
export function joined(spans: readonly Span[]): Span[] {
  const result: { start: number; end: number }[] = [];
  for (const { start, end } of spans.toSorted(byStart)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}
