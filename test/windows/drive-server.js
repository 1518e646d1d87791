// Runs on Windows, as an editor whose workspace is the current folder. It spells its URIs as VS Code does.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { URI } from 'vscode-uri';
import { LspClient } from '../support/lsp-client.js';

const uriOf = (name) => URI.file(resolve(name)).toString();

/** Opens a file, puts the cursor in `at`, runs a command or makes a request, and saves. */
async function take(client, { file, at = '', command, request }) {
  const uri = await client.open(uriOf(file), readFileSync(file, 'utf8'));
  const document = client.documents.get(uri);
  const position = document.positionAt(document.getText().indexOf(at) + 1);
  const answer = await (command
    ? client.request('workspace/executeCommand', {
        command: `hashlens.server.${command}`,
        arguments: [{ uri, ranges: [{ start: position, end: position }] }],
      })
    : client.request(`textDocument/${request}`, { textDocument: { uri }, position }));
  await client.notify('textDocument/didClose', { textDocument: { uri } });
  writeFileSync(file, document.getText());
  return { answer, text: document.getText() };
}

async function main() {
  const { settings, steps } = JSON.parse(readFileSync(0, 'utf8'));
  const client = new LspClient(['C:\\hashlens\\cli.js', 'lsp', '--stdio'], { settings });
  await client.initialize({ rootUri: uriOf('.') });
  const seen = [];
  for (const step of steps) seen.push(await take(client, step));
  console.log(JSON.stringify(seen));
  await client.request('shutdown');
  await client.notify('exit');
}

main();
