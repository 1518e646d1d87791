import { dirname, posix } from 'node:path';
import { URI } from 'vscode-uri';
import { isInside, relativeName } from '../files/paths.ts';

function parse(uri: string): URI | undefined {
  try {
    return URI.parse(uri, true);
  } catch {
    return undefined;
  }
}

/** `undefined` for what is not on this machine's disk: an untitled buffer, a notebook cell, an old revision. */
export function pathOf(uri: string | undefined): string | undefined {
  const parsed = uri === undefined ? undefined : parse(uri);
  return parsed?.scheme === 'file' ? parsed.fsPath : undefined;
}

export const uriOf = (path: string): string => URI.file(path).toString();

export const fileNameOf = (uri: string): string => posix.basename(parse(uri)?.path ?? '');

/** With forward slashes on every system. */
export const folderNameOf = (uri: string): string => posix.dirname(parse(uri)?.path ?? '');

/** The folders around a path, the nearest first. */
export const ancestorsOf = (path: string): string[] =>
  dirname(path) === path ? [] : [dirname(path), ...ancestorsOf(dirname(path))];

/** From a document's own folder up to the root. */
export const foldersUpTo = (root: string, path: string | undefined): string[] => [
  ...(path === undefined
    ? []
    : ancestorsOf(path).filter((folder) => isInside(root, folder) && !isInside(folder, root))),
  root,
];

/** The innermost workspace folder that holds the path. */
export const folderHolding = (folders: readonly string[], path: string | undefined): string | undefined =>
  folders
    .filter((folder) => path !== undefined && isInside(folder, path))
    .sort((a, b) => b.length - a.length)[0];

/** What a person calls a file: its path within its workspace folder. */
export function displayName(folders: readonly string[], path: string): string {
  const folder = folderHolding(folders, path);
  return folder === undefined ? path : relativeName(folders.length > 1 ? dirname(folder) : folder, path);
}

/** Where the relative paths in a document's settings start. */
export function rootFor(folders: readonly string[], uri: string | undefined): string {
  const path = pathOf(uri);
  return folderHolding(folders, path) ?? folders[0] ?? (path === undefined ? process.cwd() : dirname(path));
}
