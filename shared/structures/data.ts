import { LIMITS, tooDeep } from '../base/limits.ts';
import { fail, type FailureCode, ok, type Result } from '../base/result.ts';
import { lineNumberAt, type Span } from '../text/span.ts';

/** JSON's data, whichever syntax it was read from. A number keeps its digits, so that 64-bit integers stay exact. */
export type Data = Span &
  (
    | { readonly kind: 'null' }
    | { readonly kind: 'boolean'; readonly value: boolean }
    | { readonly kind: 'number'; readonly digits: string }
    | { readonly kind: 'string'; readonly value: string }
    | { readonly kind: 'array'; readonly items: readonly Data[] }
    | { readonly kind: 'object'; readonly entries: readonly Entry[] }
  );

/** In the order of the source. JSON may repeat a key. */
export interface Entry {
  readonly key: string;
  /** Where the key starts. */
  readonly start: number;
  readonly value: Data;
}

/** Carries a failure out of a recursion. `refusing` turns it back into a value, so none leaves this folder. */
export class Refusal extends Error {
  constructor(
    readonly code: FailureCode,
    message: string,
    /** The offset in the data that it is about. */
    readonly offset?: number,
  ) {
    super(message);
  }
}

/** `text` is what the offset of a refusal is in. */
export function refusing<T>(text: string, work: () => T): Result<T> {
  try {
    return ok(work());
  } catch (error) {
    if (error instanceof RangeError)
      return fail('too-large', 'The data is nested more than Hashlens can follow.');
    if (!(error instanceof Refusal)) throw error;
    return fail(
      error.code,
      error.offset === undefined
        ? error.message
        : `Line ${lineNumberAt(text, error.offset)}: ${error.message}`,
    );
  }
}

export function refuseIf(check: Result<void>): void {
  if (!check.ok) throw new Refusal(check.error.code, check.error.message);
}

export function checkDepth(depth: number, limit: number = LIMITS.nesting): void {
  if (depth > limit) refuseIf(tooDeep(limit));
}

export function floatOf({ digits, start }: Data & { kind: 'number' }): number {
  const value = Number(digits);
  if (!Number.isFinite(value))
    throw new Refusal('malformed', 'This number is too large for a float64.', start);
  return value;
}
