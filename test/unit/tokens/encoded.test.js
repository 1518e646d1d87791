import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { marked as toHtml } from 'marked';
import { describe, expect, test } from 'vitest';
import { markdownBlock } from '../../../shared/text/markdown.ts';
import { firstLineAt, readingAt, shown } from '../../support/tokens.js';
import { holds, vectors } from '../../support/values.js';

const encoded = (data, encoding = 'base64') => Buffer.from(data).toString(encoding);
const at = (token) => readingAt(`v = "‸${token}"`);
const TEXT = 'plum tree? >>> 050650';
const sample = (kind) =>
  vectors('opaque-strings')
    .find((each) => each.kind.startsWith(kind))
    .text.replace('‸', '');

test.each([
  [encoded(TEXT), ['base64']],
  [encoded(TEXT, 'base64url'), ['base64url']],
  [encoded(TEXT, 'hex'), ['hex']],
  [encodeURIComponent(TEXT), ['percent-encoding']],
  [encoded(encoded(TEXT, 'hex')), ['base64', 'hex']],
  [encoded(gzipSync(TEXT)), ['base64', 'gzip']],
  [encoded(deflateSync(TEXT), 'hex'), ['hex', 'deflate']],
  [encodeURIComponent(encoded(deflateRawSync(TEXT))), ['percent-encoding', 'base64', 'deflate']],
  [encoded(TEXT).replaceAll('+', '\\u002B').replaceAll('/', '\\/'), ['base64']],
  [`data:text/plain;charset=utf-8;base64,${encoded(TEXT)}`, ['data: URI', 'base64']],
])('%s has the layers %j', (token, layers) => expect(at(token).fields).toMatchObject({ layers, text: TEXT }));

test.each(['hunter22', 'x9$K#q2~', 'пароль', '密码是秘密', 'päss wörd', 's3cr3t-passw0rd!', '12345678'])(
  '%s is shown, padded or not',
  (text) => {
    for (const token of [encoded(text), encoded(text).replace(/=+$/, '')])
      expect(at(token).fields.text).toBe(text);
  },
);

test('wrapped base64 is read whole from any line', () => {
  const text = 'A line of text that is long enough to be wrapped.\n'.repeat(4);
  const lines = encoded(text).match(/.{1,76}/g);
  for (const line of lines) {
    const block = lines.map((each) => `  ${each === line ? '‸' : ''}${each}\r\n`).join('');
    expect(readingAt(`data: |\r\n${block}next: 1`).fields.text).toBe(text);
  }
});

test.each([
  'Undocumented',
  'getElementsByTagName',
  'src/components/Button',
  '4242424242424242',
  'seconds%60',
  'column:%20s',
  'YWJj',
])('%s gets nothing', (word) => expect(at(word)).toBeUndefined());

test('random bytes of a key are never taken for text or a file', () =>
  holds(
    fc.property(fc.uuid(), (uuid) => {
      const bytes = Buffer.from(uuid.replaceAll('-', ''), 'hex');
      expect([undefined, 'binary']).toContain(at(encoded(bytes))?.fields.content);
    }),
    500,
  ));

test('JSON is laid out with all its digits', () => {
  expect(at(encoded('{"id":1234567890123456789,"a":[1,{}]}')).block.lines.join('\n')).toBe(
    '{\n  "id": 1234567890123456789,\n  "a": [\n    1,\n    {}\n  ]\n}',
  );
});

test('a bomb and an onion stop at their limits', () => {
  expect(at(encoded(gzipSync(Buffer.alloc(20_000_000)))).fields).toMatchObject({
    stoppedAt: 'size',
    content: 'compressed',
  });
  const onion = Array.from({ length: 9 }).reduce((text) => encoded(text), TEXT);
  expect(at(onion).fields).toMatchObject({ stoppedAt: 'depth', layers: Array(6).fill('base64') });
});

test('decoded text stays text in Markdown', () => {
  const { block } = at(encoded('a\n```\n[b](command:c) <img src=x>\n````\n\u202eend'));
  expect(toHtml(markdownBlock(block))).toMatch(
    /^<pre><code class="language-text">[^<]*\\u\{202e\}end\n<\/code><\/pre>\n$/,
  );
});

describe('an image', () => {
  const png = Buffer.from(/iVBOR[\w+/=]+/.exec(sample('bare base64 PNG'))[0], 'base64');
  const uri = (type, bytes) => at(`data:${type};base64,${encoded(bytes)}`);

  test('is shown by its own bytes, whatever its label', () => {
    expect(uri('image/gif', png)).toMatchObject({
      image: { mime: 'image/png' },
      fields: { width: 3, height: 2 },
    });
    expect(uri('image/png', '<svg onload="alert(1)"></svg>').image).toBeUndefined();
  });

  test('is not shown if it would unpack to a huge one', () => {
    const huge = Buffer.from(png);
    huge.writeUInt32BE(60_000, 16);
    expect(uri('image/png', huge)).toMatchObject({ image: undefined, fields: { width: 60_000 } });
  });
});

test.each([
  ['kind: Secret\ndata:\n  a: ‸YWJj\n', true],
  ['data:\n  # note\n  a: b\n  c: "‸YWJj"\nkind: Secret\n', true],
  ['items:\n- kind: Secret\n  data:\n    a: |\n      ‸YWJj\n', true],
  ['{\n  "kind": "Secret",\n  "data": {\n    "a": "‸YWJj"\n  }\n}', true],
  ['{"kind":"Secret","data":{"a":"‸YWJj"}}', true],
  ['kind: Secret\nstringData:\n  a: ‸YWJj\n', false],
  ['kind: Secret\ndata:\n  ‸YWJj: b\n', false],
  ['kind: Secret\n---\ndata:\n  a: ‸YWJj\n---\nkind: Secret\n', false],
  ['- kind: Secret\n- data:\n    a: ‸YWJj\n- kind: Secret\n', false],
  ['kind: ConfigMap\ndata:\n  a: ‸YWJj\n', false],
])('whether %j is in a Kubernetes Secret: %s', async (fixture, isData) => {
  expect(await firstLineAt(fixture)).toBe(
    isData ? '"abc" · Kubernetes Secret, not encrypted · base64 · 3 bytes' : undefined,
  );
});

test("a private key's material is in no reading, however it is wrapped", () => {
  const pem = /-----BEGIN[^]*END PRIVATE KEY-----/.exec(sample('PKCS#8 private key'))[0];
  const material = pem.split('\n')[2].slice(0, 20);
  const jwk = { kty: 'oct', k: material };
  for (const text of [
    pem,
    `# note\n${pem}`,
    JSON.stringify({ type: 'account', private_key: pem }),
    JSON.stringify({ keys: [jwk] }),
  ]) {
    const reading = at(encoded(text));
    expect(shown(reading)).toMatch(/private key|not shown/i);
    expect(JSON.stringify(reading)).not.toContain(material);
  }
});
