import { fail, ok, type Result } from '../../base/result.ts';
import { lineAround, type Span, touches } from '../../text/span.ts';

const REACH = 1000;

/** The value that a cursor is in, or else the only one on its line. */
export function valueAtCursor<Value extends Span>(
  text: string,
  values: readonly Value[],
  span: Span,
): Result<Value> {
  const line = lineAround(text, span.start, REACH);
  const touched = values.filter((value) => touches(value, span));
  const [value, another] =
    touched.length > 0 ? touched : values.filter(({ start }) => line.start <= start && start <= line.end);
  if (another) return fail('usage', 'Put the cursor on one value.');
  return value
    ? ok(value)
    : fail('not-found', 'There is no value at the cursor. For a new one, type its name first.');
}

/** The value at each cursor, and all that each selection touches, in order. */
export function valuesAtCursors<Value extends Span>(
  text: string,
  values: readonly Value[],
  spans: readonly Span[],
): Result<Value[]> {
  const chosen = new Set<Value>();
  for (const span of spans) {
    const touched = values.filter((value) => touches(value, span));
    const alone = touched.length > 0 ? undefined : valueAtCursor(text, values, span);
    if (alone?.ok === false) return alone;
    for (const value of alone ? [alone.value] : touched) chosen.add(value);
  }
  return ok(values.filter((value) => chosen.has(value)));
}
