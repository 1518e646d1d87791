import { ok, type Result } from '../base/result.ts';
import type { Span } from '../text/span.ts';
import type { Problem } from './parts/reading.ts';
import { TOKEN_READERS } from './readers.ts';
import { isWholeToken, tokensIn } from './scan.ts';

const DIAGNOSING_READERS = TOKEN_READERS.filter(({ diagnoses }) => diagnoses);
const MOST_PROBLEMS = 1000;

/** What is certainly wrong with the tokens of a document. `now` is in Unix milliseconds. */
export function problemsIn({
  text,
  fileName,
  now,
}: {
  text: string;
  fileName: string;
  now: number;
}): Result<(Problem & Span)[]> {
  const source = { text, fileName, clock: { now, offsetAt: () => 0 } };
  const problems: (Problem & Span)[] = [];
  for (const { start, end, readings } of tokensIn(
    source,
    { start: 0, end: text.length },
    DIAGNOSING_READERS,
  )) {
    const problem = readings[0]?.problem;
    if (problem && isWholeToken(source, { start, end })) problems.push({ ...problem, start, end });
    if (problems.length === MOST_PROBLEMS) break;
  }
  return ok(problems);
}
