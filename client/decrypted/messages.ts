// What the decrypted editor's page and the extension say to each other.
import type { DecryptedMark } from '../../shared/contract.ts';

export type ToPage =
  | {
      readonly kind: 'load';
      readonly text: string;
      readonly languageId: string;
      readonly isWhole: boolean;
      readonly warning?: string | undefined;
    }
  /** For the text at `version`. With a problem there are no marks, and the old ones stay. */
  | {
      readonly kind: 'marks';
      readonly version: number;
      readonly marks?: readonly DecryptedMark[];
      readonly problem?: string | undefined;
    }
  /** Why the text is not what the file holds. It stays until the next one, which may be empty. */
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'refusal'; readonly reason: string }
  /** In place of any other message, until the user asks to see the text. */
  | { readonly kind: 'veil' };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'unveil' }
  | { readonly kind: 'change'; readonly text: string; readonly version: number }
  | { readonly kind: 'switch'; readonly id: string; readonly isSecret: boolean };
