import type { Algorithm } from '../../digests/algorithms.ts';
import type { Block, Fields, Line } from '../../text/lines.ts';
import type { Span } from '../../text/span.ts';
import type { Clock } from '../../text/time.ts';

export type ProblemCode = 'digest-length' | 'publication-crc' | 'deprecated-imprint' | 'certificate-expiry';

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
  /** Decoded text, to be shown line by line after them. */
  readonly block?: Block | undefined;
  /** A raster image, by its own bytes. */
  readonly image?: { readonly mime: string; readonly bytes: Uint8Array; readonly height: number } | undefined;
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
  /** What it would be read as but for its name. A proof that it is a digest brings that back. */
  readonly asDigest?: Reading | undefined;
  /** The digits that may name an object in a git repository. */
  readonly gitId?: string | undefined;
  /** A fuller reading, for what needs a library to load or a search of the document. */
  readonly refine?: ((place: TokenPlace) => Promise<Reading>) | undefined;
}

export interface TokenPlace extends Span {
  readonly text: string;
  /** More than 0 where the text is only an excerpt. */
  readonly linesBefore: number;
}

/** A token, and all that a reader may look at around it. */
export interface TokenContext extends Span {
  readonly text: string;
  readonly fileName: string;
  readonly clock: Clock;
  /** What the other readers make of a decoded text. It is left out inside one. */
  readonly readInside?: ((text: string) => Reading | undefined) | undefined;
}

export interface TokenReader {
  /** Global. It may match too much: `read` decides. */
  readonly pattern: RegExp;
  /** What each of its tokens has in it. Where that is absent, a large pattern need not even be compiled. */
  readonly clue?: RegExp;
  /** Where to look for a token at an offset, if its tokens may have spaces or quotes in them. */
  reach?(text: string, offset: number): Span | undefined;
  /** Set where some of its readings have a hint. */
  readonly hints?: true | 'if asked';
  /** Set where some of its readings have a problem. */
  readonly diagnoses?: true | 'if asked';
  /** Best first, and none where the token is not this reader's. */
  read(token: string, around: TokenContext): Reading[];
}

export const problemReading = (code: ProblemCode, message: string): Reading => ({
  kind: 'malformed',
  fields: { code, message },
  lines: [[message]],
  problem: { code, message },
});
