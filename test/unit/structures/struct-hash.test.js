import { describe, expect, test } from 'vitest';
import { hashStructure } from '../../../shared/structures/struct-hash.ts';
import { marked, valueOf, vectors } from '../../support/values.js';

const hashed = (text, options) => hashStructure({ text, syntax: 'json', ...options });
const dumpOf = async (text, options) => valueOf(await hashed(text, options)).dump;
const YAML = { syntax: 'yaml' };
const typed = (source, typeName = 'T') => ({ go: { source: `package p\n${source}`, typeName } });

test.each(vectors('struct-hash'))('untyped $json', async ({ json, version, dump, hash, sha1 }) => {
  expect(valueOf(await hashed(json, { version }))).toMatchObject({ dump, hash });
  expect(valueOf(await hashed(json, { algorithm: 'sha1' })).hash).toBe(sha1);
  expect(valueOf(await hashed(json, { version, ...YAML })).hash).toBe(hash);
});

const { cases, goTypes } = vectors('struct-hash-typed');

test.each(cases)('$type at version $version', async ({ json, type, version, dump, hash }) => {
  for (const source of [goTypes, goTypes.replaceAll('\n', '\r\n')]) {
    expect(valueOf(await hashed(json, { version, go: { source, typeName: type } }))).toMatchObject({
      dump,
      hash,
    });
  }
});

test.each([
  ['{\r\n  // why\r\n  "b": [true, null,], /* and */ "a": 1.0\r\n}', {}],
  ['# why\nb:\n  - true\n  - ~\na: 0x1\n', YAML],
  ['---\n<<: &base {a: 1, b: 2}\nb: [true, null]\n...\n', YAML],
])('key order, spacing and comments do not matter in %j', async (text, options) => {
  expect(await dumpOf(text, options)).toBe('["a":1E+00,"b":[t,<invalid Value>]]');
});

test.each([
  ['{"a": {"b": [‸1]}}', {}, '[1E+00]', 'the value at "a.b"'],
  ['{"‸a": {"b": "x"}}', {}, '["b":"x"]', 'the value at "a"'],
  ['{"a": ⟦{"b": "x"}⟧}', {}, '["b":"x"]', 'the selection'],
  ['a:\n  ⟦b: x\n  c: y⟧\nd: 1', YAML, '["b":"x","c":"y"]', 'the selection'],
  ['x: &x y\na:\n  ⟦b: *x⟧\n', YAML, '["b":"y"]', 'the value at "a"'],
  ['a: 1\n---\nb: ‸x', YAML, '["b":"x"]', 'the document'],
])('the part of %j', async (fixture, options, dump, description) => {
  const { text, spans } = marked(fixture);
  expect(valueOf(await hashed(text, { ...options, span: spans[0] }))).toMatchObject({ dump, description });
});

describe('RFC 8785', () => {
  const canonical = (text) => dumpOf(text, { canonical: true });

  test('writes numbers and strings as section 3.2.2 does', async () => {
    expect(
      await canonical(
        String.raw`[333333333.33333329, 1E30, 4.50, 2e-3, 0.000000000000000000000000001, -0, "\u20ac$\u000F\u000aA'\u0042\u0022\u005c\\\"\/"]`,
      ),
    ).toBe(String.raw`[333333333.3333333,1e+30,4.5,0.002,1e-27,0,"€$\u000f\nA'B\"\\\\\"/"]`);
  });

  test('sorts keys by UTF-16, as section 3.2.3 does', async () => {
    const keys = ['\r', '1', '\u0080', 'ö', '€', '😀', '\ufb33'].map((key) => `${JSON.stringify(key)}:0`);
    expect(await canonical(`{${keys.toReversed()}}`)).toBe(`{${keys}}`);
  });
});

const laughs = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n');
const merges = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} {<<: [*a${n}, *a${n}]}`).join(
  '\n',
);
const doubling = Array.from({ length: 60 }, (_, n) => `type T${n + 1} struct { A, B T${n} }`).join('\n');

test.each([
  ['{\n"a": 1\n"b": 2}', {}, /^Line 3: This is not valid JSON/],
  ['', {}, /not valid JSON|no JSON/],
  ['[1e999]', {}, /too large for a float64/],
  ['a: 1\nb: [\nc: 2', YAML, /^Line 3: This is not valid YAML/],
  ['a: 1\na: 2', YAML, /^Line 2: The key "a" is there twice/],
  ['a: 1\n---\nb: 2', YAML, /second YAML document/],
  ['a: .nan', YAML, /no number like/],
  ['&a [*a]', YAML, /no finished anchor/],
  ['['.repeat(1e6), {}, /nested more than 1,000/],
  ['['.repeat(1e6), YAML, /nested more than 500 /],
  ['['.repeat(900) + ']'.repeat(900), YAML, /nested more than 500 /],
  [
    Array.from({ length: 900 }, (_, depth) => `${' '.repeat(depth)}a:\n`).join(''),
    YAML,
    /nested more than 500 /,
  ],
  [`[${'a,'.repeat(300_000)}]`, YAML, /more than 500,000 words/],
  [`[${'1,'.repeat(1e6)}1]`, {}, /more than 1,000,000 values/],
  ['- '.repeat(1e6), YAML, /nested more than 500 /],
  [`a0: &a0 x\n${laughs}`, YAML, /aliases expand/],
  [`a0: &a0 {x: 1}\n${merges}`, YAML, /aliases expand/],
  ['{"a": 1, "a": 2}', { canonical: true }, /repeated key/],
  ['"\\ud800"', { canonical: true }, /surrogate/],
  ['{}', typed('type T struct { A string `hash:"method:Trim"` }'), /A has the tag method:Trim/],
  ['{}', typed('type T struct { At time.Time }'), /At has the imported type time\.Time/],
  ['{}', typed('type T struct { A Elsewhere }'), /the type Elsewhere/],
  [
    '{"A": 1}',
    typed('type L int\nfunc (l *L) UnmarshalJSON(b []byte) error { return nil }\ntype T struct { A L }'),
    /UnmarshalJSON/,
  ],
  ['{\n"A": 256}', typed('type T struct { A uint8 }'), /^Line 2: The field A is uint8/],
  ['{}', typed('type U struct {}'), /no type "T"\. It has: U/],
  ['{}', typed('type T struct {\n A int int\n}'), /^Line 3 of the Go file/],
  ['{}', typed('type T struct { A [99999999999]int }'), /larger than the limit/],
  ['{}', typed('type T struct { A T }'), /nested more than/],
  ['{}', typed(`type T0 int\n${doubling}`, 'T60'), /larger than the limit/],
])('refusal %#', async (text, options, message) => {
  expect((await hashed(text, options)).error.message).toMatch(message);
});

test('what cannot be reproduced does no harm in a field that is left out', async () => {
  expect(await dumpOf('{"A": 1}', typed('type T struct { A int; At time.Time `hash:"-"` }'))).toBe('{A:1}');
});

test.each([{}, YAML])('data nested almost to the limit is hashed (%j)', async (options) => {
  const text = `${'['.repeat(500)}${']'.repeat(500)}`;
  expect(await dumpOf(text, options)).toBe(text);
});

test('a lone CR ends a line of YAML', async () => {
  expect((await hashStructure({ text: '- a\r- b\r', syntax: 'yaml' })).value.dump).toBe('["a","b"]');
});

test("an application's YAML tag is refused, since dropping it would make different data equal", async () => {
  expect((await hashStructure({ text: 'a: !!str 1\nb: !Ref x', syntax: 'yaml' })).error.message).toMatch(
    /^Line 2: .*"!Ref"/,
  );
});
