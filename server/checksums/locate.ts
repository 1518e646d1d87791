// Finds the file that a line of a list names.
import { readdirSync } from 'node:fs';
import { join, parse, resolve, sep, win32 } from 'node:path';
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
  /** The file beside a sidecar, which all the names mean if it is there. */
  readonly subject?: string | undefined;
}

export interface Located {
  /** Where the file is, or where it would be. */
  readonly path: string;
  readonly file: Result<Stamped>;
  /** Set where it is not the file that the name spells, from the first base. */
  readonly isLenient?: true;
}

const OUTSIDE = fail('unsafe', 'It is outside the workspace, so it is read only on request.');

/** An editor that opens Windows-1252 as UTF-8 has one U+FFFD for each accented letter, or for a few in a row. */
const blur = (name: string): string => foldFileName(name).replace(/[\u0080-\uffff]+/g, '\ufffd');

const WINDOWS_PATH = /^[A-Za-z]:\\/;

/** Without the differences that make no other name of it. */
const plainly = (name: string): string => name.replaceAll('\\', '/').normalize('NFC');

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

export function locate({ names, bases, roots, isExact, subject }: LocateRequest): Result<Located[]> {
  const realRoots = roots?.map(realPath);
  // By its spelling first, so that a path outside is not even looked at; then with its links resolved.
  const isAllowed = (path: string): boolean =>
    !roots ||
    (roots.some((root) => isInside(root, path)) &&
      [...roots, ...(realRoots ?? [])].some((root) => isInside(root, realPath(path))));
  const at = (path: string): Located => ({ path, file: isAllowed(path) ? stampFile(path) : OUTSIDE });
  const speller = new Speller();

  /** A file that has a line of its own is never taken for another line's. */
  function from(base: string): Located[] {
    const exact = names.map((name) => at(resolve(base, name)));
    if (isExact || exact.every(({ file }) => file !== MISSING)) return exact;
    const owners = new Map(exact.map(({ path }, index) => [path, plainly(names[index] ?? '')]));
    return exact.map((place, index) => {
      const name = names[index] ?? '';
      if (place.file !== MISSING) return place;
      const path =
        speller.respell(base, name, isAllowed) ??
        (WINDOWS_PATH.test(name) ? speller.respell(base, win32.basename(name), isAllowed) : undefined);
      if (path === undefined) return place;
      const isLenient = plainly(path) !== plainly(resolve(base, plainly(name)));
      if (isLenient && (owners.get(path) ?? plainly(name)) !== plainly(name)) return place;
      owners.set(path, plainly(name));
      return isLenient ? { ...at(path), isLenient } : at(path);
    });
  }

  const [first = '.', ...others] = new Set(bases);
  const beside = subject === undefined ? undefined : at(resolve(first, subject));
  const [written = ''] = names;
  // `app.sha256` may well list `app.zip`, with the unpacked `app` beside it.
  const isStem = written.startsWith(`${subject ?? ''}.`) && at(resolve(first, written)).file.ok;
  if (beside?.file.ok && !isStem)
    return ok(
      names.map(() => (beside.path === resolve(first, written) ? beside : { ...beside, isLenient: true })),
    );

  const hasAny = (located: readonly Located[]): boolean => located.some(({ file }) => file !== MISSING);
  const own = from(first);
  for (const base of hasAny(own) ? [] : others) {
    const other = from(base);
    if (hasAny(other)) return ok(other.map((place) => ({ ...place, isLenient: true })));
  }
  return ok(own);
}
