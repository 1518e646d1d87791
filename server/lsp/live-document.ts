import type { Position, Range, TextDocumentContentChangeEvent } from 'vscode-languageserver-protocol';
import { LIMITS } from '../../shared/base/limits.ts';
import { PiecedText } from '../../shared/text/pieced-text.ts';
import type { Replacement, Span } from '../../shared/text/span.ts';
import { fileNameOf, folderNameOf } from '../session/locations.ts';
import type { Document } from '../session/session.ts';

/** All that a reading can depend on, to each side of a cursor. */
const REACH = LIMITS.tokenLength + 2 * LIMITS.preimageReach;

export interface Excerpt {
  readonly document: Document;
  /** The span that was asked for, within the excerpt. */
  readonly span: Span;
  /** Where the excerpt starts in the whole text. */
  readonly base: number;
}

const lineStartsIn = (text: string, base: number, lineBreak: RegExp): number[] =>
  Array.from(text.matchAll(lineBreak), (match) => base + match.index + match[0].length);

/**
 * An open document. It takes the place of the protocol library's own, which copies the whole text on every
 * keystroke and so makes the next hover in a large file wait.
 */
export class LiveDocument {
  readonly fileName: string;
  private readonly folder: string;
  private readonly text: PiecedText;
  private readonly lineBreak: RegExp;
  private lineStarts: number[];

  constructor(
    readonly uri: string,
    readonly languageId: string,
    public version: number,
    text: string,
    breaksAtLoneCr = true,
  ) {
    this.fileName = fileNameOf(uri);
    this.folder = folderNameOf(uri);
    // Where every line ends in a lone CR, every editor breaks there.
    this.lineBreak = breaksAtLoneCr || (text.includes('\r') && !text.includes('\n')) ? /\r\n?|\n/g : /\r?\n/g;
    this.text = new PiecedText(text);
    this.lineStarts = [0].concat(lineStartsIn(text, 0, this.lineBreak));
  }

  get length(): number {
    return this.text.length;
  }

  update(changes: readonly TextDocumentContentChangeEvent[], version: number): this {
    for (const change of changes) {
      const span = 'range' in change ? this.spanOf(change.range) : { start: 0, end: this.length };
      this.replace({ ...span, text: change.text });
    }
    this.version = version;
    return this;
  }

  snapshot(): Document {
    return this.withText(this.text.whole(), 0);
  }

  /** The text around a span, at a cost that does not depend on the document's size. A small one is whole. */
  excerpt({ start, end }: Span): Excerpt {
    const base = Math.max(0, start - REACH);
    return {
      document: this.withText(this.text.slice({ start: base, end: end + REACH }), this.lineOf(base)),
      span: { start: start - base, end: end - base },
      base,
    };
  }

  offsetAt({ line, character }: Position): number {
    if (![line, character].every(Number.isInteger))
      throw new TypeError('A position is not a pair of integers.');
    const start = this.lineStarts[line];
    if (start === undefined) return line < 0 ? 0 : this.length;
    return Math.min(start + Math.max(0, character), this.endOf(line));
  }

  positionAt(offset: number): Position {
    const line = this.lineOf(offset);
    return { line, character: Math.min(offset, this.endOf(line)) - (this.lineStarts[line] ?? 0) };
  }

  spanOf({ start, end }: Range): Span {
    const offsets = [this.offsetAt(start), this.offsetAt(end)];
    return { start: Math.min(...offsets), end: Math.max(...offsets) };
  }

  /** `base` is that of the excerpt which the span is in. */
  rangeOf({ start, end }: Span, base = 0): Range {
    return { start: this.positionAt(base + start), end: this.positionAt(base + end) };
  }

  private withText(text: string, linesBefore: number): Document {
    const { uri, version, languageId, fileName, folder } = this;
    return { uri, version, languageId, fileName, folder, text, linesBefore };
  }

  /** Counted from 0. */
  private lineOf(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.lineStarts[middle] ?? 0) > offset) high = middle;
      else low = middle;
    }
    return low;
  }

  /** Before its line break. */
  private endOf(line: number): number {
    const next = this.lineStarts[line + 1];
    if (next === undefined) return this.length;
    return next - (this.text.slice({ start: next - 2, end: next }) === '\r\n' ? 2 : 1);
  }

  private replace({ start, end, text }: Replacement): void {
    const newEnd = start + text.length;
    this.text.replace({ start, end, text });
    // One character to each side, since an edit may join or part a CR and an LF.
    const from = Math.max(0, start - 1);
    const added = lineStartsIn(
      this.text.slice({ start: from, end: newEnd + 1 }),
      from,
      this.lineBreak,
    ).filter((at) => at <= newEnd);
    const [first, after] = [this.lineOf(from) + 1, this.lineOf(end) + 1];
    const starts = this.lineStarts;
    for (let line = after; line < starts.length; line++) starts[line] = (starts[line] ?? 0) + newEnd - end;
    if (added.length === after - first) added.forEach((at, index) => (starts[first + index] = at));
    else this.lineStarts = starts.slice(0, first).concat(added, starts.slice(after));
  }
}
