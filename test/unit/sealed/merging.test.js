import { expect, test } from 'vitest';
import { mergeFiles } from '../../../shared/sealed/merge.ts';
import { mergeValues } from '../../../shared/sealed/merge-values.ts';
import { openView } from '../../../shared/sealed/views.ts';
import { accessTo, edited, fileOf, sopsOf } from '../../support/team.js';
import { valueOf } from '../../support/values.js';

async function merge(base, ours, theirs, switched) {
  const original = fileOf('a.yaml', valueOf(await sopsOf('a.yaml', base)).text);
  const side = async (text, options) =>
    fileOf('a.yaml', valueOf(await edited(original, () => text, options)).text);
  const { keys, timestamp } = await accessTo(original);
  return mergeFiles({
    files: [original, await side(ours, { switched }), await side(theirs)],
    keys: [keys, keys, keys],
    timestamp,
  });
}

const plainOf = async (text) => valueOf(await openView(await accessTo(fileOf('a.yaml', text)))).text;
const sideOf = (text, side) => plainOf(text.replace(/^<{7}.*\n([^]*?)^={7}\n([^]*?)^>{7}.*\n/gm, side));

const secret = (name, more = '') =>
  `---\nkind: Secret\nmetadata:\n  name: ${name}\ndata:\n  p: same\n${more}`;
const [ONE, TWO, EXTENDED] = [secret('one'), secret('two'), secret('one', '  q: new\n')];

test.each([
  [
    'a new document and a key in an old one',
    ONE + TWO,
    secret('zero') + ONE + TWO,
    EXTENDED + TWO,
    secret('zero') + EXTENDED + TWO,
  ],
  ['the same change on both sides', 'a: 1\nb: 1\n', 'a: 2\nb: 2\n', 'a: 1\nb: 2\n', 'a: 2\nb: 2\n'],
  ['a removal beside a change', 'a: 1\nb: 1\n', 'b: 1\n', 'a: 1\nb: 2\n', 'b: 2\n'],
  [
    'two values of one line',
    'm: {a: 1, b: 1}\n',
    'm: {a: 2, b: 1}\n',
    'm: {a: 1, b: 3}\n',
    'm: {a: 2, b: 3}\n',
  ],
  ['a new comment', 'a: 1\n', '# why\na: 1\n', 'a: 2\n', '# why\na: 2\n'],
  [
    'a key in a map and one after it',
    'm:\n  a: 1\n',
    'm:\n  a: 1\nz: 1\n',
    'm:\n  a: 1\n  b: 1\n',
    'm:\n  a: 1\n  b: 1\nz: 1\n',
  ],
  [
    'two items of a list',
    'l:\n  - a\n  - b\n',
    'l:\n  - c\n  - b\n',
    'l:\n  - a\n  - d\n',
    'l:\n  - c\n  - d\n',
  ],
  [
    'a longer list',
    'l:\n  - a\nb: 1\n',
    'l:\n  - z\n  - a\nb: 1\n',
    'l:\n  - a\nb: 2\n',
    'l:\n  - z\n  - a\nb: 2\n',
  ],
  ['the same new key', 'a: 1\n', 'a: 1\nb: 1\n', 'a: 2\nb: 1\n', 'a: 2\nb: 1\n'],
  [
    'the same new map with different keys',
    'a: 1\n',
    'a: 1\nm:\n  x: 1\n',
    'a: 1\nm:\n  y: 1\n',
    'a: 1\nm:\n  x: 1\n  y: 1\n',
  ],
])('merges %s', async (_, base, ours, theirs, expected) => {
  const { text, conflicts } = valueOf(await merge(base, ours, theirs));
  expect([conflicts, await plainOf(text)]).toEqual([[], expected]);
});

test.each([
  ['a removal and a change', 'a: 1\nb: 1\n', 'b: 1\n', 'a: 2\nb: 1\n', '"a"'],
  ['a change to a document that was removed', ONE + TWO, TWO, ONE.replace('same', 'new') + TWO, '"0.data.p"'],
  [
    'a change among documents with no names',
    'a: 1\n',
    'z: 1\n---\na: 1\n',
    'a: 1\nb: 1\n',
    'the documents of the file',
  ],
  ['two values for a new key', 'a: 1\n', 'a: 1\nb: 1\n', 'a: 1\nb: 2\n', '"b"'],
  [
    'a change to an item that moved',
    'l:\n  - {n: a, r: x}\n  - {n: b, r: x}\n',
    'l:\n  - {n: b, r: x}\n  - {n: a, r: x}\n',
    'l:\n  - {n: a, r: z}\n  - {n: b, r: x}\n',
    '"l"',
  ],
])('keeps both sides of %s', async (_, base, ours, theirs, path) => {
  const { text, conflicts } = valueOf(await merge(base, ours, theirs));
  expect([conflicts, await sideOf(text, '$1'), await sideOf(text, '$2')]).toEqual([[path], ours, theirs]);
});

test("refuses a rule that would put the other side's secret in the clear", async () => {
  const merged = await merge('a: one\nb: two\n', 'a: one\nb: two\n', 'a: three\nb: two\n', {
    '[0,"a"]1': false,
  });
  expect(merged.error.message).toMatch(/in the clear/);
});

test.each([
  ['two new names', 'A=1', 'A=1 B=1', 'A=1 C=1', 'A=1 B=1 C=1'],
  ['neighbouring changes', 'A=1 B=1', 'A=2 B=1', 'A=1 B=2', 'A=2 B=2'],
  ['the same addition on both sides', 'A=1 Z=1', 'A=1 N=1 Z=1', 'A=1 N=1 Z=1 z', 'A=1 N=1 Z=1 z'],
  ['one new name twice', 'A=1', 'A=1 N=1', 'A=1 N=2', 'A=1 N=1', 'A=1 N=2'],
  ['one new name in two places', 'A=1', 'N=1 A=1', 'A=1 N=2', 'N=1 A=1', 'A=1 N=2'],
  ['two new lines in one place', 'a', 'a b', 'a c', 'a b', 'a c'],
  ['a conflict beside a change of one side', 'a b c', 'x b c', 'y b z', 'x b z', 'y b z'],
])('a text of no known syntax, with %s', (_, ...texts) => {
  const [base, own, other, ours, theirs = ours] = texts.map((text) => `${text.replaceAll(' ', '\n')}\n`);
  const conflicts = ours === theirs ? [] : ['the same lines'];
  expect(mergeValues([base, own, other], () => undefined, false)).toEqual({ ours, theirs, conflicts });
});
