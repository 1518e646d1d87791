import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { fail, type Failed } from '../../shared/base/result.ts';
import { byCodeUnits } from '../../shared/text/order.ts';
import { fileFailure, MISSING, notAFile } from './file-errors.ts';

export interface Walked {
  readonly path: string;
  /** Set where the path is not a file that can be read. */
  readonly problem?: Failed;
  readonly isLink?: boolean;
}

/** Decides what a walk leaves out. */
export interface Filter {
  skips(path: string, isFolder: boolean, isLink: boolean): boolean;
  /** The filter for what is inside this folder. */
  enter(folder: string): Filter;
}

const EVERYTHING: Filter = { skips: () => false, enter: () => EVERYTHING };

const LOOP = fail('unreadable', 'It links to a folder that it is inside.');
const BROKEN_LINK = fail('unreadable', 'It is a link to nothing.');
const NOT_UTF8 = fail('unreadable', 'Its name is not UTF-8.');

function* walkEntry(
  path: string,
  entry: Dirent,
  filter: Filter,
  ancestors: readonly string[],
): Generator<Walked> {
  try {
    const kind = entry.isSymbolicLink() || entry.name.includes('\ufffd') ? statSync(path) : entry;
    if (filter.skips(path, kind.isDirectory(), entry.isSymbolicLink())) return;
    if (kind.isDirectory()) yield* walk(path, filter, ancestors);
    else yield kind.isFile() ? { path, isLink: entry.isSymbolicLink() } : { path, problem: notAFile(kind) };
  } catch (error) {
    const problem = fileFailure(error);
    if (filter.skips(path, false, false)) return;
    yield { path, problem: problem !== MISSING ? problem : entry.isSymbolicLink() ? BROKEN_LINK : NOT_UTF8 };
  }
}

/** The files under a folder, sorted by name within each folder. Links are followed. */
export function* walk(
  folder: string,
  filter = EVERYTHING,
  ancestors: readonly string[] = [],
): Generator<Walked> {
  let entries: Dirent[];
  let real: string;
  try {
    real = realpathSync.native(folder);
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    yield { path: folder, problem: fileFailure(error) };
    return;
  }
  if (ancestors.some((ancestor) => (ancestor + sep).startsWith(real.endsWith(sep) ? real : real + sep))) {
    yield { path: folder, problem: LOOP };
    return;
  }
  const inner = filter.enter(folder);
  const above = [...ancestors, real];
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  for (const entry of entries.sort((a, b) => byCodeUnits(a.name, b.name))) {
    yield* walkEntry(prefix + entry.name, entry, inner, above);
  }
}
