// Whole processes, on a file of 2,000 values.
import assert from 'node:assert/strict';
import { outputOf } from '../support/cli.js';
import { writeFiles } from '../support/files.js';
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

export async function* sops(cwd) {
  const identity = outputOf(process.execPath, [CLI, 'keygen', '--age']);
  const env = { ...alone(cwd), SOPS_AGE_KEY: identity, SOPS_AGE_RECIPIENTS: /age1\w+/.exec(identity)[0] };
  const ours = (args, input) => outputOf(process.execPath, [CLI, ...args], { cwd, env, input });
  const theirs = (args, input) => outputOf(`${folderOfSops()}/sops`, args, { cwd, env, input });
  for (const [syntax, plain] of Object.entries(PLAIN)) {
    const [own, peer] = [`own.${syntax}`, `peer.${syntax}`];
    writeFiles(cwd, { [own]: plain });
    const sealed = theirs(['encrypt', own]);
    writeFiles(cwd, { [own]: sealed, [peer]: sealed });
    assert.equal(ours(['decrypt', own]).trim(), theirs(['decrypt', peer]).trim());
    let count = 0;
    const races = {
      Open: [() => ours(['decrypt', own]), () => theirs(['decrypt', peer])],
      'Open, change a value and save': [
        () => ours(['set', own, 'group7.key7'], `v${count++}`),
        () => theirs(['set', '--value-stdin', peer, '["group7"]["key7"]'], `"v${count++}"`),
      ],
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
}
