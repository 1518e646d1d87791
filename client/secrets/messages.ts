// What the panel's page and the extension say to each other.
export interface Content {
  readonly title: string;
  readonly text: string;
  readonly note: string;
  readonly isProblem?: boolean;
  /** Set where the text was typed, and exists nowhere else. */
  readonly isUnsaved?: boolean;
  readonly isReadOnly: boolean;
  readonly canEdit?: boolean;
}

export type PanelMessage =
  | { readonly kind: 'ready' | 'cancel' | 'copy' | 'edit' }
  | { readonly kind: 'save' | 'change'; readonly text: string };
