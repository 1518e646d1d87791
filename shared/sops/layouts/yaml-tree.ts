// Walks YAML in sops's order, and gives each comment to the map or list that sops would.
import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isPair,
  isScalar,
  isSeq,
  type ParsedNode,
  type Scalar as YamlScalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { LIMITS, tooMany } from '../../base/limits.ts';
import type { Failed } from '../../base/result.ts';
import { slice, type Span } from '../../text/span.ts';
import {
  atIndex,
  faultAt,
  type Leaf,
  leafAt,
  lineEnd,
  lineStart,
  METADATA_KEY,
  nextLineStart,
  type Position,
  underKey,
} from '../parts/layout.ts';
import { isCommentToken } from '../parts/token.ts';
import { isTypingTag, resolvePlain, resolveTagged, UNREADABLE } from './yaml-scalars.ts';

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

const NEXT_INDENT = /(?:\r?\n)+( *)(\t?)/y;

/** Leaves a walk that is many calls deep. */
export class Refusal extends Error {
  constructor(readonly failure: Failed) {
    super(failure.error.message);
  }
}

/** Where a node stands in its parent. */
interface Seat {
  readonly position: Position;
  readonly column: number;
  readonly isInFlow: boolean;
  readonly dash?: number | undefined;
  readonly isBorrowed?: boolean | undefined;
}

export const shortTag = ({ tag = '' }: ParsedNode): string => tag.replace('tag:yaml.org,2002:', '');

export function resolveScalar(
  node: YamlScalar.Parsed,
  source = node.source,
): ReturnType<typeof resolvePlain> {
  const tag = shortTag(node).replace(/^!$/, '');
  return tag === '' && node.type === 'PLAIN' ? resolvePlain(source) : resolveTagged(tag, source);
}

export class Walk {
  readonly leaves: Leaf[] = [];
  metadata: Span[] = [];
  private nextComment = 0;
  private document: Document.Parsed | undefined;

  constructor(
    private readonly text: string,
    private readonly comments: readonly Span[],
    private readonly isMarker: (comment: string) => boolean,
  ) {}

  walkDocument(document: Document.Parsed, position: Position, end: number): void {
    [this.document, this.metadata] = [document, []];
    const root = document.contents;
    if (isMap(root) && !root.flow) this.collection(root, { position, column: 0, isInFlow: false });
    else if (root && !(isScalar(root) && root.source === ''))
      this.refuse(root.range[0], 'Hashlens needs a map at the top of a SOPS file, without braces.');
    this.takeComments(position, ({ start }) => start < end);
  }

  private refuse(offset: number, cause: string): never {
    throw new Refusal(faultAt(this.text, offset, cause));
  }

  private add(position: Position, leaf: Omit<Leaf, keyof Position>): void {
    if (this.leaves.push(leafAt(position, leaf)) > LIMITS.strings)
      throw new Refusal(tooMany('values in the document', LIMITS.strings));
  }

  private columnOf(offset: number): number {
    return offset - lineStart(this.text, offset);
  }

  /** Gives the position of what follows them. */
  private takeComments(container: Position, belongs: (comment: Span) => boolean): Position {
    let position = container;
    for (let comment; (comment = this.comments[this.nextComment]) && belongs(comment); this.nextComment++) {
      const text = slice(this.text, comment).slice(1);
      this.add(position, { ...comment, setting: '', value: { type: 'comment', text } });
      if (this.isMarker(text)) position = { ...position, isMarked: true };
    }
    return position;
  }

