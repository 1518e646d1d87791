// Which files a check may read without being asked.
import { dirname } from 'node:path';
import type { Start } from '../files/list-files.ts';
import { folderHolding, uriOf } from '../session/locations.ts';
import type { Session } from '../session/session.ts';

const MiB = 1024 * 1024;

/** What a check may read unasked: the workspace, or the document's own folder if there is none, and only so much of it. */
export async function automaticReach(
  session: Session,
  path: string,
): Promise<{ roots: string[]; budget: number }> {
  const folders = session.folders();
  const roots = folders.length === 0 ? [dirname(path)] : folders;
  return { roots, budget: (await session.settingsFor(uriOf(path)))['checksums.automaticLimit'] * MiB };
}

/** A place to walk from, with the `files.exclude` of its workspace folder. */
export async function startAt(session: Session, path: string): Promise<Start> {
  const folder = folderHolding(session.folders(), path);
  return {
    path,
    excludes: folder === undefined ? undefined : { folder, globs: await session.excludedIn(folder) },
  };
}
