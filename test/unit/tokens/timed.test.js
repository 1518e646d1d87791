import { describe, expect, test } from 'vitest';
import { verifyJwt } from '../../../shared/tokens/jwt-signature.ts';
import { readingAt, shown } from '../../support/tokens.js';
import { keyOf, vectors } from '../../support/values.js';

test.each([
  // RFC 9562, appendix A.
  ['C232AB00-9414-11EC-B3C8-9F6BDECED846', 'uuid', '2022-02-22T19:22:22Z'],
  ['1EC9414C-232A-6B00-B3C8-9F6BDECED846', 'uuid', '2022-02-22T19:22:22Z'],
  ['017f22e2-79b0-7cc3-98c4-dc0c0c07398f', 'uuid', '2022-02-22T19:22:22Z'],
  ['919108f7-52d1-4320-9bac-f847db4148a8', 'uuid', undefined],
  // The examples of ULID's specification, of segmentio/ksuid and of MongoDB's manual.
  ['01ARZ3NDEKTSV4RRFFQ69G5FAV', 'ulid', '2016-07-30T23:54:10.259Z'],
  ['0ujtsYcgvSTl8PAuAdqWYSMnLOv', 'ksuid', '2017-10-10T04:00:47Z'],
  ['507c7f79bcf86cd7994f6c0e', 'object-id', '2012-10-15T21:26:17Z'],
])('%s is a %s of %s', (token, kind, time) => {
  const reading = readingAt(`id="‸${token}"`);
  expect([reading.kind, reading.fields.time]).toEqual([kind, time]);
});

test('a token with no mark needs a plausible time, or its name beside it', () => {
  expect(readingAt('‸f07c7f79bcf86cd7994f6c0e')).toBeUndefined();
  expect(readingAt('ObjectId("‸f07c7f79bcf86cd7994f6c0e")').kind).toBe('object-id');
});

const JWTS = vectors('jwts');
const segment = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

describe.each(JWTS)('a JWT signed with $alg', ({ alg, token, keys }) => {
  test('shows its claims and expiry, and that its signature is not checked', () => {
    const reading = readingAt(`Bearer ‸${token}`);
    expect(reading.fields).toMatchObject({
      header: { alg },
      claims: { sub: 'ü42' },
      expires: '2023-11-14T23:13:20Z',
    });
    expect(shown(reading)).toMatch(/^JWT, expired 2 years ago\n[^]*Signature not checked\.\n[^]*"sub": /);
  });

  test.each(keys)('is verified by its key, unless it was altered (%#)', async (text) => {
    const own = [keyOf(text, 'raw')];
    expect(await verifyJwt({ token, keys: own })).toEqual({ ok: true, value: 'test' });
    const altered = token.replace(/\.[^.]*\./, `.${segment({ sub: 'root' })}.`);
    expect((await verifyJwt({ token: altered, keys: own })).error.code).toBe('wrong-key');
  });
});

test('an unsigned JWT says so, and is never verified', async () => {
  const token = `${segment({ alg: 'none' })}.${segment({ sub: 'root' })}.`;
  expect(shown(readingAt(token))).toContain('Unsigned');
  expect((await verifyJwt({ token, keys: [keyOf('x')] })).error.code).toBe('unsupported');
});

test('a public key is not taken for a shared secret', async () => {
  const outcome = await verifyJwt({ token: JWTS[0].token, keys: [keyOf(JWTS[1].keys[0], 'raw')] });
  expect(outcome.error.code).toBe('no-key');
});

describe("a JWT's claims", () => {
  const jwtOf = (claims) =>
    readingAt(`eyJhbGciOiJIUzI1NiJ9.${Buffer.from(claims).toString('base64url')}.abcd`);

  test('keep every digit of a 64-bit id', () => {
    const reading = jwtOf('{ "id": 1234567890123456789, "n": 1, "s": "a  12" }');
    expect(shown(reading)).toContain('{\n  "id": 1234567890123456789,\n  "n": 1,\n  "s": "a  12"\n}');
    expect(reading.fields.claims).toEqual({ id: '1234567890123456789', n: 1, s: 'a  12' });
  });

  test.each([
    ['{"a":1}', 'never expires'],
    ['{"exp":"1700000000"}', 'not a time'],
    ['{"exp":1700000000000}', 'not a time'],
  ])('%s: %s', (claims, said) => expect(shown(jwtOf(claims))).toContain(said));
});
