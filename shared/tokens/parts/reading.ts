import type { Algorithm } from '../../digests/algorithms.ts';
import type { Fields, Line } from '../../text/lines.ts';
import type { Span } from '../../text/span.ts';
import type { Clock } from '../../text/time.ts';

export type ProblemCode = 'digest-length' | 'publication-crc' | 'deprecated-imprint';

/** Something that is certainly wrong, and so worth a diagnostic. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
}

/** One answer to "what is this string?". */
export interface Reading {
  readonly kind: string;
  /** What `hashlens inspect --json` prints, and so public. */
  readonly fields: Fields;
  /** The answer first, then the details. None where a better reading already mentions this one. */
  readonly lines: readonly Line[];
  /** The short reading for an inlay hint. Left out wherever it might be wrong or says nothing new. */
  readonly hint?: string | undefined;
  readonly copies?: readonly { readonly label: string; readonly text: string }[];
  readonly problem?: Problem | undefined;
  /** The command that checks it against a secret. */
  readonly check?: 'verifyPassword' | 'verifyJwt';
  /** Set where a key would show more. */
  readonly isLocked?: boolean;
  /** Set where the token is a digest: its bytes, and the algorithms it may be of, the likeliest first. */
  readonly digest?: { readonly bytes: Uint8Array; readonly algorithms: readonly Algorithm[] };
}

/** A token, and all that a reader may look at around it. */
export interface TokenContext extends Span {
  readonly text: string;
  readonly fileName: string;
  readonly clock: Clock;
}

export interface TokenReader {
  /** Global. It may match too much: `read` decides. */
  readonly pattern: RegExp;
  /** Set where some of its readings have a hint. */
  readonly hints?: true;
  /** Set where some of its readings have a problem. */
  readonly diagnoses?: true;
  /** Best first, and none where the token is not this reader's. */
  read(token: string, around: TokenContext): Reading[];
}

export const problemReading = (code: ProblemCode, message: string): Reading => ({
  kind: 'malformed',
  fields: { code, message },
  lines: [[message]],
  problem: { code, message },
});
