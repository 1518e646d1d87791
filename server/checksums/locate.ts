// Finds the file that a line of a list names.
import { readdirSync } from 'node:fs';
import { join, parse, resolve, sep } from 'node:path';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { MISSING } from '../files/file-errors.ts';
import { foldFileName, isInside, realPath } from '../files/paths.ts';
import { type Stamped, stampFile } from '../files/stamp.ts';

export interface LocateRequest {
  readonly names: readonly string[];
  /** Where the names may start from. The first that has any of the files is taken, so that a good copy elsewhere never hides a bad one. */
  readonly bases: readonly string[];
  /** Set where nothing outside these folders may be touched. */
  readonly roots?: readonly string[] | undefined;
  /** Set for URLs, which a web server would take as they are. */
  readonly isExact?: boolean;
}

export interface Located {
  /** Where the file is, or where it would be. */
  readonly path: string;
  readonly file: Result<Stamped>;
}

const OUTSIDE = fail('unsafe', 'It is outside the workspace, so it is read only on request.');

/** An editor that opens Windows-1252 as UTF-8 has one U+FFFD for each accented letter, or for a few in a row. */
const blur = (name: string): string => foldFileName(name).replace(/[\u0080-\uffff]+/g, '\ufffd');

/** Finds a name as another system would have spelled it. */
class Speller {
  private readonly folders = new Map<string, Map<string, string[]>>();

  /** The one entry that differs from the name only in how its accents are composed, or in case. */
  private entryLike(folder: string, name: string): string | undefined {
    let index = this.folders.get(folder);
    if (!index) {
      index = new Map();
      for (const entry of entriesOf(folder)) {
        for (const key of [
          `=${entry}`,
          `c${entry.normalize('NFC')}`,
          `f${foldFileName(entry)}`,
          `b${blur(entry)}`,
        ])
          index.set(key, [...(index.get(key) ?? []).slice(0, 1), entry]);
      }
      this.folders.set(folder, index);
    }
    const keys = [
      `=${name}`,
      `c${name.normalize('NFC')}`,
      `f${foldFileName(name)}`,
      ...(name.includes('\ufffd') ? [`b${blur(name)}`] : []),
    ];
    return keys.map((key) => index.get(key)).find((entries) => entries?.length === 1)?.[0];
  }

  respell(base: string, name: string, mayEnter: (folder: string) => boolean): string | undefined {
    const path = resolve(
      base,
      name
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .replaceAll('\\', '/'),
    );
    let found: string | undefined = isInside(base, path) ? base : parse(path).root;
    for (const part of path.slice(found.length).split(sep).filter(Boolean)) {
      const entry: string | undefined = mayEnter(found) ? this.entryLike(found, part) : part;
      if (entry === undefined) return undefined;
      found = join(found, entry);
    }
    return found;
  }
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function locate({ names, bases, roots, isExact }: LocateRequest): Result<Located[]> {
  const realRoots = roots?.map(realPath);
  // By its spelling first, so that a path outside is not even looked at; then with its links resolved.
  const isAllowed = (path: string): boolean =>
    !roots ||
    (roots.some((root) => isInside(root, path)) &&
      [...roots, ...(realRoots ?? [])].some((root) => isInside(root, realPath(path))));
  const at = (path: string): Located => ({ path, file: isAllowed(path) ? stampFile(path) : OUTSIDE });
  const speller = new Speller();

  const from = (base: string): Located[] =>
    names.map((name) => {
      const exact = at(resolve(base, name));
      const respelled =
        exact.file === MISSING && !isExact ? speller.respell(base, name, isAllowed) : undefined;
      return respelled === undefined ? exact : at(respelled);
    });
  const hasAny = (located: readonly Located[]): boolean => located.some(({ file }) => file !== MISSING);
  const [first = '.', ...others] = new Set(bases);
  return ok(
    others.reduce((best, base) => {
      const other = hasAny(best) ? best : from(base);
      return hasAny(other) ? other : best;
    }, from(first)),
  );
}
