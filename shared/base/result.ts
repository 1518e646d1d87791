export type FailureCode =
  /** The request itself is wrong: an unknown name, a missing option. */
  | 'usage'
  /** A file or variable cannot be read. */
  | 'unreadable'
  /** The input claims a format and breaks its rules. */
  | 'malformed'
  /** The input is well formed, but asks for something Hashlens does not do. */
  | 'unsupported'
  | 'too-large'
  | 'not-found'
  | 'not-text'
  | 'no-key'
  /** The key is of a size or kind that the format cannot use. */
  | 'unfit-key'
  | 'wrong-key'
  | 'mismatch'
  /** The document or file changed while the work was under way. */
  | 'changed'
  /** Going on could lose or corrupt the user's text. */
  | 'unsafe'
  | 'cancelled'
  | 'internal';

/** The message is one line for the user. It gives types and lengths, never a key or a plaintext. */
export interface Failure {
  readonly code: FailureCode;
  readonly message: string;
  /** A server command that the user may want in its place, with the same arguments. */
  readonly remedy?: { readonly title: string; readonly command: string };
}

export interface Failed {
  readonly ok: false;
  readonly error: Failure;
}

export type Result<T> = { readonly ok: true; readonly value: T } | Failed;

export const ok = <T>(value: T): Result<T> => ({ ok: true, value });

export const fail = (code: FailureCode, message: string): Failed => ({ ok: false, error: { code, message } });

export const DONE: Result<undefined> = ok(undefined);

export const CANCELLED: Failed = fail('cancelled', 'Cancelled.');

/** Says where a failure happened, keeping its code. */
export const failAt = (place: string, { error }: Failed): Failed =>
  fail(error.code, `${place}: ${error.message}`);

/** Every value, or the first failure. */
export function all<T>(results: Iterable<Result<T>>): Result<T[]> {
  const values: T[] = [];
  for (const result of results) {
    if (!result.ok) return result;
    values.push(result.value);
  }
  return ok(values);
}
