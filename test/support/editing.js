import { afterAll, onTestFinished } from 'vitest';
import { CLI, folderWith } from './cli.js';
import { LspClient } from './lsp-client.js';
import { marked } from './values.js';

export const JWK = '{"kty":"oct","kid":"k8smr3l6","k":"wHfyTf7eRc3nIV-3ATpFdau_yzNlvM_DMnjQOtkkuwY"}';

const KEYS = {
  settings: {
    keys: [
      { name: 'main', env: 'MAIN' },
      { name: 'phrase', env: 'PHRASE' },
    ],
  },
  env: { MAIN: JWK, PHRASE: 'pwonu3co51' },
};

const spawnServer = ({ env, ...options }) =>
  new LspClient([CLI, 'lsp', '--stdio'], {
    ...KEYS,
    env: { ...KEYS.env, TZ: 'UTC', HOME: options.folder, ...env },
    ...options,
  });

/** The built server for this test, with two keys unless the options give other settings. */
export async function startServer({ files, initialize, folder = folderWith(files), ...options } = {}) {
  const client = spawnServer({ folder, ...options });
  onTestFinished(() => client.stop());
  client.server = await client.initialize(initialize);
  return client;
}

/** Starting a server takes longer than most tests, so those that need nothing special take turns with one. */
const idle = [];
afterAll(() => idle.splice(0).forEach((client) => client.stop()));

async function borrowServer({ files, settings = KEYS.settings }) {
  const folder = folderWith(files);
  let client = idle.pop();
  if (client) await client.moveTo(folder, settings);
  else {
    client = spawnServer({ folder, settings });
    await client.initialize();
  }
  onTestFinished(({ task }) => (task.result.state === 'pass' ? void idle.push(client) : client.stop()));
  return client;
}

/** Opens a fixture, whose marks are the selections, and gives what an editor can do there. */
export async function editorOn(client, name, fixture, languageId) {
  const { text, spans } = marked(fixture);
  const uri = await client.open(name, text, languageId);
  const document = client.documents.get(uri);
  const rangeOf = ({ start, end }) => ({ start: document.positionAt(start), end: document.positionAt(end) });
  const textDocument = { uri };
  const execute = ({ command, arguments: args }) =>
    client.request('workspace/executeCommand', { command, arguments: args });
  const editor = {
    uri,
    ranges: spans.map(rangeOf),
    text: () => document.getText(),
    textIn: ({ start, end }) => document.getText({ start, end }),
    /** Puts the cursor inside the first occurrence of a text. */
    moveTo(needle) {
      const offset = document.getText().indexOf(needle) + 1;
      editor.ranges = [rangeOf({ start: offset, end: offset })];
      return editor;
    },
    select(needle) {
      const start = document.getText().indexOf(needle);
      editor.ranges = [rangeOf({ start, end: start + needle.length })];
      return editor;
    },
    ask: (method, params) =>
      client.request(`textDocument/${method}`, {
        textDocument,
        position: editor.ranges[0]?.start,
        ...params,
      }),
    hover: async () => (await editor.ask('hover'))?.contents.value,
    hints: () => editor.ask('inlayHint', { range: rangeOf({ start: 0, end: document.getText().length }) }),
    actions: (context) =>
      editor.ask('codeAction', { range: editor.ranges[0], context: { diagnostics: [], ...context } }),
    titles: async (context) => (await editor.actions(context)).map(({ title }) => title),
    execute,
    /** Runs the action with this title. */
    choose: async (title, context) =>
      execute((await editor.actions(context)).find((action) => action.title === title).command),
    run: (name, args) =>
      execute({
        command: `hashlens.server.${name}`,
        arguments: [{ uri, version: document.version, ranges: editor.ranges, ...args }],
      }),
  };
  return editor;
}

/** A server and one document. */
export async function editing(name, fixture, { languageId, ...options } = {}) {
  const isUsual = Object.keys(options).every((option) => ['files', 'settings'].includes(option));
  const client = await (isUsual ? borrowServer : startServer)(options);
  return Object.assign(await editorOn(client, name, fixture, languageId), { client });
}
