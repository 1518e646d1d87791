import type { Charset } from '../text/charsets.ts';
import type { UnicodeForm } from '../text/saved-text.ts';

export interface Relative {
  readonly fileName: string;
  readonly text: string;
}

/** What is known of a document from outside its text. It is gathered only for commands that write secrets. */
export interface Surroundings {
  /** Set where it is saved in a legacy encoding. */
  readonly charset?: Charset | undefined;
  readonly unicodeForm?: UnicodeForm | undefined;
  readonly isInAnsibleProject?: boolean;
  readonly isHelmTemplate?: boolean;
  /** Whom age encrypts to. `isNamed` is set where the user has just named them, and not a file. */
  readonly recipients?: { readonly list: readonly string[]; readonly isNamed?: boolean } | undefined;
  /** Set where it is a Spring application's: the other configuration files, and its build files. */
  readonly relatives?: readonly Relative[] | undefined;
}

/** A document as the logic sees it. */
export interface SourceText {
  readonly text: string;
  readonly languageId: string;
  readonly fileName: string;
  /** With forward slashes on every system. */
  readonly folder?: string | undefined;
  readonly surroundings?: Surroundings | undefined;
}
