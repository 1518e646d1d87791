import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../shared/base/limits.ts';
import { BASE62, fromBase62, toBase62 } from '../../../shared/text/base62.ts';
import { readFrame, writePlainTimeHash } from '../../../shared/ciphers/formats/time-hash-frame.ts';
import { readingAt, shown } from '../../support/tokens.js';
import { hex, holds, unhex, valueOf, vectors } from '../../support/values.js';

const HELLO = 'FHh7hxUawctHCIYFeUYqtvQ0FK6PQ2';

describe("goth-util's tokens", () => {
  test.each(vectors('time-hash'))(
    '$kind, mod $modulus, at $timestamp',
    ({ token, kind, modulus, timestamp, dataHex }) => {
      const { fields } = readingAt(token);
      expect(fields).toMatchObject({
        timestamp,
        encrypted: kind === 'encrypted',
        dataHex: kind === 'plain' ? dataHex : undefined,
      });
      if (modulus === 256) expect(fields.legacy).toBe(false);
    },
  );

  test('one that only the old rule accepts says so', () => {
    const legacy = vectors('time-hash')
      .map(({ token }) => readingAt(token))
      .filter(({ fields }) => fields.legacy);
    expect(legacy).not.toEqual([]);
    for (const reading of legacy) expect(shown(reading)).toContain('v1.3.3');
  });
});

test('the reading leads with the answer', () => {
  const reading = readingAt(HELLO);
  expect(reading.hint).toBe('2021-12-24 03:00 UTC · "hello"');
  expect(shown(reading).split('\n').slice(0, 2)).toEqual([
    '"hello" · 2021-12-24 03:00 UTC',
    '2021-12-24T03:00:30Z · 2021-12-24 04:00:30 +01:00 local · 4 years ago',
  ]);
});

test.each([
  `token = "‸${HELLO}"`,
  `https://example.com/a?t=‸${HELLO}&b=1`,
  `%22‸${HELLO}%22`,
  `// 😀‸${HELLO}\r\n`,
  `"line\\n‸${HELLO}"`,
  `id_${HELLO}‸.log`,
])('is found in %j', (fixture) => expect(readingAt(fixture).fields.text).toBe('hello'));

test.each(['AbstractSingletonProxyFactoryBean', `x${HELLO}`, HELLO.slice(0, -1)])('%s is none', (word) => {
  expect(readingAt(word)?.kind).not.toBe('time-hash');
});

test.each([
  [1755734400123n, 'read as milliseconds'],
  [2n ** 63n - 1n, 'past any date'],
])('the timestamp %s is %s', (timestamp, words) => {
  expect(shown(readingAt(valueOf(writePlainTimeHash(unhex('61'), timestamp))))).toContain(words);
});

test('what is written reads back, under the current rule', () => {
  holds(
    fc.property(
      fc.uint8Array({ minLength: 1, maxLength: 400, size: 'max' }),
      fc.bigInt(1n, 2n ** 63n - 1n),
      (data, timestamp) => {
        const frame = valueOf(readFrame(valueOf(writePlainTimeHash(data, timestamp))));
        expect({ ...frame, body: hex(frame.body) }).toEqual({
          timestamp,
          body: hex(data),
          encrypted: false,
          legacy: false,
        });
      },
    ),
    500,
  );
});

test.each([
  [0, 1n, 'usage'],
  [1, 0n, 'usage'],
  [1, 2n ** 63n, 'usage'],
  [LIMITS.timeHashData + 1, 1n, 'too-large'],
])('%i bytes at %s are refused', (length, timestamp, code) => {
  expect(writePlainTimeHash(Buffer.alloc(length), timestamp).error.code).toBe(code);
});

test('base 62 by halves equals base 62 by digits', () => {
  holds(
    fc.property(fc.bigInt(1n, 2n ** 3000n), (number) => {
      let digits = '';
      for (let rest = number; rest > 0n; rest /= 62n) digits += BASE62[Number(rest % 62n)];
      expect(toBase62(number)).toBe(digits);
      expect(fromBase62(digits)).toBe(number);
    }),
  );
});
