// Three-way merging of lines. Unlike git's, it takes changes that only touch.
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

const endedLinesOf = (text: string): string[] => linesOf(text).map(ended);

function withHunks(old: readonly string[], hunks: readonly Hunk[], endsInBreak: boolean): string {
  const distinct = new Map(hunks.map((hunk) => [JSON.stringify(hunk), hunk]));
  const pieces: string[] = [];
  let copied = 0;
  let last: Hunk | undefined;
  for (const hunk of [...distinct.values()].sort(inOrder)) {
    const { start, end, lines } = hunk;
    // Two additions in one place may start alike, as they do under the same new key.
    const shared = last?.start === start && last.end === end ? sharedStart(last.lines, lines) : 0;
    pieces.push(old.slice(copied, Math.max(copied, start)).join(''), lines.slice(shared).join(''));
    [copied, last] = [Math.max(copied, end), hunk];
  }
  const text = pieces.join('') + old.slice(copied).join('');
  return endsInBreak ? text : text.replace(/\n$/, '');
}

function changesOf(
  base: string,
  ...sides: [string, string]
): { old: string[]; own: Hunk[]; other: Hunk[]; endsInBreak: boolean } {
  const old = endedLinesOf(base);
  const [own = [], other = []] = sides.map((side) => hunksOf(old, endedLinesOf(side)));
  return { old, own, other, endsInBreak: sides.some((side) => side.endsWith('\n')) };
}

/** Every change of both sides, for a caller that can judge the result. */
export function mergeLines(base: string, ours: string, theirs: string): string {
  const { old, own, other, endsInBreak } = changesOf(base, ours, theirs);
  return withHunks(old, [...own, ...other], endsInBreak);
}

const nameOn = (line: string): string | undefined => /^\s*(?:export +)?([\w.-]+)\s*[=:]/.exec(line)?.[1];

const onlyAssigns = ({ lines }: Hunk): boolean =>
  lines.every((line) => nameOn(line) ?? /^\s*(?:[#;]|$)/.test(line));

const collide = (a: Hunk, b: Hunk): boolean =>
  (a.start < b.end && b.start < a.end) ||
  (a.start === b.start && a.end === b.end && !(onlyAssigns(a) && onlyAssigns(b)));

/** For a text with no values to judge by. Where the sides clash, each of the two results has its own side's lines. */
export function mergeUnjudged(base: string, ours: string, theirs: string): { ours: string; theirs: string } {
  const { old, own, other, endsInBreak } = changesOf(base, ours, theirs);
  function newNames({ start, end, lines }: Hunk): string[] {
    const before = new Set(old.slice(start, end).map(nameOn));
    return lines.flatMap((line) => nameOn(line) ?? []).filter((name) => !before.has(name));
  }
  function preferring(kept: readonly Hunk[], rest: readonly Hunk[]): string {
    const names = new Set(kept.flatMap(newNames));
    const clashes = (hunk: Hunk): boolean =>
      newNames(hunk).some((name) => names.has(name)) || kept.some((each) => collide(each, hunk));
    const dropped = new Set(rest.filter(clashes));
    return withHunks(
      old,
      [...own, ...other].filter((hunk) => !dropped.has(hunk)),
      endsInBreak,
    );
  }
  return { ours: preferring(own, other), theirs: preferring(other, own) };
}

/** One text with git's markers around each place where the two differ. */
export function withConflictMarkers(ours: string, theirs: string): string {
  const [own = [], other = []] = [ours, theirs].map(endedLinesOf);
  const eol = own[0]?.endsWith('\r\n') ? '\r\n' : '\n';
  let [text, copied] = ['', 0];
  for (const { start, end, lines } of hunksOf(own, other)) {
    text += `${own.slice(copied, start).join('')}<<<<<<< ours${eol}${own.slice(start, end).join('')}=======${eol}${lines.join('')}>>>>>>> theirs${eol}`;
    copied = end;
  }
  return text + own.slice(copied).join('');
}
