// Finds or makes the place for the value at a path.
import { fail, ok, type Result } from '../base/result.ts';
import { ansibleVault } from '../ciphers/formats/ansible-vault.ts';
import { afterEdit } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { writeValues } from '../literals/write-values.ts';
import { entryAt, type Room, roomAt } from '../outlines/outline.ts';
import { outlineOf } from '../outlines/outlines.ts';
import { quote } from '../text/display.ts';
import { applyReplacements, contains, type Replacement, type Span } from '../text/span.ts';
import { siteOf } from '../tools/tool.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { literalOf } from './read-by-path.ts';
import { allSecrets } from './secrets.ts';
import { isWholeDocument } from './unknown-syntax.ts';
import { insertionAt } from './insertion.ts';

export interface PathPlace {
  /** What the value stands in once `preparation` is made. */
  readonly span: Span;
  /** The new key, or what an empty value lacks. */
  readonly preparation: Replacement[];
  /** Set where the place holds a ciphertext: the value's own, or one of the whole file. */
  readonly encrypted?: 'value' | 'file';
}

const valuesIn = ({ literals }: KnownDocument): Set<unknown> =>
  new Set(literals.map(({ value }) => value.ok && value.value));

/** Tried with a value in it: the path has to lead there, and every other value has to stay. */
async function placeIn(
  document: KnownDocument,
  path: string,
  { at, before, after }: Room,
): Promise<Result<PathPlace>> {
  const trial = await afterEdit(document, [{ start: at, end: at, text: `${before}"x"${after}` }]);
  const roots = await outlineOf(trial);
  const entry = roots.ok ? entryAt(roots.value, path) : roots;
  const values = valuesIn(trial);
  const span = { start: at + before.length, end: at + before.length };
  const leadsThere = entry.ok && entry.value.start === span.start;
  return leadsThere && [...valuesIn(document)].every((value) => values.has(value))
    ? ok({ span, preparation: [{ start: at, end: at, text: before + after }] })
    : fail(
        'unsafe',
        `${quote(path, 200)} cannot be added without changing what is around it. Add its key by hand first.`,
      );
}

export async function placeAtPath({
  source,
  path,
}: {
  source: SourceText;
  path: string;
}): Promise<Result<PathPlace>> {
  const document = await readDocument(source);
  const found = allSecrets(document);
  const secrets = found.ok ? found.value : [];
  const whole = secrets.find(({ target }) => isWholeDocument(document, target));
  if (whole) return ok({ span: { start: whole.start, end: whole.end }, preparation: [], encrypted: 'file' });

  const roots = await outlineOf(document);
  if (!roots.ok) return roots;
  const entry = entryAt(roots.value, path);
  if (!entry.ok) {
    const room = entry.error.code === 'not-found' ? roomAt(roots.value, path) : entry;
    return room.ok ? placeIn(document, path, room.value) : room;
  }
  if (entry.value.isBorrowed)
    return fail(
      'unsafe',
      `${quote(path, 200)} comes from an alias, so other values would change with it. Set it where its anchor is.`,
    );
  if (entry.value.room) return placeIn(document, path, entry.value.room);
  const literal = literalOf(document, entry.value);
  const { start, end } = literal?.body ?? entry.value;
  const isSecret = secrets.some(
    (secret) => secret.target.kind === 'string' && contains(literal ?? entry.value, secret),
  );
  return ok({ span: { start, end }, preparation: [], ...(isSecret && { encrypted: 'value' }) });
}

/** The text with a plain value at the path. It is for what is about to be encrypted as a whole. */
export async function withPlainValue(request: {
  source: SourceText;
  path: string;
  value: string;
}): Promise<Result<string>> {
  const { source, value } = request;
  const place = await placeAtPath(request);
  if (!place.ok) return place;
  const insertion = await insertionAt(
    { ...source, text: applyReplacements(source.text, place.value.preparation) },
    [place.value.span],
  );
  if (!insertion.ok) return insertion;
  const { document, target } = insertion.value;
  const written = document.toolFor(ansibleVault.id).writePlaintext(siteOf(document, target), value);
  const replacements = written.ok ? await writeValues(document, [{ ...written.value, target }]) : written;
  return replacements.ok ? ok(applyReplacements(document.text, replacements.value)) : replacements;
}
