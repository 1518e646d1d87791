import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS, tooMany } from '../base/limits.ts';
import type { Span } from '../text/span.ts';
import { checkDepth, type Data, type Entry, Refusal, refuseIf } from './data.ts';

interface Open {
  readonly start: number;
  readonly items: Data[];
  readonly entries: Entry[];
  key?: { readonly key: string; readonly start: number };
}

/** "CommaExpected" as "comma expected". */
const causeOf = (code: ParseErrorCode): string =>
  printParseErrorCode(code)
    .replace(/(?<=[a-z])[A-Z]/g, ' $&')
    .toLowerCase();

/** Comments and trailing commas are allowed. Offsets count from the start of the whole text. */
export function readJson(text: string, part: Span): Data {
  const top: Open = { start: 0, items: [], entries: [] };
  const open: Open[] = [];
  const spanAt = (offset: number, length: number): Span => ({
    start: part.start + offset,
    end: part.start + offset + length,
  });
  let count = 0;
  const add = (value: Data): void => {
    if (++count > LIMITS.jsonValues) refuseIf(tooMany('values in the data', LIMITS.jsonValues));
    const parent = open.at(-1) ?? top;
    if (parent.key) parent.entries.push({ key: parent.key.key, start: parent.key.start, value });
    else parent.items.push(value);
  };
  const begin = (offset: number): void =>
    checkDepth(open.push({ start: part.start + offset, items: [], entries: [] }));
  const end = (kind: 'array' | 'object') => (offset: number, length: number) => {
    const { start, items, entries } = open.pop() ?? top;
    const { end: stop } = spanAt(offset, length);
    add(kind === 'array' ? { kind, start, end: stop, items } : { kind, start, end: stop, entries });
  };

  visit(
    text.slice(part.start, part.end),
    {
      onArrayBegin: begin,
      onObjectBegin: begin,
      onArrayEnd: end('array'),
      onObjectEnd: end('object'),
      onObjectProperty(key, offset) {
        (open.at(-1) ?? top).key = { key, start: part.start + offset };
      },
      onLiteralValue(value: string | number | boolean | null, offset, length) {
        const { start, end: stop } = spanAt(offset, length);
        if (typeof value === 'string') add({ kind: 'string', start, end: stop, value });
        else if (typeof value === 'boolean') add({ kind: 'boolean', start, end: stop, value });
        else if (value === null) add({ kind: 'null', start, end: stop });
        else add({ kind: 'number', start, end: stop, digits: text.slice(start, stop) });
      },
      onError(code, offset) {
        throw new Refusal('malformed', `This is not valid JSON (${causeOf(code)}).`, part.start + offset);
      },
    },
    { allowTrailingComma: true },
  );
  const [root] = top.items;
  if (!root) throw new Refusal('malformed', 'There is no JSON value.');
  return root;
}
