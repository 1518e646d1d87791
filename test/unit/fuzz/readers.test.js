// A reader that throws or hangs fails its property.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NEEDS_NO_ESCAPE, targetAt } from '../../../shared/literals/targets.ts';
import { writeValues } from '../../../shared/literals/write-values.ts';
import { applyReplacements } from '../../../shared/text/span.ts';
import { readFrame } from '../../../shared/ciphers/formats/time-hash-frame.ts';
import { awkwardValue, parsed, STYLES, SURROUNDINGS } from '../../support/literals.js';
import { damaged, soup } from '../../support/mutations.js';
import { READERS } from '../../support/readers.js';
import { holds, vectors } from '../../support/values.js';
import { watched } from '../../support/watchdog.js';

const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url), 'utf8');

const fuzz = (seeds, check, runs = 1000) =>
  holds(fc.asyncProperty(fc.oneof(damaged(seeds), damaged(seeds, 1), soup), watched(check)), runs);

const expectWithin = (text, { start, end }) =>
  expect(0 <= start && start <= end && end <= text.length).toBe(true);

function expectAnswerOrCause(result) {
  if (!result.ok) expect(result.error.message).toMatch(/^[^\n]{10,}$/);
}

test.each([
  [
    'a loop',
    () =>
      Promise.resolve().then(() => {
        for (;;);
      }),
  ],
  ['a pattern', () => /^(?:a+)+$/.test(`${'a'.repeat(99)}!`)],
])('a hang in %s fails the property', (_name, hang) =>
  expect(holds(fc.asyncProperty(fc.nat(), watched(hang, 200)))).rejects.toMatchObject({
    cause: { message: 'It hangs on this input.' },
  }),
);

const TOKENS = {
  'time hashes': vectors('time-hash').map(({ token }) => token),
  imprints: vectors('imprints').flatMap(({ imprintHex, publicationString, text }) => [
    imprintHex,
    Buffer.from(imprintHex, 'hex').toString('base64'),
    publicationString,
    text,
  ]),
  'password hashes': [...vectors('password-hashes'), ...vectors('password-hash-variants')].map(
    ({ hash }) => hash,
  ),
  ciphertexts: vectors('ciphertexts').map(({ ciphertext }) => ciphertext),
  ...Object.fromEntries(
    Object.entries({
      'keys and certificates': /BEGIN|ssh-|ecdsa-|kty|LS0t|MII|age1/,
      'encoded values': /data:|==?\W|%[0-9A-F]{2}/,
      'ids, times and named values': /[0-9a-f]{10}/i,
    }).map(([name, pattern]) => [
      name,
      vectors('opaque-strings')
        .map(({ text }) => text.replace('‸', ''))
        .filter((text) => pattern.test(text)),
    ]),
  ),
  'other tokens': example('hashes.py').split('\n'),
};

test.each(Object.entries(TOKENS))('damaged %s are read or passed over', (_name, seeds) =>
  fuzz(seeds, (text) => {
    const [recognised, ciphertexts] = READERS.ciphertexts(text);
    expectAnswerOrCause(recognised);
    const tokens = [READERS.hover(text), READERS.inspect(text)].filter(Boolean);
    for (const span of [...tokens, ...ciphertexts, ...READERS.diagnostics(text).value])
      expectWithin(text, span);
    for (const { label } of READERS.hints(text)) expect(label).not.toMatch(/\p{C}|undefined|NaN/u);
    for (const { readings } of tokens) expect(JSON.stringify(readings[0].lines)).not.toMatch(/undefined|NaN/);
  }),
);

test('a time hash that is still read after damage has a possible time and some data', () =>
  fuzz(TOKENS['time hashes'], (text) => {
    const frame = readFrame(text);
    if (frame?.ok) expect(frame.value.timestamp > 0n && frame.value.body.length > 0).toBe(true);
    else if (frame) expectAnswerOrCause(frame);
  }));

test.each(Object.keys(STYLES))('in a damaged %s, a value is written exactly or refused', (fileName) => {
  const seeds = STYLES[fileName].map((style) => SURROUNDINGS[fileName](style.replace('‸', '')));
  const property = fc.asyncProperty(
    fc.oneof(damaged(seeds), soup),
    fc.nat(),
    awkwardValue,
    watched(async (text, pick, value) => {
      const document = await parsed(text, fileName);
      for (const literal of document.literals) expectWithin(text, literal);
      const index = pick % document.literals.length;
      const start = document.literals[index]?.body.start ?? pick % (text.length + 1);
      const target = targetAt(document, { start, end: start });
      const written = target.ok ? await writeValues(document, [{ target: target.value, value }]) : target;
      if (!written.ok) return expectAnswerOrCause(written);
      // A document with a syntax error has no certain strings, so a value that needs no escape is just put in.
      if (!document.exact && NEEDS_NO_ESCAPE.test(value)) return;
      const after = await parsed(applyReplacements(text, written.value), fileName);
      expect(after.literals.map((literal) => literal.value.value)).toContain(value);
    }),
  );
  return holds(property, 400);
});

test('every line of a damaged checksum list is an entry, a complaint or nothing', () => {
  const digest = 'd41d8cd98f00b204e9800998ecf8427e';
  const seeds = [
    example('release/SHA256SUMS'),
    `MD5 (a (1).txt) = ${digest}\r\n\\${digest} *a\\nb\r\n; note\r\na b.bin 0000ABCD\r\n`,
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${digest}  a\n-----BEGIN PGP SIGNATURE-----\n`,
  ];
  return fuzz(seeds, (text) => {
    const { entries, badLines } = READERS['checksum list'](text).value;
    expect(badLines.filter(({ line }) => entries.some((entry) => entry.line === line))).toEqual([]);
    for (const { digestSpan, hex, encoding } of entries.filter((entry) => entry.hex)) {
      const written = text.slice(digestSpan.start, digestSpan.end).replace(/\s/g, '');
      // SFV may leave out leading zeros.
      const whole = encoding === 'base64' ? written : written.padStart(8, '0');
      expect(Buffer.from(whole, encoding.replace('-upper', '')).toString('hex')).toBe(hex);
    }
  });
});

const TYPED = vectors('struct-hash-typed');

test.each([
  ['Go types', ['Person', 'Tagged'].map((name) => TYPED.goTypes.replaceAll(name, 'T'))],
  ['JSON structure', TYPED.cases.map(({ json }) => json)],
  [
    'YAML structure',
    [example('config.yaml'), 'a: &x [1, {b: 2}]\nc: {<<: *x, d: !!str 0x1F}\n---\n- |\n  e\n'],
  ],
  ['web page', [example('site/index.html')]],
])('damaged input for %s is read, or refused with a cause', (name, seeds) =>
  fuzz(seeds, async (text) => expectAnswerOrCause(await READERS[name](text))),
);
