import { listOf } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import type { Entry } from './outline.ts';

/** By the name of the syntax. */
const OUTLINES: Record<string, () => Promise<(document: ParsedDocument) => Entry[] | Result<Entry[]>>> = {
  JSON: async () => (await import('./json.ts')).outline,
  YAML: async () => (await import('./yaml.ts')).outline,
  TOML: async () => (await import('./toml.ts')).outline,
  INI: async () => (await import('./flat.ts')).ini,
  '.properties': async () => (await import('./flat.ts')).properties,
  '.env': async () => (await import('./flat.ts')).dotenv,
};

/** One entry for each document of the file. */
export async function outlineOf(document: ParsedDocument): Promise<Result<Entry[]>> {
  const load = OUTLINES[document.syntax?.name ?? ''];
  if (!load)
    return fail(
      'unsupported',
      `Values have paths only in ${listOf(Object.keys(OUTLINES), 'and')} files, and this is not known as one.`,
    );
  const roots = document.problem ?? (await load())(document);
  return Array.isArray(roots) ? ok(roots) : roots;
}
