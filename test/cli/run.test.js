import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, folderWith, hashlens } from '../support/cli.js';
import { JWK } from '../support/editing.js';
import { sealed } from '../support/secrets.js';

const SECRET = 'it\'s "$a"\n`b` \\';
const FILES = {
  '.env': `A=${sealed('jwe', SECRET, JWK)}\r\nURL="db://u:${sealed('jwe', 'pw', JWK)}@\${HOST}"\r\nEMPTY=\r\nK=in the file\r\nB=first\r\n`,
  second: 'B=second\n',
};
const run = (args, options) =>
  hashlens(['run', '--key-env', 'K', ...args], { cwd: folderWith(FILES), env: { K: JWK }, ...options });

test('the command gets the variables opened, but not the key, and nothing is written', () => {
  const cwd = folderWith(FILES);
  const { stdout } = run(['--env-file', '.env', '--env-file', 'second', '--', 'env', '-0'], {
    cwd,
    env: { K: JWK, A: 'old', KEPT: '1', TMPDIR: cwd, HOME: cwd },
  });
  const variables = Object.fromEntries(stdout.split('\0').map((entry) => entry.split(/=(.*)/s, 2)));
  expect(variables).toMatchObject({ A: SECRET, URL: 'db://u:pw@${HOST}', EMPTY: '', B: 'second', KEPT: '1' });
  expect(['K' in variables, readdirSync(cwd)]).toEqual([false, Object.keys(FILES)]);
});

test.each([
  [['sh', '-c', 'cat; exit 7'], 7, 'piped'],
  [['no-such-command'], 127, ''],
  [['./second'], 126, ''],
  [['sh', '-c', 'kill -USR2 $$'], 140, ''],
])('%j exits with %i', (command, status, stdout) => {
  expect(run(['--', ...command], { input: 'piped' })).toMatchObject({ status, stdout });
});

test('with a wrong key, the command does not start', () => {
  expect(run(['--', 'echo', 'started'], { env: { K: 'wrong' } })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('.env: "A": '),
  });
});

test.each([
  ['SIGTERM', 'trap "exit 3" TERM', [3, null]],
  ['SIGUSR1', 'trap "exit 4" USR1', [4, null]],
  ['SIGINT', ':', [null, 'SIGINT']],
])('%s is passed on', async (signal, trap, outcome) => {
  const script = `${trap}; echo ready; while :; do sleep 0.05; done`;
  const child = spawn(process.execPath, [CLI, 'run', '--key-env', 'K', '--', 'sh', '-c', script], {
    cwd: folderWith(FILES),
    env: { ...process.env, K: JWK },
  });
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'close')).toEqual(outcome);
});
