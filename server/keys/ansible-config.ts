// Which ansible.cfg Ansible would read, and what its [defaults] say.
import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { decodeSavedText } from '../../shared/text/saved-text.ts';
import { resolvePath } from '../files/paths.ts';
import { readSmallFile } from '../files/read-small.ts';

const LARGEST_CONFIG = 1024 * 1024;
const NAME = 'ansible.cfg';

export interface AnsibleConfig {
  readonly folder: string;
  /** Whether Ansible finds it by being run in that folder. */
  readonly isLocal: boolean;
  readonly text: string;
}

/** Ansible refuses a folder that anyone can write to. Windows's modes and owners mean nothing. */
async function isSafe(folder: string, mustBeOwn: boolean): Promise<boolean> {
  if (process.platform === 'win32') return !mustBeOwn || dirname(folder) !== folder;
  const stats = await stat(folder).catch(() => undefined);
  return (
    stats !== undefined &&
    (stats.mode & 0o002) === 0 &&
    (!mustBeOwn || [0, process.getuid?.()].includes(stats.uid))
  );
}

async function readConfig(path: string, isLocal: boolean): Promise<AnsibleConfig | undefined> {
  const saved = await readSmallFile(path, LARGEST_CONFIG);
  if (!saved.ok) return undefined;
  const decoded = decodeSavedText(saved.value);
  return {
    folder: dirname(path),
    isLocal,
    text: decoded.ok ? decoded.value : saved.value.toString('latin1'),
  };
}

/** The nearest one. The user has not opened the folders `above`, so nobody else may own those. */
export async function localConfig(
  folders: readonly string[],
  above: readonly string[],
): Promise<AnsibleConfig | undefined> {
  for (const folder of [...folders, ...above]) {
    const config = await readConfig(join(folder, NAME), true);
    if (config && (await isSafe(folder, above.includes(folder)))) return config;
  }
  return undefined;
}

/** In Ansible's order. It reads only the first that exists. */
export async function findConfig(
  folders: readonly string[],
  above: readonly string[],
): Promise<AnsibleConfig | undefined> {
  const { ANSIBLE_CONFIG } = process.env;
  const named = ANSIBLE_CONFIG && resolvePath(ANSIBLE_CONFIG, folders.at(-1) ?? homedir());
  return (
    (named
      ? ((await readConfig(named, false)) ?? (await readConfig(join(named, NAME), false)))
      : undefined) ??
    (await localConfig(folders, above)) ??
    (await readConfig(join(homedir(), '.ansible.cfg'), false)) ??
    readConfig('/etc/ansible/ansible.cfg', false)
  );
}

/** As Python's configparser: a line that is indented further than its option goes on with that option's value. */
export function defaultsIn(text: string, { joinsLines = true } = {}): Map<string, string> {
  const [own, inherited] = [new Map<string, string>(), new Map<string, string>()];
  let section: Map<string, string> | undefined;
  let option: { name: string; indent: number } | undefined;
  for (const line of text.split(/[\r\n]+/)) {
    const content = line.replace(/(?:^|\s);.*/, '').trim();
    if (content === '' || content.startsWith('#')) continue;
    const indent = line.search(/\S/);
    const heading = /^\[(.*)\]/.exec(content)?.[1]?.trim();
    const sign = content.search(/[=:]/);
    if (joinsLines && option && indent > option.indent) {
      section?.set(option.name, `${section.get(option.name) ?? ''}\n${content}`);
    } else if (heading !== undefined) {
      section = heading === 'DEFAULT' ? inherited : heading.toLowerCase() === 'defaults' ? own : undefined;
      option = undefined;
    } else if (sign > 0) {
      option = { name: content.slice(0, sign).trim().toLowerCase(), indent };
      section?.set(option.name, content.slice(sign + 1));
    }
  }
  return new Map([...inherited, ...own]);
}
