import { openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { visible } from '../../../shared/text/display.ts';
import { clearProgress } from './progress.ts';

/** The terminal itself, since standard input may be carrying the data. */
function openTerminal(): ReadStream | undefined {
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    return undefined;
  }
}

/** `undefined` if there is no terminal. */
export async function askYesOrNo(question: string): Promise<boolean | undefined> {
  const input = process.stderr.isTTY ? openTerminal() : undefined;
  if (!input) return undefined;
  clearProgress();
  process.stderr.write(`${visible(question)} [y/N] `);
  const line = await createInterface({ input })[Symbol.asyncIterator]().next();
  input.destroy();
  return !line.done && /^y(?:es)?$/i.test(line.value.trim());
}

/** Asks each question with nothing echoed. `undefined` if there is no terminal, or its input ends. */
export async function askHidden(questions: readonly string[]): Promise<string[] | undefined> {
  const input = process.stderr.isTTY ? openTerminal() : undefined;
  if (!input) return undefined;
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input, output, terminal: true, historySize: 0 });
  reader.on('SIGINT', () => {
    reader.close();
    process.stderr.write('\n');
    process.kill(process.pid, 'SIGINT');
  });
  const lines = reader[Symbol.asyncIterator]();
  const answers: string[] = [];
  for (const question of questions) {
    process.stderr.write(question);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) break;
    answers.push(line.value);
  }
  reader.close();
  input.destroy();
  return answers.length === questions.length ? answers : undefined;
}
