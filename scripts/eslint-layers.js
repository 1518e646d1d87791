// An ESLint rule: imports run one way, between folders and between files. Types and dynamic imports count too.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** What a file on disk imports. Sources are remembered by their text, so an editor's linter never sees a stale one. */
const known = new Map();
function importsOf(path) {
  const text = ts.sys.fileExists(path) ? readFileSync(path, 'utf8') : '';
  if (!known.has(text))
    known.set(
      text,
      ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName),
    );
  return known
    .get(text)
    .filter((name) => name.startsWith('.'))
    .map((name) => resolve(dirname(path), name));
}

/** With the folders in order, a circle can only lie within one. */
function leadsTo(goal, path, seen = new Set()) {
  if (path === goal) return true;
  if (seen.has(path) || dirname(path) !== dirname(goal)) return false;
  seen.add(path);
  return importsOf(path).some((next) => leadsTo(goal, next, seen));
}

/** Its option lists the folders from the bottom up. Those in one inner list know nothing of each other. */
export const layers = {
  meta: { schema: [{ type: 'array' }] },
  create({ cwd, filename, options: [order], report }) {
    const folderOf = (path) => relative(cwd, dirname(path)).replaceAll(sep, '/');
    const rankOf = (folder) => order.findIndex((layer) => [layer].flat().includes(folder));
    const own = folderOf(filename);

    function check({ source }) {
      if (!/^\..*\.ts$/.test(source?.value ?? '')) return;
      const path = resolve(dirname(filename), source.value);
      const folder = folderOf(path);
      if (folder === own ? leadsTo(filename, path) : rankOf(folder) >= rankOf(own)) {
        const message = folder === own ? 'This import closes a circle.' : `${own} is not above ${folder}.`;
        report({ node: source, message });
      }
    }
    return {
      Program: (node) =>
        rankOf(own) === -1 && report({ node, message: `Give ${own} its place among the layers.` }),
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType':
        check,
    };
  },
};
