import { LIMITS } from '../base/limits.ts';
import type { Span } from '../text/span.ts';
import { readersWith } from './readers.ts';
import { type Source, tokensIn, wholeTokens } from './scan.ts';

export interface Hint {
  readonly offset: number;
  readonly label: string;
}

/** The span in pieces that end at line breaks. Of a longer line than editors draw, only the start is taken. */
function* scannable(text: string, { start, end }: Span): Generator<Span> {
  for (let at = start; at < end;) {
    const limit = Math.min(end, at + LIMITS.hintLine);
    const lines = limit === end ? end - at : text.slice(at, limit).lastIndexOf('\n') + 1;
    yield { start: at, end: lines > 0 ? at + lines : limit };

    at = lines > 0 ? at + lines : text.indexOf('\n', limit) + 1 || end;
  }
}

export function hintsIn(source: Source, within: Span, { times = false } = {}): Hint[] {
  const readers = readersWith('hints', times);
  return [...scannable(source.text, within)].flatMap((piece) => {
    const hinted = tokensIn(source, piece, readers).filter(({ readings }) => readings[0]?.hint !== undefined);
    return wholeTokens(source, hinted).map(({ end, readings }) => ({
      offset: end,
      label: readings[0]?.hint ?? '',
    }));
  });
}
