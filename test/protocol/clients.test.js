// Editors that declare little, or do not do as they say.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ResponseError } from 'vscode-jsonrpc/node';
import { CLI } from '../support/cli.js';
import { editing } from '../support/editing.js';
import { LspClient } from '../support/lsp-client.js';
import { sealed, YES } from '../support/secrets.js';

const declaring = (capabilities, more) => ({ initialize: { capabilities, ...more } });
// Of "hello", from sha256sum.
const HELLO = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';

test('requests are refused before initialize and after shutdown', async () => {
  const client = new LspClient([CLI, 'lsp', '--stdio'], {});
  onTestFinished(() => client.stop());
  const hover = () =>
    client.request('textDocument/hover', {
      textDocument: { uri: 'untitled:a' },
      position: { line: 0, character: 1 },
    });
  await client.open('untitled:a', HELLO);
  await expect(hover()).rejects.toMatchObject({ code: -32002 });
  await client.initialize();
  expect(await hover()).toBe(null);
  await expect(client.initialize()).rejects.toMatchObject({ code: -32600 });
  await client.request('shutdown');
  await expect(hover()).rejects.toMatchObject({ code: -32600 });
  await client.notify('exit');
  await expect.poll(() => client.process.exitCode).toBe(0);
});

test.each([
  ['is told to exit before its shutdown', (client) => client.notify('exit')],
  ['loses its input', (client) => client.process.stdin.end()],
])('a server that %s ends with status 1', async (_, end) => {
  const client = new LspClient([CLI, 'lsp', '--stdio'], {});
  onTestFinished(() => client.stop());
  await client.initialize();
  await end(client);
  await expect.poll(() => client.process.exitCode, { timeout: 30_000 }).toBe(1);
});

test.each([
  ['initialize', (processId) => [[], { processId }]],
  ['--clientProcessId', (processId) => [[`--clientProcessId=${processId}`], {}]],
])('a server ends with the process that %s names', async (_, naming) => {
  const editor = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  const [flags, params] = naming(editor.pid);
  const client = new LspClient([CLI, 'lsp', '--stdio', ...flags], {});
  onTestFinished(() => client.stop());
  await client.initialize(params);
  expect(client.process.exitCode).toBe(null);
  editor.stdin.end();
  await expect.poll(() => client.process.exitCode, { timeout: 30_000 }).toBe(1);
});

describe('a client is sent only what it declared', () => {
  test('plain text, commands and no edit, if that is nothing', async () => {
    const editor = await editing('a.txt', `⟦${HELLO}⟧`, declaring({ workspace: {}, window: {} }));
    expect((await editor.ask('hover')).contents.kind).toBe('plaintext');
    expect((await editor.actions())[0]).toEqual({
      title: expect.any(String),
      command: expect.any(String),
      arguments: [expect.any(Object)],
    });
    expect((await editor.run('hash')).error.code).toBe('unsupported');
    await expect.poll(() => editor.client.published.size).toBe(1);
    const sent = editor.client.traffic.map((message) => JSON.parse(message));
    expect(new Set(sent.map(({ method }) => method))).toEqual(
      new Set(['window/showMessage', 'textDocument/publishDiagnostics']),
    );
    expect(sent.filter(({ params }) => 'version' in params)).toEqual([]);
  });

  test('edits with no version', async () => {
    const editor = await editing('a.txt', '⟦hello⟧', declaring({ workspace: { applyEdit: true } }));
    await editor.run('hash');
    expect([editor.text(), editor.client.traffic.join().includes('documentChanges')]).toEqual([HELLO, false]);
  });
});

test.each([{}, { diagnostic: { refreshSupport: true } }])(
  'checksum marks stay fresh for a client that pulls, with %j',
  async (workspace) => {
    const options = {
      files: { 'a.txt': 'hello' },
      ...declaring({ textDocument: { diagnostic: {} }, workspace }),
    };
    const editor = await editing('SHA256SUMS', `${HELLO}  a.txt\n`, options);
    await expect.poll(() => editor.client.published.get(editor.uri), { timeout: 20_000 }).toEqual([]);
    writeFileSync(join(editor.client.folder, 'a.txt'), 'other');
    await expect.poll(() => editor.client.published.get(editor.uri), { timeout: 20_000 }).toHaveLength(1);
    expect((await editor.ask('diagnostic')).items).toHaveLength(1);
  },
);

