// Windows's shells hand a wildcard to the program as it is. No name there can have one, so nothing is ambiguous.
import { existsSync, readdirSync } from 'node:fs';
import { parse } from 'node:path';
import { byCodeUnits } from '../../shared/text/order.ts';
import { matchesName } from '../files/gitignore.ts';
import { foldFileName } from '../files/paths.ts';

const WILDCARD = /[*?]/;

function namesLike(folder: string, glob: string): string[] {
  // Brackets are plain characters, and `*.*` has always meant every name.
  const matches = matchesName(foldFileName(glob === '*.*' ? '*' : glob).replaceAll('[', '\\['));
  try {
    return readdirSync(folder || '.')
      .filter((name) => matches(foldFileName(name)))
      .sort(byCodeUnits);
  } catch {
    return [];
  }
}

/** A path that matches nothing stays as it is, to be reported as missing. */
export function expandWildcards(path: string): string[] {
  const { root } = parse(path);
  const rest = path.slice(root.length);
  if (!WILDCARD.test(rest)) return [path];
  const found = rest
    .split(/([\\/])/)
    .reduce(
      (starts, part) =>
        starts.flatMap((start) =>
          (WILDCARD.test(part) ? namesLike(start, part) : [part]).map((name) => start + name),
        ),
      [root],
    )
    .filter((each) => existsSync(each));
  return found.length > 0 ? found : [path];
}
