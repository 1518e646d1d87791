// On a real terminal, which Python's pty module gives.
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folderWith, hashlens, outputOf } from '../support/cli.js';
import { opened, sealed } from '../support/secrets.js';

/** Waits for each text and types what goes with it. Gives all that the terminal showed. */
const DRIVER = `import json, os, pty, sys
steps, shown = json.loads(sys.argv[1]), b""
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
try:
    for awaited, typed in steps + [["\\0", ""]]:
        start = len(shown)
        while awaited.encode() not in shown[start:]: shown += os.read(terminal, 4096)
        os.write(terminal, typed.encode())
except OSError: sys.stdout.buffer.write(shown)`;

const onTerminal = (cwd, args, steps) =>
  outputOf(
    '/usr/bin/python3',
    ['-c', DRIVER, JSON.stringify(steps), process.execPath, CLI, ...args.split(' ')],
    { cwd, env: { TERM: 'xterm', HOME: cwd } },
  );

test.each(['hash big', 'check SHA256SUMS', 'lint SHA256SUMS', `find ${'0'.repeat(64)} .`, 'duplicates .'])(
  '"%s" shows progress',
  (args) => {
    const cwd = folderWith({ big: '', twin: '', SHA256SUMS: `${'0'.repeat(64)}  big\n` });
    for (const name of ['big', 'twin']) truncateSync(join(cwd, name), 2 ** 36);
    expect(onTerminal(cwd, args, [['iB', '\x03']])).toMatch(/\r.\[K[\d.]+ [MG]iB/);
  },
);

test('a pipe gets none', () => {
  const cwd = folderWith({ big: '' });
  truncateSync(join(cwd, 'big'), 2 ** 31);
  expect(hashlens('hash big', { cwd })).toMatchObject({ status: 0, stderr: '' });
});

test('set asks for the value and the key unseen, and whether to use a key that opens nothing', () => {
  const cwd = folderWith({ '.env': `A=${sealed('jwe', 'x', 'another')}\n` });
  const shown = onTerminal(cwd, 'set .env B', [
    ['Value: ', 'tulip\r'],
    ['passphrase: ', 'typed-key\r'],
    ['Again: ', 'typed-key\r'],
    ['[y/N]', 'y\r'],
  ]);
  expect(shown).not.toMatch(/tulip|typed-key/);
  expect(opened(readFileSync(join(cwd, '.env'), 'utf8').split('B=')[1], 'typed-key')).toBe('tulip');
});
