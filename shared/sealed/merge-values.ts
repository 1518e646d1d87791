// Merges three texts value by value. Their lines carry the comments and the layout, and their values judge the result.
import { applyReplacements, byStart, slice, type Span } from '../text/span.ts';
import { mergeLines, mergeUnjudged } from './merge-lines.ts';

export interface Value extends Span {
  readonly id: string;
  /** Its path, for a message. */
  readonly label: string;
  /** The same for two spellings of one value. */
  readonly content: string;
  /** The outermost list that it is in, and its place in an item of that list. */
  readonly list?: { readonly id: string; readonly label: string; readonly column: string } | undefined;
}

export type Three<T> = readonly [base: T, ours: T, theirs: T];

/** `undefined` for a text that does not parse. */
export type ValuesOf = (text: string) => readonly Value[] | undefined;

/** With no conflict the two texts are one. Otherwise each settles every conflict in favour of its side. */
export interface Merged {
  readonly ours: string;
  readonly theirs: string;
  readonly conflicts: readonly string[];
}

const EVERYWHERE = 'the layout of the file';

const mapThree = <T, U>([base, ours, theirs]: Three<T>, change: (item: T, index: number) => U): Three<U> => [
  change(base, 0),
  change(ours, 1),
  change(theirs, 2),
];

function byList(values: readonly Value[]): Map<string, Value[]> {
  const lists = new Map<string, Value[]>();
  for (const value of values)
    if (value.list && !lists.get(value.list.id)?.push(value)) lists.set(value.list.id, [value]);
  return lists;
}

/** Whether an index may no longer mean the same item: one was added, taken out or moved. */
function isRearranged(base: readonly Value[], side: readonly Value[]): boolean {
  const inColumn = ({ list, content }: Value): string => `${list?.column ?? ''}\0${content}`;
  const old = new Set(base.map(inColumn));
  return (
    base.length !== side.length ||
    side.some(
      (value, index) =>
        value.id !== base[index]?.id || (value.content !== base[index].content && old.has(inColumn(value))),
    )
  );
}

/** The lists in which values cannot be told by their index, and of those the ones that both sides changed. */
function unsteadyLists(values: Three<readonly Value[]>): { ids: Set<string>; conflicts: string[] } {
  const lists = mapThree(values, byList);
  const [ids, conflicts] = [new Set<string>(), [] as string[]];
  for (const id of new Set(lists.flatMap((each) => [...each.keys()]))) {
    const [base, ours, theirs] = mapThree(lists, (each) => each.get(id) ?? []);
    if (!isRearranged(base, ours) && !isRearranged(base, theirs)) continue;
    ids.add(id);
    const contents = new Set(
      [base, ours, theirs].map((items) => JSON.stringify(items.map((value) => [value.id, value.content]))),
    );
    if (contents.size === 3) conflicts.push([...ours, ...theirs][0]?.list?.label ?? '');
  }
  return { ids, conflicts };
}

/** A comma after every member, so that a line does not change when another is put after it. */
const withCommas = (text: string): string => text.replace(/(?<=[^\s,[{])(?=\r?\n\s*[\]}])/g, ',');
const withoutCommas = (text: string): string => text.replace(/,(?=\r?\n\s*[\]}])/g, '');

export function mergeValues(texts: Three<string>, valuesOf: ValuesOf, isJson: boolean): Merged {
  const unmerged = (conflicts: readonly string[]): Merged => ({
    ours: texts[1],
    theirs: texts[2],
    conflicts,
  });
  const [base, ours, theirs] = mapThree(texts, valuesOf);
  if (!base || !ours || !theirs) {
    const merged = mergeUnjudged(...texts);
    return { ...merged, conflicts: merged.ours === merged.theirs ? [] : ['the same lines'] };
  }
  const values = [base, ours, theirs] as const;
  const byId = mapThree(values, (side) => new Map(side.map((value) => [value.id, value])));
  const lists = unsteadyLists(values);
  const disputed = [...new Set([...ours, ...theirs].map(({ id }) => id))]
    .map((id) => mapThree(byId, (side) => side.get(id)))
    .filter((sides) => new Set(sides.map((value) => value?.content)).size === 3)
    .flatMap(([, own, other]) => own ?? other ?? [])
    .filter(({ list }) => !lists.ids.has(list?.id ?? ''));
  const conflicts = [...lists.conflicts, ...disputed.map(({ label }) => label)];
  if (lists.conflicts.length > 0) return unmerged(conflicts);

  function settle(preferred: 1 | 2): string | undefined {
    const winnerOf = (id: string): 1 | 2 => {
      const [old, own, other] = mapThree(byId, (side) => side.get(id)?.content);
      return other === old || other === own ? 1 : own === old ? 2 : preferred;
    };
    // Once all three have the winning values, their lines differ only where keys and comments come and go.
    const levelled = mapThree(values, (side, index) => {
      const replacements = side.flatMap((value) => {
        const winner = winnerOf(value.id);
        const won = byId[winner].get(value.id);
        const isEverywhere =
          byId[1].has(value.id) && byId[2].has(value.id) && !lists.ids.has(value.list?.id ?? '');
        return won && isEverywhere && won.content !== value.content
          ? { ...value, text: slice(texts[winner], won) }
          : [];
      });
      return applyReplacements(texts[index] ?? '', replacements.sort(byStart));
    });
    const text = isJson
      ? withoutCommas(mergeLines(...mapThree(levelled, withCommas)))
      : mergeLines(...levelled);
    const expected = new Map(
      [...byId[1].keys(), ...byId[2].keys()]
        .flatMap((id) => byId[winnerOf(id)].get(id) ?? [])
        .map(({ id, content }) => [id, content]),
    );
    const merged = valuesOf(text);
    return merged?.length === expected.size && merged.every(({ id, content }) => expected.get(id) === content)
      ? text
      : undefined;
  }
  const [forOurs, forTheirs] = [settle(1), conflicts.length > 0 ? settle(2) : undefined];
  if (forOurs === undefined || (conflicts.length > 0 && forTheirs === undefined))
    return unmerged(conflicts.length > 0 ? conflicts : [EVERYWHERE]);
  return { ours: forOurs, theirs: forTheirs ?? forOurs, conflicts };
}
