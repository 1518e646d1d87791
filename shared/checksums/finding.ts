import type { Replacement, Span } from '../text/span.ts';

/** Something to say about a place in a document. */
export interface Finding extends Span {
  readonly severity: 'error' | 'warning' | 'information';
  readonly code: string;
  readonly message: string;
  /** Set where it matters to `hashlens lint`, and would only be noise in an editor. */
  readonly isQuiet?: boolean;
  /** Applied only when the user chooses it. `guess` names the algorithm, where that is not sure. */
  readonly fix?:
    | { readonly title: string; readonly replacement: Replacement; readonly guess?: string | undefined }
    | undefined;
}
