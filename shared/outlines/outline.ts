// A data file as a tree of keys, for finding a value by its path and for adding a key.
import { fail, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import type { Span } from '../text/span.ts';

/** Where a value can go that is not written yet, and what has to come with it. */
export interface Room {
  readonly at: number;
  readonly before: string;
  readonly after: string;
}

export interface Entry extends Span {
  /** Set for a map or a list. Of two children with one key, the later counts. */
  readonly children?: () => (readonly [key: string, entry: Entry])[];
  /** Gets the keys that are left of a path. `undefined` where it cannot take those. */
  readonly roomFor?: (keys: readonly string[]) => Room | undefined;
  /** Set where the key has no value. */
  readonly room?: Room;
  /** Set where it is written elsewhere, as what a YAML alias stands for is. */
  readonly isBorrowed?: boolean;
}

/** In a dotted path, a dot may also be part of a key. */
function childAt(parent: Entry, keys: readonly string[], isDotted: boolean): Entry | undefined {
  if (keys.length === 0) return parent;
  const children = new Map(parent.children?.());
  for (let count = 1; count <= (isDotted ? keys.length : 1); count++) {
    const child = children.get(keys.slice(0, count).join('.'));
    const found = child && childAt(child, keys.slice(count), isDotted);
    if (found) return parent.isBorrowed || child.isBorrowed ? { ...found, isBorrowed: true } : found;
  }
  return undefined;
}

export function parsePath(path: string): { keys: string[]; isDotted: boolean } {
  if (!path.startsWith('/')) return { keys: path.split('.'), isDotted: true };
  return {
    keys: path
      .slice(1)
      .split('/')
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')),
    isDotted: false,
  };
}

const inSeveral = (path: string): Result<never> =>
  fail('usage', `${quote(path, 200)} is in more than one of the file's documents.`);

/** `path` is dotted, or a JSON Pointer (RFC 6901). `roots` has one entry for each document of the file. */
export function entryAt(roots: readonly Entry[], path: string): Result<Entry> {
  const { keys, isDotted } = parsePath(path);
  const [entry, another] = roots.flatMap((root) => childAt(root, keys, isDotted) ?? []);
  if (!entry) return fail('not-found', `There is no value at ${quote(path, 200)}.`);
  if (another) return inSeveral(path);
  return entry.children ? fail('usage', `${quote(path, 200)} is a map or a list, not one value.`) : ok(entry);
}

/** For a path that is not there yet, in the deepest map or list of it that is. */
export function roomAt(roots: readonly Entry[], path: string): Result<Room> {
  const { keys, isDotted } = parsePath(path);
  for (let known = keys.length - 1; known >= 0; known--) {
    const [parent, another] = roots.flatMap((root) => childAt(root, keys.slice(0, known), isDotted) ?? []);
    if (another)
      return fail(
        'usage',
        `The file has several documents, and it is not clear which is to get ${quote(path, 200)}.`,
      );
    const room = parent?.isBorrowed ? undefined : parent?.roomFor?.(keys.slice(known));
    if (room) return ok(room);
    // In a flat file, one name may be the start of another.
    if (parent?.children) break;
  }
  return fail(
    'not-found',
    `${quote(path, 200)} cannot be added: only its last key may be new, in a map or at the end of a list, and has to be a valid name.`,
  );
}

/** For a line of its own, after the line that `offset` is in or ends. */
export function onNextLine(text: string, offset: number, start: string, eol: string): Room {
  if (/^\ufeff?$|\n$/.test(text.slice(Math.max(0, offset - 2), offset)))
    return { at: offset, before: start, after: eol };
  return { at: offset + text.slice(offset).search(/\r?\n|$/), before: eol + start, after: '' };
}
