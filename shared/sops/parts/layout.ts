// A file as sops sees it, with where each part stands in the text, so that one part can change alone.
import { fail, type Failed, type Result } from '../../base/result.ts';
import { lineNumberAt, type Replacement, type Span } from '../../text/span.ts';
import type { Scalar } from './scalar.ts';

export const METADATA_KEY = 'sops';

export type Fields = Readonly<Record<string, unknown>>;

export interface Position {
  /** Which of the file's documents it is in. */
  readonly document: number;
  /** The keys that lead to it. */
  readonly path: readonly string[];
  /** Those, and the indexes of lists. */
  readonly address: readonly string[];
  /** How much of the address leads to the outermost list around it. */
  readonly listDepth?: number | undefined;
  /** Whether a comment before it, or before what it is in, matches the file's rule. */
  readonly isMarked: boolean;
}

/** A value with its quotes, or a comment with its sign. */
export interface Leaf extends Span, Position {
  /** `undefined` for null, and for an empty map or list. */
  readonly value: Scalar | undefined;
  /** What its syntax must know to write a value there. Two leaves with the same setting can take the same source. */
  readonly setting: string;
  /** Parts of it outside its span, such as a tag, which go when it is replaced. */
  readonly leftovers?: readonly Span[] | undefined;
  /** What a value needs to each side of it, where there is none yet. */
  readonly padding?: readonly [string, string] | undefined;
  /** Where its "-" is. sops writes a comment in a list as one more item. */
  readonly dash?: number | undefined;
  /** Set where it is written elsewhere, and an alias stands for it. */
  readonly isBorrowed?: boolean | undefined;
}

export interface Part extends Span {
  /** What holds its metadata. Without these, the rest is still well formed. */
  readonly metadata: readonly Span[];
}

export interface Tree {
  /** In the order in which sops hashes them. */
  readonly leaves: readonly Leaf[];
  readonly documents: readonly Part[];
}

export interface Layout {
  readonly name: string;
  readonly languageId: string;
  parse(text: string, isMarker: (comment: string) => boolean): Result<Tree>;
  /** The metadata, found at less cost than the tree. */
  fieldsIn(text: string): Result<unknown>;
  /** Adds metadata at the end of a document that has none. */
  writeFields(text: string, document: Span, fields: Fields): Replacement;
  spell(value: Scalar, setting: string, eol: string): string;
  /** With each alias replaced by what it stands for. */
  expandAliases?(text: string): string;
}

export const ROOT: Position = { document: 0, path: [], address: [], isMarked: false };

// These three run for each value, so they name every field: spreading an object is much slower.

export const underKey = (
  { document, path, address, listDepth, isMarked }: Position,
  key: string,
): Position => ({
  document,
  path: path.concat(key),
  address: address.concat(key),
  listDepth,
  isMarked,
});

export const atIndex = (
  { document, path, address, listDepth, isMarked }: Position,
  index: number,
): Position => ({
  document,
  path,
  address: address.concat(String(index)),
  listDepth: listDepth ?? address.length,
  isMarked,
});

export const leafAt = (
  { document, path, address, listDepth, isMarked }: Position,
  { start, end, value, setting, leftovers, padding, dash, isBorrowed }: Omit<Leaf, keyof Position>,
): Leaf => ({
  document,
  path,
  address,
  listDepth,
  isMarked,
  start,
  end,
  value,
  setting,
  leftovers,
  padding,
  dash,
  isBorrowed,
});

/** It names a line and never quotes it, since the text may be decrypted. */
export const faultAt = (text: string, offset: number, cause: string): Failed =>
  fail('malformed', `Line ${lineNumberAt(text, offset)}: ${cause}`);

export const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

/** Before its line break. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end === -1 ? text.length : end - Number(end > offset && text[end - 1] === '\r');
}

export const nextLineStart = (text: string, offset: number): number =>
  text.indexOf('\n', offset) + 1 || text.length;

/** Whole lines at an offset, which may be the end of a text with no last line break. */
export const linesAt = (text: string, at: number, lines: string, eol: string): Replacement => ({
  start: at,
  end: at,
  text: (at === 0 || text[at - 1] === '\n' ? lines : `\n${lines}`).replaceAll('\n', eol),
});
