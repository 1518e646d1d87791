// What the user meant by a range, in editors that do not send just what they show as selected.
import type { Range } from 'vscode-languageserver-protocol';
import { isEmpty, slice, type Span } from '../../shared/text/span.ts';
import type { ClientTraits } from './client-traits.ts';
import type { LiveDocument } from './live-document.ts';

/** Enough to hold a character as the user sees it: an emoji, or a letter and its accents. */
const LONGEST_CHARACTER = 64;

function characterAt(live: LiveDocument, offset: number): Span {
  const { document, span, base } = live.excerpt({ start: offset, end: offset });
  const start = Math.max(0, span.start - LONGEST_CHARACTER);
  const around = slice(document.text, { start, end: span.start + LONGEST_CHARACTER });
  const found = new Intl.Segmenter().segment(around).containing(span.start - start);
  const first = found ? base + start + found.index : offset;
  return { start: first, end: first + (found?.segment.length ?? 0) };
}

function completed(live: LiveDocument, range: Range, { start, end }: Span): Span {
  const last = characterAt(live, end - 1);
  const lineBreak = characterAt(live, last.end);
  const isAllLines =
    start === 0 &&
    range.end.line > 0 &&
    lineBreak.end === live.length &&
    live.positionAt(live.length).character === 0;
  return { start, end: isAllLines ? live.length : last.end };
}

export function selectionMeant(live: LiveDocument, range: Range, { selects }: ClientTraits): Range {
  if (!selects) return range;
  const span = live.spanOf(range);
  if (isEmpty(span)) return range;
  if (selects === 'short') return live.rangeOf(completed(live, range, span));
  return span.end <= characterAt(live, span.start).end ? { start: range.start, end: range.start } : range;
}