describe('success is reported only when the document shows the edit', () => {
  const successes = ({ client }) => client.messages.filter((message) => message.startsWith('Encrypted'));

  test.each([
    ['dropped', () => undefined],
    [
      'dropped, while the user types',
      (editor) => editor.client.change(editor.uri, `# note\n${editor.text()}`),
    ],
  ])('not if it is %s', async (_, act) => {
    const editor = await editing('a.env', 'K=t‸ulip');
    editor.client.applyEdit = async () => (await act(editor)) ?? { applied: true };
    expect((await editor.run('encrypt')).error.code).toBe('changed');
    expect(editor.client.messages).toEqual([expect.stringContaining('does not show it')]);
  });

  test('later, if the editor tells of it only after the command', async () => {
    const editor = await editing('a.env', 'K=t‸ulip', declaring({}, { clientInfo: { name: 'Eglot' } }));
    const { client } = editor;
    const apply = client.applyEdit.bind(client);
    const edits = [];
    client.applyEdit = (edit) => edits.push(edit) && { applied: true };
    await editor.run('encrypt');
    expect(client.messages).toEqual([]);
    await apply(edits[0]);
    await expect.poll(() => successes(editor)).toHaveLength(1);
  });
});

describe("Helix's cursor, which is a selection of one character,", () => {
  async function hashed(fixture, name) {
    const editor = await editing('a.env', fixture, declaring({}, { clientInfo: { name } }));
    await editor.choose('Hash with SHA-256');
    return editor.text();
  }

  test.each(['K=h⟦e⟧llo\n', 'K=hello⟦\n⟧'])('stands for the whole value in %j', async (fixture) => {
    expect(await hashed(fixture, 'helix')).toBe(`K=${HELLO}\n`);
  });

  test.each(['😀', 'e\u0301', '👩‍👩‍👧'])('may be on %s', async (character) => {
    expect(await hashed(`K=a⟦${character}⟧b\n`, 'helix')).toMatch(/^K=[\da-f]{64}\n$/);
  });

  test('leaves a longer selection, and that of another editor, as it is', async () => {
    expect(await hashed('K=a⟦hello⟧b\n', 'helix')).toBe(`K=a${HELLO}b\n`);
    expect(await hashed('K=a⟦x⟧b\n', 'Neovim')).toMatch(/^K=a[\da-f]{64}b\n$/);
  });
});

test.each([
  ['⟦a\nb⟧\n', 'a\nb\n'],
  ['⟦a\r\nb⟧\r\n', 'a\r\nb\r\n'],
  ['⟦a\nb⟧\n\n', 'a\nb'],
  ['⟦a\n⟧b\n', 'a\n'],
  ['⟦a\nb⟧c\n', 'a\nb'],
  ['⟦ab⟧\n', 'ab'],
  ['x ⟦a\ud83d⟧\ude00\n', 'a😀'],
  ['x ⟦cafe⟧\u0301\n', 'cafe\u0301'],
])("Neovim's selection %j means %j", async (fixture, meant) => {
  const editor = await editing('a.txt', fixture, declaring({}, { clientInfo: { name: 'Neovim' } }));
  const { command } = (await editor.actions()).find(({ title }) => title === 'Hash with SHA-256');
  expect(editor.textIn(command.arguments[0].ranges[0])).toBe(meant);
});

describe('after a lone CR', () => {
  const TEXT = 'A=one\rB=two\nC=three\n';
  const ON_LINE_2 = { ranges: [{ start: { line: 1, character: 3 }, end: { line: 1, character: 3 } }] };

  test('lines are counted as Neovim counts them', async () => {
    const editor = await editing('a.env', TEXT, declaring({}, { clientInfo: { name: 'Neovim' } }));
    const edits = [];
    editor.client.applyEdit = ({ documentChanges }) =>
      edits.push(...documentChanges[0].edits) && { applied: false };
    await editor.run('encrypt', ON_LINE_2);
    expect(edits[0].range).toEqual({
      start: { line: 1, character: 2 },
      end: { line: 1, character: 'C=three'.length },
    });
  });

  test('an unknown editor gets no edit', async () => {
    const editor = await editing('a.txt', TEXT.replace('three', '⟦three⟧'));
    expect([(await editor.run('encrypt')).error.message, editor.text()]).toEqual([
      expect.stringContaining('Line 1 has a lone CR'),
      TEXT,
    ]);
  });
});

describe('an unproven Decrypt, in an editor that does not declare questions', () => {
  const KEY = '0123456789abcdef';
  const token = sealed('aes-ctr', 'ab', KEY);

  test.each([
    ['answers yes', YES, 'ab'],
    ['answers nothing', () => null, token],
    ['does not know the request', () => new ResponseError(-32601, 'Unknown'), token],
    ['never replies', () => new Promise(() => undefined), token],
  ])('and %s', async (_, onQuestion, expected) => {
    const editor = await editing('a.txt', `⟦${token}⟧`, {
      settings: { keys: [{ env: 'K' }] },
      env: { K: KEY },
    });
    editor.client.onQuestion = onQuestion;
    await editor.run('decrypt');
    expect([editor.text(), editor.client.messages.length]).toEqual([expected, 1]);
  });
});
