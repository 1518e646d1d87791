import { LIMITS, tooLarge } from '../base/limits.ts';
import { type Data, floatOf, Refusal } from './data.ts';

// The dump of cnf/structhash. docs/struct-hash.md describes it.

export const NIL = '<invalid Value>';

/** Go's `strconv.FormatFloat(value, 'E', -1, 64)`. */
export const dumpFloat = (value: number): string =>
  (Object.is(value, -0) ? '-' : '') +
  value
    .toExponential()
    .replace(/e([+-])(\d+)/, (_, sign: string, power: string) => `E${sign}${power.padStart(2, '0')}`);

/** Go's JSON reader turns half of a surrogate pair into U+FFFD. */
export const dumpString = (value: string): string => `"${value.toWellFormed()}"`;

/** Code point order, which is the order of UTF-8 bytes. JavaScript's own puts emoji before U+E000 to U+FFFF. */
function byUtf8(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function checkDumpSize(size: number): void {
  if (size <= LIMITS.dump) return;
  const { code, message } = tooLarge('The dump', LIMITS.dump).error;
  throw new Refusal(code, message);
}

/** By `+`, which shares its operands, so that deep data is not copied once for each level. */
export function dumpList(items: Iterable<string>, brackets: '[]' | '{}' = '[]'): string {
  let dump = '';
  let separator = '';
  for (const item of items) {
    dump += separator + item;
    separator = ',';
    checkDumpSize(dump.length);
  }
  return brackets.charAt(0) + dump + brackets.charAt(1);
}

export const dumpSorted = (pairs: Iterable<readonly [string, string]>, brackets: '[]' | '{}'): string =>
  dumpList(
    [...pairs].sort(([a], [b]) => byUtf8(a, b)).map(([name, value]) => `${name}:${value}`),
    brackets,
  );

/** What Go gets from `json.Unmarshal` into an `interface{}`. */
export function dumpUntyped(data: Data): string {
  switch (data.kind) {
    case 'null':
      return NIL;
    case 'boolean':
      return data.value ? 't' : 'f';
    case 'number':
      return dumpFloat(floatOf(data));
    case 'string':
      return dumpString(data.value);
    case 'array':
      return dumpList(data.items.map(dumpUntyped));
    case 'object':
      return dumpSorted(
        new Map(data.entries.map(({ key, value }) => [dumpString(key), dumpUntyped(value)])),
        '[]',
      );
  }
}
