import { realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** As a checksum list has it, so that any system can verify the list. */
export const withSlashes = (path: string): string => path.replaceAll(sep, '/');

export const relativeName = (folder: string, path: string): string => withSlashes(relative(folder, path));

/** A path from the settings, which may start with `~` or `${workspaceFolder}`. */
export const resolvePath = (path: string, folder: string): string =>
  resolve(folder, path.replace(/^~(?=$|[\\/])/, () => homedir()).replace(/^\$\{workspaceFolder\}/, '.'));

/** With its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const missing: string[] = [];
  for (let known = path; dirname(known) !== known; known = dirname(known)) {
    try {
      return join(realpathSync.native(known), ...missing.reverse());
    } catch {
      missing.push(basename(known));
    }
  }
  return path;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A file's name without what some file systems ignore: its case, and how its accents are composed. */
export const foldFileName = (name: string): string => name.normalize('NFC').toLowerCase();
