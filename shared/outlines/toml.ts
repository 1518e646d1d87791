import { type AST, parseTOML } from 'toml-eslint-parser';
import { lineEndingOf, type ParsedDocument } from '../literals/parsed-document.ts';
import { type Entry, onNextLine } from './outline.ts';

/** One map may be written in several places, so the tree is put together key by key. */
class Branch {
  private readonly members = new Map<string, Branch | Entry>();
  roomFor: Entry['roomFor'];

  at([key, ...rest]: readonly (string | number)[]): Branch {
    if (key === undefined) return this;
    const known = this.members.get(String(key));
    const branch = known instanceof Branch ? known : new Branch();
    this.members.set(String(key), branch);
    return branch.at(rest);
  }

  put(keys: readonly string[], value: AST.TOMLContentNode): void {
    if (value.type === 'TOMLValue')
      this.at(keys.slice(0, -1)).members.set(keys.at(-1) ?? '', {
        start: value.range[0],
        end: value.range[1],
      });
    else if (value.type === 'TOMLArray')
      value.elements.forEach((item, index) => this.at(keys).put([String(index)], item));
    else this.at(keys).putAll(value.body);
  }

  putAll(pairs: readonly AST.TOMLKeyValue[]): void {
    for (const { key, value } of pairs)
      this.put(
        key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value)),
        value,
      );
  }

  get entry(): Entry {
    const children: Entry['children'] = () =>
      Array.from(this.members, ([key, member]) => [key, member instanceof Branch ? member.entry : member]);
    return { start: 0, end: 0, children, roomFor: this.roomFor };
  }
}

export function outline({ text }: ParsedDocument): Entry[] {
  const root = new Branch();
  function addTable(branch: Branch, pairs: readonly AST.TOMLKeyValue[], headEnd: number): void {
    branch.putAll(pairs);
    branch.roomFor = ([key = '', deeper]) =>
      deeper === undefined
        ? onNextLine(
            text,
            pairs.at(-1)?.range[1] ?? headEnd,
            `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)} = `,
            lineEndingOf(text),
          )
        : undefined;
  }
  const { body } = parseTOML(text, { tomlVersion: '1.1' }).body[0];
  addTable(
    root,
    body.filter((node) => node.type === 'TOMLKeyValue'),
    0,
  );
  for (const table of body.filter((node) => node.type === 'TOMLTable'))
    addTable(root.at(table.resolvedKey), table.body, table.key.range[1]);
  return [root.entry];
}
