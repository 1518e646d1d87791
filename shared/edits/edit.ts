import type { Replacement } from '../text/span.ts';

export interface Edit {
  readonly replacements: Replacement[];
  readonly warning?: string | undefined;
  /** Set where the edit needs the user's yes. */
  readonly question?: Question | undefined;
}

export interface Question {
  readonly text: string;
  /** The label of the yes. */
  readonly action: string;
}

export interface DescribedEdit extends Edit {
  /** "2 values as JWE with the key "main"". */
  readonly summary: string;
}

/** Each once. */
export const joinWarnings = (warnings: readonly (string | false | undefined)[]): string | undefined =>
  [...new Set(warnings.filter(Boolean))].join(' ') || undefined;
