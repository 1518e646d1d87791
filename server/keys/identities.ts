// The private keys of age, SSH and dotenvx, where their own tools look for them.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { LIMITS } from '../../shared/base/limits.ts';
import { fail, type Result } from '../../shared/base/result.ts';
import { type Key, parseKeyFile } from '../../shared/ciphers/parts/key.ts';
import { KEYS_FILE, PRIVATE_KEY_NAME } from '../../shared/dotenvx/entries.ts';
import type { KeySetting } from '../../shared/settings.ts';
import { isInside } from '../files/paths.ts';
import { type KeySource, loadKey, originOf } from './key-source.ts';

export const KEY_COMMANDS = ['SOPS_AGE_KEY_CMD', 'SOPS_AGE_SSH_PRIVATE_KEY_CMD'];
const TIMEOUT_MS = 60_000;

export function sopsKeysFile(
  platform = process.platform,
  { XDG_CONFIG_HOME, APPDATA } = process.env,
): string {
  const usual = join(homedir(), platform === 'darwin' ? 'Library/Application Support' : '.config');
  return join((platform === 'win32' ? APPDATA : XDG_CONFIG_HOME) || usual, 'sops', 'age', 'keys.txt');
}

function sourceOf(onlyFor: string, setting: KeySetting): KeySource {
  const name = setting.env ?? setting.file ?? '';
  return { name, onlyFor, origin: originOf(setting), load: () => loadKey(name, setting, '.') };
}

const isSet = (name: string): boolean => Boolean(process.env[name]);

/** As a shell would split it. No shell runs it. */
const wordsOf = (command: string): string[] =>
  (command.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/g) ?? []).map((word) =>
    word.replace(
      /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/g,
      (_, double?: string, single?: string, escaped?: string) =>
        double?.replace(/\\(.)/g, '$1') ?? single ?? escaped ?? '',
    ),
  );

function runKeyCommand(name: string): Promise<Result<Key>> {
  const [program = '', ...args] = wordsOf(process.env[name] ?? '');
  // Windows looks for a program in the working folder first.
  const options = {
    encoding: 'buffer',
    timeout: TIMEOUT_MS,
    maxBuffer: LIMITS.keyFile,
    cwd: homedir(),
    windowsHide: true,
  } as const;
  return new Promise((done) => {
    execFile(program || name, args, options, (error, output) =>
      done(
        error
          ? fail('unreadable', `The command in ${name} failed (${String(error.code ?? error.signal)}).`)
          : parseKeyFile(name, output),
      ),
    ).stdin?.end();
  });
}

export function ageIdentities(): KeySource[] {
  const named = ['SOPS_AGE_KEY_FILE', 'SOPS_AGE_SSH_PRIVATE_KEY_FILE'].flatMap(
    (name) => process.env[name] || [],
  );
  const usual = [
    sopsKeysFile(),
    ...['id_ed25519', 'id_rsa'].map((name) => join(homedir(), '.ssh', name)),
  ].filter(existsSync);
  return [
    ...['SOPS_AGE_KEY'].filter(isSet).map((env) => sourceOf('age', { env })),
    ...[...new Set([...named, ...usual])].map((file) => sourceOf('age', { file })),
    ...KEY_COMMANDS.filter(isSet).map((name): KeySource => ({
      name,
      onlyFor: 'age',
      origin: `the command in ${name}`,
      script: name,
      isOwnScript: true,
      load: () => runKeyCommand(name),
    })),
  ];
}

const DEEPEST = 3;
const MOST_FOLDERS = 500;

function foldersBelow(root: string): string[] {
  const found = [{ folder: root, depth: 0 }];
  for (const { folder, depth } of found) {
    if (depth === DEEPEST || found.length > MOST_FOLDERS) break;
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
          found.push({ folder: join(folder, entry.name), depth: depth + 1 });
    } catch {
      // A folder that cannot be read has no keys for us.
    }
  }
  return found.map(({ folder }) => folder);
}

/** `dotenvx encrypt` writes its keys where it is run, and git shows an old version under a name outside the workspace. */
export function dotenvxKeys(path: string | undefined, root: string | undefined): KeySource[] {
  const isCopy = root !== undefined && (path === undefined || !isInside(root, path));
  const folders =
    root === undefined ? [] : [dirname(path ?? root), ...(isCopy ? foldersBelow(root) : [root])];
  return [
    ...Object.keys(process.env)
      .filter((name) => name.startsWith(PRIVATE_KEY_NAME) && isSet(name))
      .map((env) => sourceOf('dotenvx', { env })),
    ...[...new Set(folders)]
      .map((folder) => join(folder, KEYS_FILE))
      .filter(existsSync)
      .map((file) => sourceOf('dotenvx', { file })),
  ];
}
