// Asks the workspace's repository what an id names.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf, folderHolding, pathOf } from '../session/locations.ts';
import type { Document, Session } from '../session/session.ts';

export interface GitObject {
  readonly id: string;
  readonly type: string;
  readonly size: number;
  /** Its start. */
  readonly content: Buffer;
}

const TIMEOUT_MS = 1000;
const MOST_BYTES = 64 * 1024;
const REMEMBER_MS = 10_000;

/** A repository's own configuration can name programs: to fetch what it lacks, and to watch its files. */
const HARMLESS = {
  options: ['--no-replace-objects', '-c', 'core.fsmonitor=false', '-c', 'safe.bareRepository=explicit'],
  // An older git does not know the first, and is left with no way to fetch.
  env: { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_TERMINAL_PROMPT: '0' },
};

function catFile(repository: string, prefix: string): Promise<GitObject | undefined> {
  const options = {
    // Windows looks for a program in the working folder first.
    cwd: dirname(process.execPath),
    env: { ...process.env, ...HARMLESS.env },
    encoding: 'buffer',
    timeout: TIMEOUT_MS,
    maxBuffer: MOST_BYTES,
    windowsHide: true,
  } as const;
  return new Promise((done) => {
    const { stdin } = execFile(
      'git',
      ['-C', repository, ...HARMLESS.options, 'cat-file', '--batch'],
      options,
      (_error, output) => {
        const [header = '', id = '', type = '', size] =
          /^(\w+) (\w+) (\d+)\n/.exec(output.toString('latin1', 0, 100)) ?? [];
        // A branch may be named like an id.
        done(
          id.startsWith(prefix)
            ? { id, type, size: Number(size), content: output.subarray(header.length) }
            : undefined,
        );
      },
    );
    stdin?.on('error', () => undefined).end(`${prefix}\n`);
  });
}

/** The nearest, so that a submodule's file is looked up in the submodule. */
function repositoryOf(session: Session, { uri }: Document): string | undefined {
  const [folders, path] = [session.folders(), pathOf(uri)];
  const inside =
    path !== undefined && folderHolding(folders, path) !== undefined
      ? path
      : folders[0] && join(folders[0], '.git');
  return inside ? ancestorsOf(inside).find((folder) => existsSync(join(folder, '.git'))) : undefined;
}

const answers = new Map<string, Promise<GitObject | undefined>>();

/** `undefined` unless exactly one object has this id or prefix. In an untrusted workspace, git is not started. */
export async function gitObject(
  session: Session,
  document: Document,
  id: string,
): Promise<GitObject | undefined> {
  const repository = repositoryOf(session, document);
  if (repository === undefined || !(await session.settingsFor(document.uri))['hover.git']) return undefined;
  if (!(await session.isTrusted())) return undefined;
  const question = `${id} ${repository}`;
  if (!answers.has(question)) {
    answers.set(
      question,
      catFile(repository, id).catch(() => undefined),
    );
    setTimeout(() => answers.delete(question), REMEMBER_MS).unref();
  }
  return answers.get(question);
}