  /** The column of the next line that is neither blank nor a comment, and where that line starts. */
  private followingLine(offset: number): { start: number; column: number } {
    const filled = /^ *(?=[^\s#])/gm;
    filled.lastIndex = nextLineStart(this.text, offset);
    const found = filled.exec(this.text);
    return { start: found?.index ?? this.text.length, column: found?.[0].length ?? 0 };
  }

  /**
   * Go gives the first run of comments after a value to that value, whatever their own column, if the line after them is
   * further out, or if they stand right below it and a blank line follows. This is where such a run ends.
   */
  private footEnd(valueEnd: number, column: number): number {
    // It takes each CRLF for a blank line too, which ends the run at once.
    if (this.text[lineEnd(this.text, valueEnd)] === '\r') return 0;
    const line = /( *)(#?)(.*)\r?\n?/y;
    line.lastIndex = nextLineStart(this.text, valueEnd);
    let [first, isBelow] = [-1, true];
    for (let found; line.lastIndex < this.text.length && (found = line.exec(this.text));) {
      const [, { length: at } = '', sign, rest] = found;
      if (!sign && !rest) {
        if (first !== -1 && isBelow) return first >= column ? found.index : 0;
        isBelow = false;
      } else if (first !== -1 && at < column && at !== first) return found.index;
      else if (!sign) break;
      else if (first === -1) first = at;
    }
    return 0;
  }

  /** Without the line breaks and comments that the parser counts to it. */
  private endOf(node: ParsedNode): number {
    const last = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
    if (last) return this.endOf(isPair(last) ? (last.value ?? last.key) : last);
    let end = node.range[1];
    while (end > node.range[0] && /[\r\n]/.test(this.text.charAt(end - 1))) end--;
    return end;
  }

  private settingOf(end: number, { column, isInFlow }: Seat): string {
    if (isInFlow) return 'flow';
    // A block would take in a comment beside it, and any line after it that is further in.
    NEXT_INDENT.lastIndex = end;
    const [, indent, tab] = NEXT_INDENT.exec(this.text) ?? [];
    return indent !== undefined && indent.length <= column && !tab ? `lines ${column + 2}` : 'line';
  }

  private scalar(node: YamlScalar.Parsed, seat: Seat): void {
    const { text } = this;
    const [start, end] = [node.range[0], this.endOf(node)];
    // The parser makes up the line break that a file's last block lacks.
    const lacksBreak = node.type?.startsWith('BLOCK') && end === text.length;
    const value = resolveScalar(node, lacksBreak ? node.source.replace(/\n$/, '') : node.source);
    if (start === end && (node.anchor ?? shortTag(node).startsWith('!')))
      this.refuse(
        start,
        'YAML takes a value that starts with "!" or "&" for a tag or an anchor, which would not be encrypted. Put it in quotes.',
      );
    if (value === UNREADABLE)
      this.refuse(
        start,
        'sops cannot hold this value as the type that it has. Put it in quotes, with no tag.',
      );
    const leftovers: Span[] = [];
    if (isTypingTag(shortTag(node))) {
      const tag = text.lastIndexOf('!!', start);
      leftovers.push({ start: tag, end: tag + (/^\S+ */.exec(text.slice(tag, start))?.[0].length ?? 0) });
    }
    const header = node.type?.startsWith('BLOCK')
      ? /^(\S+)\s+#/.exec(text.slice(start, lineEnd(text, start)))?.[1]
      : undefined;
    if (header) leftovers.push({ start: lineEnd(text, start), end });
    const { position, dash, isBorrowed } = seat;
    const setting = header ? 'line' : this.settingOf(end, seat);
    const padding =
      start < end ? undefined : ([text[start - 1] === ' ' ? '' : ' ', text[end] === '#' ? ' ' : ''] as const);
    this.add(position, {
      padding,
      start,
      end: header ? start + header.length : end,
      value,
      setting,
      leftovers,
      dash,
      isBorrowed,
    });
  }

  private node(node: ParsedNode, seat: Seat): void {
    if (isScalar(node)) this.scalar(node, seat);
    else if (isAlias(node)) this.node(this.originalOf(node), { ...seat, isBorrowed: true });
    else this.collection(node, seat);
  }

  private originalOf(alias: Alias.Parsed): ParsedNode {
    const original = this.document && (alias.resolve(this.document) as ParsedNode | undefined);
    if (!original || original.range[1] > alias.range[0])
      this.refuse(alias.range[0], 'This alias has no anchor before it.');
    return original;
  }

  private keyOf(key: ParsedNode, seen: Set<string>): string {
    const value = isScalar(key) ? resolveScalar(key) : undefined;
    if (value === UNREADABLE || value?.type !== 'str')
      this.refuse(key.range[0], 'sops takes only strings as keys. Put this one in quotes.');
    if (seen.has(value.text)) this.refuse(key.range[0], 'This key is in its map twice.');
    seen.add(value.text);
    return value.text;
  }

  private collection(node: Collection, seat: Seat): void {
    const { text } = this;
    const { position: container, isBorrowed } = seat;
    const isInFlow = seat.isInFlow || node.flow === true;
    const tokens = node.srcToken && 'items' in node.srcToken ? node.srcToken : undefined;
    const column = tokens?.indent ?? 0;
    const dashes =
      tokens?.items.flatMap(({ start }) => start.filter(({ type }) => type === 'seq-item-ind')) ?? [];
    const keys = new Set<string>();
    let index = 0;
    for (const [count, item] of node.items.entries()) {
      const [key, value] = isPair(item) ? [item.key, item.value] : [undefined, item];
      const name = key && this.keyOf(key, keys);
      const dash = dashes[count]?.offset;
      const start = key?.range[0] ?? dash ?? value?.range[0] ?? 0;
      if (name === METADATA_KEY && container.address.length === 0) {
        this.takeComments(container, (comment) => comment.start < start);
        const end = nextLineStart(text, value ? this.endOf(value) : start);
        this.metadata.push({ start: lineStart(text, start), end });
        while ((this.comments[this.nextComment]?.start ?? end) < end) this.nextComment++;
        continue;
      }
      // The comment beside a value comes before it, as does the one beside the key of a block.
      const isLeaf = isScalar(value) || isAlias(value);
      const last = isLeaf
        ? isScalar(value) && value.type?.startsWith('BLOCK')
          ? value.range[0]
          : this.endOf(value)
        : start;
      const isBeside = isLeaf
        ? !isInFlow || /^\s*,?\s*#/.test(text.slice(last, last + 200))
        : key !== undefined && !isInFlow && !value?.flow;
      const marked = this.takeComments(
        container,
        (comment) => comment.start < last || (isBeside && comment.start < lineEnd(text, last)),
      );
      if (value)
        this.node(value, {
          position: name === undefined ? atIndex(marked, index) : underKey(marked, name),
          column,
          isInFlow,
          dash,
          isBorrowed,
        });
      if (!(isScalar(value) && isCommentToken(value.source))) index++;
    }
    const [start, end] = [node.range[0], this.endOf(node)];
    if (node.items.length === 0)
      this.add(container, {
        start,
        end,
        value: undefined,
        setting: isInFlow ? 'flow' : 'line',
        isBorrowed,
      });
    if (isBorrowed || (this.comments[this.nextComment]?.start ?? Infinity) === Infinity) return;
    if (isInFlow) {
      this.takeComments(container, (comment) => comment.start < (seat.isInFlow ? end : lineEnd(text, end)));
    } else if (container.address.length > 0) {
      const last = node.items.at(-1);
      // Go has no token for an empty item, to hang a comment on.
      if (isScalar(last) && last.range[0] === last.range[1]) return;
      const next = this.followingLine(end);
      // A map that ends a list has taken its own. What is further out than that map is not the list's either.
      const footEnd = isMap(last) && !last.flow ? 0 : this.footEnd(end, column);
      const isWithin = (at: number): boolean => at > next.column && at >= column;
      this.takeComments(
        container,
        (comment) =>
          comment.start < footEnd || (comment.start < next.start && isWithin(this.columnOf(comment.start))),
      );
    }
  }
}
