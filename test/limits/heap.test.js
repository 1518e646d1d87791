// The densest input that each limit lets through is worked on to the end in a heap of 512 MB.
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../shared/base/limits.ts';
import { folderWith, hashlens } from '../support/cli.js';
import { editing, JWK } from '../support/editing.js';

const env = { NODE_OPTIONS: '--max-old-space-size=512', K: JWK };
const MARGIN = 1000;
const DIGEST = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';

const numbered = (count, lineOf) => Array.from({ length: count }, (_, index) => lineOf(index)).join('');
const wordsIn = (text) => text.match(/\w+|[^ ]/g).length;
const toLength = (piece, limit = LIMITS.parsedDocument) => piece.repeat((limit - MARGIN) / piece.length);
const toStrings = (piece) => piece.repeat(LIMITS.strings - MARGIN);
const toTree = (piece) => piece.repeat(Math.min(LIMITS.strings, LIMITS.syntaxTree / wordsIn(piece)) - MARGIN);

describe('Encrypt and Decrypt', () => {
  test.each([
    ['a.json', 'strings', () => `["‸tulip",${toStrings('"a",')}0]`],
    ['a.json', 'numbers', () => `["‸tulip",${toLength('[],')}0]`],
    ['a.yaml', 'a list', () => `- t‸ulip\n${toTree('- a\n')}`],
    ['a.yaml', 'a flow', () => `[t‸ulip,${toTree('a,')}]`],
    ['a.yaml', 'empty maps', () => `[t‸ulip,${toTree('{},')}]`],
    ['a.yaml', 'documents', () => `k: t‸ulip\n${toTree('---\n')}`],
    ['a.yaml', 'a template', () => `k: t‸ulip\n{{- if a }}\n${toStrings('a: b\n')}`],
    ['a.toml', 'an array', () => `k = ["‸tulip",${toTree('1,')}]`],
    ['a.js', 'statements', () => `k = "‸tulip";${toTree('a;')}`],
    ['a.ts', 'calls', () => `k = "‸tulip";${toTree('a();')}`],
    ['a.xml', 'elements', () => `<r k="‸tulip">${toLength('<a/>')}</r>`],
    ['a.html', 'texts', () => `<p k="‸tulip">${toStrings('<b>a</b>')}`],
    ['.env', 'entries', () => `K=t‸ulip\n${toStrings('A=b\n')}`],
    ['a.properties', 'entries', () => `k=t‸ulip\n${toStrings('a=b\n')}`],
    ['hosts.ini', 'hosts', () => `h ansible_password=t‸ulip\n${toStrings('a b=c\n')}`],
    ['Dockerfile', 'variables', () => `ENV K=t‸ulip\n${toStrings('ENV a=b\n')}`],
    ['a.sh', 'strings', () => `k="‸tulip"\n${toStrings('a="b"\n')}`],
    ['a.py', 'strings', () => `k="‸tulip"\n${toStrings('"b"\n')}`],
    ['a.rb', 'blank lines', () => `k="‸tulip"\n${toLength('\n')}`],
  ])('in %s of %s', async (name, _, fixture) => {
    const editor = await editing(name, fixture(), { env });
    const original = editor.text();
    expect(await editor.run('encrypt', { format: 'jwe' })).toMatchObject({ ok: true });
    expect(await editor.moveTo('eyJ').run('decrypt')).toMatchObject({ ok: true });
    expect(editor.text() === original).toBe(true);
  });
});

test.each([
  ['a.json', 'numbers', () => `[${'1,'.repeat(LIMITS.jsonValues - MARGIN)}1]`],
  ['a.json', 'objects', () => `[${'{},'.repeat(LIMITS.jsonValues - MARGIN)}1]`],
  ['a.json', 'keys', () => `{${numbered(LIMITS.jsonValues - MARGIN, (n) => `"${n}":{},`)}"":1}`],
  ['a.yaml', 'a flow', () => `[${toTree('a,')}]`],
  ['a.yaml', 'a list', () => toTree('- a\n')],
  ['a.yaml', 'empty items', () => toTree('-\n')],
])('the structure of %s of %s is hashed', (name, _, text) => {
  const { status, stdout } = hashlens(['struct-hash', name], { cwd: folderWith({ [name]: text() }), env });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^v1_[\da-f]{32}/)]);
});

test.each([
  [
    'missing files',
    () => numbered(LIMITS.checksumLines, (n) => `${DIGEST}  ${String(n).padStart(180, 'x')}\n`),
    1,
    'missing',
  ],
  ['short lines that are none', () => toLength('a\n', LIMITS.checksumList), 2, 'no checksum list'],
  ['blank lines', () => toLength('\n', LIMITS.checksumList), 2, 'no checksum line'],
])('a list of %s is checked', (_, text, status, message) => {
  const checked = hashlens('check SHA256SUMS', { cwd: folderWith({ SHA256SUMS: text() }), env });
  expect([checked.status, checked.stderr.slice(-300)]).toEqual([status, expect.stringContaining(message)]);
});

const POLICY = `<meta http-equiv="Content-Security-Policy" content="script-src 'sha256-${'A'.repeat(43)}='">\n`;

test.each([
  ['policies and scripts', () => POLICY.repeat(5000) + numbered(40_000, (n) => `<script>a${n}</script>`)],
  ['elements', () => `${POLICY}<script>a</script>${'<p>a</p>a'.repeat(LIMITS.pageNodes - MARGIN)}`],
  ['attributes', () => `${POLICY}<script>a</script>${'<br a b c>'.repeat(LIMITS.pageNodes / 4 - MARGIN)}`],
  ['one long text', () => `${POLICY}<script>${toLength('a')}</script>`],
])('a page of %s is checked', async (_, text) => {
  const editor = await editing('a.html', text(), { env });
  expect((await editor.ask('diagnostic')).items[0].code).toBe('csp-mismatch');
});

test.each(['jwe', 'ansible-vault', 'jasypt', 'openssl'])(
  'the longest plaintext goes through %s',
  (format) => {
    const input = 'a'.repeat(LIMITS.plaintext);
    const sealed = hashlens(`encrypt -f ${format} --key-env K`, { input, env });
    expect(hashlens('decrypt --key-env K', { input: sealed.bytes, env }).stdout === input).toBe(true);
  },
);
