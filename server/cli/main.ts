#!/usr/bin/env node
import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { bugReport } from '../../shared/base/bug-report.ts';
import { fail, type FailureCode, type Result } from '../../shared/base/result.ts';
import { quote } from '../../shared/text/display.ts';
import { parseInvocation } from './arguments.ts';
import { COMMANDS } from './commands.ts';
import { helpFor, overview } from './help.ts';
import type { ExitStatus } from './parts/command.ts';
import { complain, printed } from './parts/output.ts';
import { clearProgress } from './parts/progress.ts';

const ANSWERS_NO: readonly FailureCode[] = ['wrong-key', 'mismatch'];

async function main([name, ...args]: string[]): Promise<Result<ExitStatus>> {
  if (name === undefined) return fail('usage', 'A command is missing. See "hashlens --help".');
  if (name === 'help' && args[0] !== undefined) return main([args[0], '--help']);
  if (['--help', '-h', 'help'].includes(name)) return printed(overview());
  if (['--version', '-V'].includes(name)) return printed(`hashlens ${version}\n`);

  const command = Object.hasOwn(COMMANDS, name) ? await COMMANDS[name]?.load() : undefined;
  if (!command) return fail('usage', `Unknown command ${quote(name)}. See "hashlens --help".`);
  const invocation = parseInvocation(name, command, args);
  if (!invocation.ok) return invocation;
  if (invocation.value.flag('help')) return printed(helpFor(name, command));
  if (process.platform !== 'win32' || !command.takesWildcards) return command.run(invocation.value);
  const { expandWildcards } = await import('./wildcards.ts');
  return command.run({ ...invocation.value, operands: invocation.value.operands.flatMap(expandWildcards) });
}

function finish(outcome: Result<ExitStatus>): void {
  clearProgress();
  if (!outcome.ok) complain(outcome.error.message);
  process.exitCode = outcome.ok ? outcome.value : ANSWERS_NO.includes(outcome.error.code) ? 1 : 2;
}

if (isMainThread) void main(process.argv.slice(2)).catch(bugReport).then(finish);
else void import('../jobs/worker.ts');
