// Finds a repository, and reads its objects. Start git only in a trusted workspace.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf } from '../session/locations.ts';

export interface GitObject {
  readonly id: string;
  readonly type: string;
  readonly size: number;
  /** As much as was asked for. */
  readonly content: Buffer;
}

export const repositoryAround = (path: string): string | undefined =>
  ancestorsOf(path).find((folder) => existsSync(join(folder, '.git')));

/** A repository's own configuration can name programs: to fetch what it lacks, and to watch its files. */
const HARMLESS = {
  options: ['--no-replace-objects', '-c', 'core.fsmonitor=false', '-c', 'safe.bareRepository=explicit'],
  // An older git does not know the first, and is left with no way to fetch.
  env: { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_TERMINAL_PROMPT: '0' },
};

/** `undefined` unless the name means exactly one object. */
export function catFile(
  folder: string,
  name: string,
  limits: { timeout: number; maxBuffer: number },
): Promise<GitObject | undefined> {
  const options = {
    // Windows looks for a program in the working folder first.
    cwd: dirname(process.execPath),
    env: { ...process.env, ...HARMLESS.env },
    encoding: 'buffer',
    windowsHide: true,
    ...limits,
  } as const;
  return new Promise((done) => {
    const { stdin } = execFile(
      'git',
      ['-C', folder, ...HARMLESS.options, 'cat-file', '--batch'],
      options,
      (_error, output) => {
        const [header, id = '', type = '', size] =
          /^(\w+) (\w+) (\d+)\n/.exec(output.toString('latin1', 0, 100)) ?? [];
        done(
          header
            ? {
                id,
                type,
                size: Number(size),
                content: output.subarray(header.length, header.length + Number(size)),
              }
            : undefined,
        );
      },
    );
    stdin?.on('error', () => undefined).end(`${name}\n`);
  });
}
