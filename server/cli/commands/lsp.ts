import { ok } from '../../../shared/base/result.ts';
import { startServer } from '../../lsp/server.ts';
import type { Command } from '../parts/command.ts';

export const lsp: Command = {
  usage: '--stdio',
  operands: [0, 0],
  options: {
    stdio: { help: 'Speak on standard input and output (the default)' },
    'node-ipc': { help: "Speak on the parent process's channel, as VS Code does" },
    clientProcessId: { value: 'PID', help: 'Stop when this process has ended' },
  },
  run({ flag, text }) {
    startServer(flag('node-ipc') ? 'ipc' : 'stdio', Number(text('clientProcessId')) || undefined);
    return Promise.resolve(ok(0));
  },
};
