import { execFile } from 'node:child_process';
import { LIMITS } from '../../shared/base/limits.ts';
import { fail, failAt, ok, type Result } from '../../shared/base/result.ts';
import { stripped } from '../../shared/ciphers/formats/ansible-vault.ts';
import { type Key, parsePasswordFile } from '../../shared/ciphers/parts/key.ts';
import { quote } from '../../shared/text/display.ts';

const TIMEOUT_MS = 60_000;

export interface Script {
  readonly path: string;
  readonly args: readonly string[];
  readonly cwd: string;
}

/** Ansible keeps the spaces around a password that comes from a script or a vault. */
export const withoutLineEnds = (bytes: Uint8Array): Uint8Array => stripped(bytes, /[^\r\n]/);

export function runScript(name: string, { path, args, cwd }: Script): Promise<Result<Key>> {
  const options = { encoding: 'buffer', timeout: TIMEOUT_MS, maxBuffer: LIMITS.keyFile, cwd } as const;
  return new Promise((done) => {
    execFile(path, args, options, (error, output) => {
      const key = error
        ? fail('unreadable', `It failed (${String(error.code ?? error.signal)}).`)
        : parsePasswordFile(name, output);
      done(
        key.ok
          ? ok({ ...key.value, savedAs: undefined, vaultPassword: withoutLineEnds(output) })
          : failAt(`The password script ${quote(path, 200)}`, key),
      );
    }).stdin?.end();
  });
}
