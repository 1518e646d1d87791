// What is said about a token, for people and for programs.

/** Readers give plain strings only. Whoever shows them does the escaping. */
export type Line = readonly (string | { readonly code: string } | { readonly strong: string })[];

export type FieldValue = string | number | boolean | null | undefined | readonly FieldValue[] | Fields;
export interface Fields {
  readonly [name: string]: FieldValue;
}

/** Lines that keep their layout. */
export interface Block {
  readonly language: 'json' | 'text';
  readonly lines: readonly string[];
}
