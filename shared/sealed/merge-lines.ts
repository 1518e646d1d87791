// Three-way merging of lines. Unlike git's, it takes changes that only touch, and leaves the judging to its caller.
import { diffArrays } from 'diff';
import { LIMITS } from '../base/limits.ts';

interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function hunksOf(before: readonly string[], after: readonly string[]): Hunk[] {
  const changes = diffArrays([...before], [...after], { maxEditLength: LIMITS.mergedLines });
  if (!changes) return [{ start: 0, end: before.length, lines: after }];
  const hunks: Hunk[] = [];
  let [at, isOpen] = [0, false];
  for (const { added, removed, value } of changes) {
    const { start, lines } = (isOpen && (added || removed) ? hunks.pop() : undefined) ?? {
      start: at,
      lines: [],
    };
    if (!added) at += value.length;
    isOpen = added || removed;
    if (isOpen) hunks.push({ start, end: at, lines: added ? [...lines, ...value] : lines });
  }
  return hunks;
}

const ended = (line: string): string => (line.endsWith('\n') ? line : `${line}\n`);

const depthOf = ({ lines: [first = ''] }: Hunk): number => first.search(/\S|$/);

/** Of two additions in one place, the one that is further in belongs to what stands above. */
const inOrder = (a: Hunk, b: Hunk): number => a.start - b.start || a.end - b.end || depthOf(b) - depthOf(a);

function sharedStart(a: readonly string[], b: readonly string[]): number {
  const first = a.findIndex((line, index) => line !== b[index]);
  return first === -1 ? a.length : first;
}

/** Every change of both sides. `overlaps` is set where both changed the same line in different ways. */
export function mergeLines(base: string, ours: string, theirs: string): { text: string; overlaps: boolean } {
  const [old = [], ...sides] = [base, ours, theirs].map((text) => linesOf(text).map(ended));
  const distinct = new Map(
    sides.flatMap((side) => hunksOf(old, side)).map((hunk) => [JSON.stringify(hunk), hunk]),
  );
  const pieces: string[] = [];
  let [copied, overlaps] = [0, false];
  let last: Hunk | undefined;
  for (const hunk of [...distinct.values()].sort(inOrder)) {
    const { start, end, lines } = hunk;
    // Two additions in one place may start alike, as they do under the same new key.
    const shared = last?.start === start && last.end === end ? sharedStart(last.lines, lines) : 0;
    overlaps ||= start < copied;
    pieces.push(old.slice(copied, Math.max(copied, start)).join(''), lines.slice(shared).join(''));
    [copied, last] = [Math.max(copied, end), hunk];
  }
  const text = pieces.join('') + old.slice(copied).join('');
  return { text: ours.endsWith('\n') || theirs.endsWith('\n') ? text : text.replace(/\n$/, ''), overlaps };
}

/** One text with git's markers around each place where the two differ. */
export function withConflictMarkers(ours: string, theirs: string): string {
  const [own = [], other = []] = [ours, theirs].map((text) => linesOf(text).map(ended));
  const eol = own[0]?.endsWith('\r\n') ? '\r\n' : '\n';
  let [text, copied] = ['', 0];
  for (const { start, end, lines } of hunksOf(own, other)) {
    text += `${own.slice(copied, start).join('')}<<<<<<< ours${eol}${own.slice(start, end).join('')}=======${eol}${lines.join('')}>>>>>>> theirs${eol}`;
    copied = end;
  }
  return text + own.slice(copied).join('');
}
