// A file of 2,000 values, in a server that is running and on the command line.
import assert from 'node:assert/strict';
import { outputOf } from '../support/cli.js';
import { writeFiles } from '../support/files.js';
import { LspClient } from '../support/lsp-client.js';
import { alone, folderOfSops } from '../support/team-tools.js';
import { CLI, mediansOf, ratioRow, timeOf } from './measure.js';

const VALUES = Array.from({ length: 200 }, (_, group) => [
  `group${group}`,
  Object.fromEntries(Array.from({ length: 10 }, (_, key) => [`key${key}`, `a secret value ${group}-${key}`])),
]);
const PLAIN = {
  yaml: VALUES.map(
    ([group, keys]) =>
      `${group}:\n${Object.entries(keys)
        .map(([key, value]) => `    ${key}: ${value}\n`)
        .join('')}`,
  ).join(''),
  json: JSON.stringify(Object.fromEntries(VALUES), null, '\t'),
};

/** As Open Decrypted asks. Closing makes the server forget all but the file's data key. */
async function inEditor(client, name, value) {
  const uri = client.uriOf(name);
  const opened = await client.request('hashlens/openDecrypted', { uri });
  assert(opened.ok);
  if (value) {
    const { base, text } = opened.value;
    const draft = text.replace(/(?<=key0"?: "?)[^"\n]+/, value);
    assert.notEqual(draft, text);
    assert((await client.request('hashlens/saveDecrypted', { uri, base, draft })).ok);
  }
  await client.request('hashlens/closeDecrypted', { uri });
}

export async function* sops(cwd) {
  const identity = outputOf(process.execPath, [CLI, 'keygen', '--age']);
  const env = { ...alone(cwd), SOPS_AGE_KEY: identity, SOPS_AGE_RECIPIENTS: /age1\w+/.exec(identity)[0] };
  const ours = (args, input) => outputOf(process.execPath, [CLI, ...args], { cwd, env, input });
  const theirs = (args, input) => outputOf(`${folderOfSops()}/sops`, args, { cwd, env, input });
  const client = new LspClient([CLI, 'lsp', '--stdio'], { folder: cwd, env });
  await client.initialize();
  for (const [syntax, plain] of Object.entries(PLAIN)) {
    const [own, peer] = [`own.${syntax}`, `peer.${syntax}`];
    writeFiles(cwd, { [own]: plain });
    const sealed = theirs(['encrypt', own]);
    writeFiles(cwd, { [own]: sealed, [peer]: sealed });
    assert.equal(ours(['decrypt', own]).trim(), theirs(['decrypt', peer]).trim());
    let count = 0;
    const open = () => theirs(['decrypt', peer]);
    const save = () => theirs(['set', '--value-stdin', peer, '["group7"]["key7"]'], `"v${count++}"`);
    const races = {
      'Open Decrypted': [() => inEditor(client, own), open],
      'Open Decrypted, change a value and save': [() => inEditor(client, own, `v${count++}`), save],
      '`hashlens decrypt`': [() => ours(['decrypt', own]), open],
      '`hashlens set`': [() => ours(['set', own, 'group7.key7'], `v${count++}`), save],
    };
    for (const [work, sides] of Object.entries(races))
      yield ratioRow(
        `${work}, ${syntax.toUpperCase()}`,
        ...(await mediansOf(
          9,
          sides.map((side) => () => timeOf(side)),
        )),
        'ms',
        { peerName: '`sops`', atMost: 2 },
      );
  }
  client.stop();
}
