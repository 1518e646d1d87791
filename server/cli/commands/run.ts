import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { fromUtf8 } from '../../../shared/text/bytes.ts';
import { quote } from '../../../shared/text/display.ts';
import { getVariables } from '../../secrets/by-path.ts';
import type { Command, ExitStatus, Invocation } from '../parts/command.ts';
import { complain } from '../parts/output.ts';
import { clearProgress } from '../parts/progress.ts';
import { FILE_OPTIONS, FOUND_KEYS, KeyedFiles, UNPROVEN } from '../parts/with-keys.ts';

/** Left alone, SIGUSR1 would open Node's debugger on a process that holds the key. */
const PASSED_ON = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR1', 'SIGUSR2', 'SIGWINCH'] as const;
/** Node itself dies of these. It ignores or takes up several others. */
const FATAL = ['SIGHUP', 'SIGINT', 'SIGTERM', 'SIGKILL'];
const HOLDS_A_KEY = /^(?:SOPS_AGE_KEY$|DOTENV_PRIVATE_KEY)/;
const IS_WINDOWS = process.platform === 'win32';

async function environmentFor(invocation: Invocation): Promise<Result<NodeJS.ProcessEnv>> {
  const fold = (name: string): string => (IS_WINDOWS ? name.toUpperCase() : name);
  const environment = new Map(Object.entries(process.env).map((entry) => [fold(entry[0]), entry]));
  const files = new KeyedFiles(invocation, { languageId: 'dotenv' });
  for (const path of invocation.flag('env-file') ? invocation.texts('env-file') : ['.env']) {
    const variables = await files.run(path, getVariables);
    if (!variables.ok) return variables;
    for (const [name, { bytes }] of variables.value) {
      const value = bytes.includes(0) ? undefined : fromUtf8(bytes);
      if (value === undefined)
        return fail('not-text', `${path}: ${quote(name)} holds binary data, which a variable cannot.`);
      environment.set(fold(name), [name, value]);
    }
    if ([...variables.value.values()].some(({ certain }) => !certain)) complain(UNPROVEN);
  }
  for (const name of [
    ...invocation.texts('key-env'),
    ...Object.keys(process.env).filter((each) => HOLDS_A_KEY.test(each)),
  ])
    environment.delete(fold(name));
  return ok(Object.fromEntries(environment.values()));
}

/** With the statuses that a shell gives. */
function runToEnd([program = '', ...args]: readonly string[], env: NodeJS.ProcessEnv): Promise<ExitStatus> {
  // Listening starts first, so that no signal is missed while the command starts.
  const passOn = (signal: NodeJS.Signals): boolean => !IS_WINDOWS && child.kill(signal);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  const child = spawn(program, args, { env, stdio: 'inherit' });
  return new Promise((done) => {
    child.on('error', ({ code }: NodeJS.ErrnoException) => {
      complain(
        `${quote(program, 200)}: ${code === 'ENOENT' ? 'No such command.' : `It cannot be run (${code ?? 'unknown cause'}).`}`,
      );
      done(code === 'ENOENT' ? 127 : 126);
    });
    child.on('exit', (status, signal) => {
      for (const each of PASSED_ON) process.off(each, passOn);
      if (signal && FATAL.includes(signal)) process.kill(process.pid, signal);
      done(signal ? 128 + constants.signals[signal] : (status ?? 0));
    });
  });
}

export const run: Command = {
  usage: '[KEY] [--env-file FILE]… -- COMMAND [ARGUMENT…]',
  details: `Nothing is expanded, and no plaintext is written anywhere. COMMAND does not get the variable of --key-env, nor a private key of sops or dotenvx. The exit status is COMMAND's. ${FOUND_KEYS}`,
  operands: [1, Infinity],
  options: {
    'env-file': {
      value: 'FILE',
      help: 'The default is .env. A later file wins, and any file wins over the environment',
    },
    ...FILE_OPTIONS,
  },
  async run(invocation) {
    if (invocation.operands[0] === '') return fail('usage', 'The command is empty.');
    const environment = await environmentFor(invocation);
    clearProgress();
    return environment.ok ? ok(await runToEnd(invocation.operands, environment.value)) : environment;
  },
};
