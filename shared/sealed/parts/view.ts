// A file with secrets as its decrypted text, which can be edited and encrypted again.
import type { Result } from '../../base/result.ts';
import type { Key } from '../../ciphers/parts/key.ts';
import type { DescribedEdit } from '../../edits/edit.ts';
import type { SourceText } from '../../literals/source-text.ts';
import type { Span } from '../../text/span.ts';

export type SchemeId = 'sops' | 'dotenvx' | 'inline' | 'whole';

/** A value or a comment of a decrypted text. */
export interface Mark extends Span {
  readonly id: string;
  readonly isSecret: boolean;
  readonly canSwitch: boolean;
}

/** Plain data, so that it can cross between threads. */
export interface View<State = unknown> {
  readonly scheme: SchemeId;
  readonly file: SourceText;
  readonly text: string;
  /** Set where what it holds is not text. */
  readonly bytes?: Uint8Array | undefined;
  /** Set where it is one ciphertext, and its text is a file of its own. */
  readonly isWhole?: boolean;
  readonly languageId: string;
  /** What unsaved work is encrypted with. Only who can open the file has it. */
  readonly draftKey: Key | undefined;
  readonly warning?: string | undefined;
  readonly state: State;
}

export interface Draft {
  readonly text: string;
  /** By the id of its mark, whether a value is to be secret. */
  readonly switched?: Readonly<Record<string, boolean>> | undefined;
}

export interface Saved {
  readonly text: string;
  readonly warning?: string | undefined;
}

export interface Access {
  readonly keys: readonly Key[];
  /** In Unix seconds. */
  readonly timestamp: bigint;
}

type Answer<T> = Result<T> | Promise<Result<T>>;

export interface Scheme<State = unknown> {
  open(file: SourceText, access: Access): Answer<View<State>>;
  /** Fails where the draft could not be saved. */
  mark(view: View<State>, draft: Draft): Answer<Mark[]>;
  save(view: View<State>, draft: Draft, access: Access): Answer<Saved>;
}

/** A cursor, or a path as `hashlens get` takes it. */
export type Where = { readonly span: Span } | { readonly path: string };

export interface FileValue extends Span {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isSecret: boolean;
  readonly warning?: string | undefined;
}

/** For a tool whose values cannot be handled apart from their file. */
export interface ValueScheme {
  /** With no place, every variable. */
  read(file: SourceText, where: Where | undefined, access: Access): Answer<FileValue[]>;
  write(file: SourceText, where: Where, text: string, access: Access): Answer<DescribedEdit>;
  /** Encrypts the values that stand in the clear at the spans. */
  encrypt(file: SourceText, spans: readonly Span[], access: Access): Answer<DescribedEdit>;
  decrypt(file: SourceText, spans: readonly Span[], access: Access): Answer<DescribedEdit>;
}

export const randomKey = (name: string, bytes: Uint8Array): Key => ({
  name,
  kind: 'random',
  bytes,
  password: bytes,
});

/** The name under which a SOPS file's data key is among the keys. */
export const DATA_KEY = '\0data key';
