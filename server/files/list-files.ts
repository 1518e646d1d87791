import { dirname } from 'node:path';
import { ok, type Result } from '../../shared/base/result.ts';
import type { OnProgress } from '../workers/work.ts';
import { type Excludes, ignoreRules } from './ignore-rules.ts';
import { isFolder, isInside, realPath } from './paths.ts';
import { type Stamped, stampFile } from './stamp.ts';
import { type Filter, walk, type Walked } from './walk.ts';

export interface Start {
  /** An absolute path of a folder, or of one file. */
  readonly path: string;
  readonly excludes?: Excludes | undefined;
}

export interface Skipped {
  readonly path: string;
  readonly message: string;
}

export interface Listing {
  readonly files: (Stamped & { readonly isLink: boolean })[];
  readonly skipped: Skipped[];
}

export interface ListRequest {
  readonly starts: readonly Start[];
  /** For a look that nobody asked for: it passes at most this many entries, and follows no link out of its folder. */
  readonly bound?: number | undefined;
}

/** A folder that is linked to from within the walk is passed by its own name anyway. A loop is left for the walk to report. */
function guarded(filter: Filter, root: string, state: { left: number; isConfined: boolean }): Filter {
  return {
    skips(path, isDirectory, isLink) {
      if (--state.left < 0 || filter.skips(path, isDirectory, isLink)) return true;
      if (!isLink) return false;
      const target = realPath(path);
      return isInside(root, target)
        ? isDirectory && !isInside(target, realPath(dirname(path)))
        : state.isConfined;
    },
    enter: (folder) => guarded(filter.enter(folder), root, state),
  };
}

/** Honours `.gitignore` and the excludes. It reads no file's content. */
export function listFiles({ starts, bound }: ListRequest, onProgress: OnProgress): Result<Listing> {
  const listing: Listing = { files: [], skipped: [] };
  const state = { left: bound ?? Infinity, isConfined: bound !== undefined };
  const seen = new Set<string>();
  for (const { path: start, excludes } of starts) {
    const walked: Iterable<Walked> = isFolder(start)
      ? walk(start, guarded(ignoreRules(start, excludes), realPath(start), state))
      : [{ path: start }];
    for (const { path, problem, isLink = false } of walked) {
      if (seen.has(path)) continue;
      seen.add(path);
      const file = problem ?? stampFile(path);
      if (file.ok) listing.files.push({ ...file.value, isLink });
      else listing.skipped.push({ path, message: file.error.message });
      onProgress({ done: seen.size, unit: 'files' });
    }
  }
  return ok(listing);
}
