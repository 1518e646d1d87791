import { ok, type Result } from '../base/result.ts';
import type { Span } from '../text/span.ts';
import type { Problem } from './parts/reading.ts';
import { readersWith } from './readers.ts';
import { isWholeToken, tokensIn } from './scan.ts';

const MOST_PROBLEMS = 1000;

/** What is certainly wrong with the tokens of a document. `now` is in Unix milliseconds. */
export function problemsIn({
  text,
  fileName,
  now,
  certificates,
}: {
  text: string;
  fileName: string;
  now: number;
  certificates?: boolean;
}): Result<(Problem & Span)[]> {
  const source = { text, fileName, clock: { now, offsetAt: () => 0 } };
  const problems: (Problem & Span)[] = [];
  for (const { start, end, readings } of tokensIn(
    source,
    { start: 0, end: text.length },
    readersWith('diagnoses', certificates),
  )) {
    const problem = readings[0]?.problem;
    if (problem && isWholeToken(source, { start, end })) problems.push({ ...problem, start, end });
    if (problems.length === MOST_PROBLEMS) break;
  }
  return ok(problems);
}
