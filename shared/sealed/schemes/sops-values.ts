// One value of a SOPS file at a time. An edit changes that value's line, the MAC and the time.
import { plural } from '../../base/quantities.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { type DescribedEdit, joinWarnings, type Question } from '../../edits/edit.ts';
import { parseDocument } from '../../literals/parsed-document.ts';
import type { SourceText } from '../../literals/source-text.ts';
import { parsePath, roomAt } from '../../outlines/outline.ts';
import { outlineOf } from '../../outlines/outlines.ts';
import type { Leaf } from '../../sops/parts/layout.ts';
import { printedBytes, type Scalar, typedLike } from '../../sops/parts/scalar.ts';
import { decryptedText, idsOf, type PlainText, plainTextOf } from '../../sops/plain-text.ts';
import { parsePlain, seal, type Sealing } from '../../sops/seal.ts';
import { swapToken } from '../../sops/swap-token.ts';
import { type Entry, isExposed, isValue, labelOf, STALE_MAC, type Unsealed } from '../../sops/unseal.ts';
import { quote } from '../../text/display.ts';
import { applyReplacements, contains, difference } from '../../text/span.ts';
import { valueAtCursor, valuesAtCursors } from '../parts/places.ts';
import type { Access, FileValue, ValueScheme, Where } from '../parts/view.ts';
import { describeRule, metadataFor, unsealChecked, unsealFile } from './sops.ts';

type Located = Entry & { readonly start: number; readonly end: number; readonly id: string };

function located({ entries }: Unsealed): Located[] {
  // A comment that is an item of a list has no index, and must not take a value's id.
  const ids = idsOf(
    entries.map(({ leaf: { document, address }, plain }) => ({ document, address, value: plain })),
  );
  return entries.map(({ leaf, plain, isSelected, token }, index) => ({
    leaf,
    plain,
    isSelected,
    token,
    start: leaf.start,
    end: leaf.end,
    id: ids[index] ?? '',
  }));
}

const isComment = ({ plain }: Entry): boolean => plain?.type === 'comment';

/** Of a name that a flat file has twice, the later counts. */
function atPath<Item extends { readonly leaf: Leaf }>(items: readonly Item[], path: string): Result<Item> {
  const { keys, isDotted } = parsePath(path);
  const spelt = (address: readonly string[]): string => address.join(isDotted ? '.' : '\0');
  const plainly = items.filter(({ leaf }) => spelt(leaf.address) === spelt(keys));
  const isNumbered = plainly.length === 0 && items.some(({ leaf }) => leaf.document > 0);
  const found = isNumbered
    ? items.filter(({ leaf }) => spelt([String(leaf.document), ...leaf.address]) === spelt(keys))
    : plainly;
  const last = found.at(-1);
  if (last && last.leaf.document !== found[0]?.leaf.document)
    return fail(
      'usage',
      `${quote(path, 200)} is in more than one of the file's documents. Start the path with the number of one, from 0.`,
    );
  if (last) return ok(last);
  return items.some(({ leaf }) => spelt(leaf.address).startsWith(spelt([...keys, ''])))
    ? fail('usage', `${quote(path, 200)} is a map or a list, not one value.`)
    : fail('not-found', `There is no value at ${quote(path, 200)}.`);
}

function find(file: Unsealed, where: Where): Result<Located> {
  const entries = located(file);
  const values = entries.filter((entry) => !isComment(entry));
  if ('path' in where) return atPath(values, where.path);
  if (
    file.tree.documents.some(({ metadata }) =>
      metadata.some(
        (span) => contains(span, where.span) && where.span.start > span.start && where.span.end < span.end,
      ),
    )
  )
    return fail('usage', "This is the file's metadata. Manage Recipients changes who can open the file.");
  const comment = entries.find((entry) => isComment(entry) && entry.token && contains(entry, where.span));
  return comment ? ok(comment) : valueAtCursor(file.text, values, where.span);
}

const fileValueOf = ({ start, end, leaf, plain, token }: Located): FileValue => ({
  start,
  end,
  name: leaf.address.join('.'),
  bytes: printedBytes(plain),
  isSecret: token !== undefined,
});

/** The text with a new key, whose value is still empty. */
async function withKey(
  old: PlainText,
  languageId: string,
  path: string,
): Promise<Result<{ text: string; leaf: Leaf; id: string }>> {
  const roots = await outlineOf(await parseDocument({ text: old.text, languageId, fileName: '' }));
  if (!roots.ok) return roots;
  const [, slash = '', number, rest = ''] =
    (roots.value.length > 1 && /^(\/?)(\d+)[./](.+)/.exec(path)) || [];
  const room =
    number === undefined
      ? roomAt(roots.value, path)
      : roomAt(roots.value.slice(Number(number), Number(number) + 1), slash + rest);
  if (!room.ok) return room;
  const { at, before, after } = room.value;
  const text = applyReplacements(old.text, [
    { start: at, end: at, text: before + (['yaml', 'json'].includes(languageId) ? '""' : '') + after },
  ]);
  const parsed = await parsePlain(text, old.metadata);
  if (!parsed.ok) return parsed;
  const { leaves } = parsed.value.tree;
  const ids = idsOf(leaves);
  const found = atPath(
    leaves.flatMap((leaf, index) => (leaf.value?.type === 'comment' ? [] : { leaf, id: ids[index] ?? '' })),
    path,
  );
  return found.ok ? ok({ ...found.value, text }) : found;
}

async function editOf(
  file: SourceText,
  sealing: Sealing,
  rest: Omit<DescribedEdit, 'replacements'>,
): Promise<Result<DescribedEdit>> {
  const sealed = await seal(sealing);
  if (!sealed.ok) return sealed;
  return ok({
    ...rest,
    replacements: [difference(file.text, sealed.value.text)],
    warning: joinWarnings([rest.warning, sealed.value.warning]),
  });
}

const typeWarning = (before: Scalar | undefined, value: Scalar): string | undefined =>
  before && before.type !== value.type ? `It was of type ${before.type}, and is a string now.` : undefined;

function swapped(
  file: Unsealed,
  entry: Entry,
  text: string,
  { timestamp }: Access,
): DescribedEdit | undefined {
  const value = typedLike(entry.plain, text);
  const result = isComment(entry) ? undefined : swapToken(file, entry.leaf, value, timestamp);
  return result === undefined
    ? undefined
    : {
        replacements: [difference(file.text, result)],
        summary: `${labelOf(entry.leaf)} for SOPS`,
        warning: typeWarning(entry.plain, value),
      };
}

async function write(
  file: SourceText,
  where: Where,
  text: string,
  access: Access,
): Promise<Result<DescribedEdit>> {
  const unsealed = await unsealChecked(file, access);
  if (!unsealed.ok) return unsealed;
  const found = find(unsealed.value, where);
  const edit = found.ok ? swapped(unsealed.value, found.value, text, access) : undefined;
  if (edit) return ok(edit);
  const old = await plainTextOf(unsealed.value);
  if (!old.ok) return old;
  const isNew = !found.ok && found.error.code === 'not-found' && 'path' in where;
  const target = isNew
    ? await withKey(old.value, unsealed.value.layout.languageId, where.path)
    : found.ok
      ? ok({ ...found.value, text: old.value.text })
      : found;
  if (!target.ok) return target;
  const [before, { leaf, id }] = [found.ok ? found.value.plain : undefined, target.value];
  if (before?.type === 'comment') return fail('unsupported', 'This is a comment. Edit it in Open Decrypted.');
  if (leaf.isBorrowed)
    return fail('unsafe', `${labelOf(leaf)} comes from an alias. Set it where its anchor is.`);

  const { metadata, dataKey } = old.value;
  const parsed = await parsePlain(old.value.text, metadata, old.value);
  if (!parsed.ok) return parsed;
  const [value, isSecret] = [typedLike(before, text), parsed.value.selector.selects(leaf)];
  return editOf(
    file,
    {
      old: old.value,
      metadata,
      dataKey,
      timestamp: access.timestamp,
      text: target.value.text,
      values: new Map([[id, value]]),
    },
    {
      summary: `${labelOf(leaf)} ${isSecret ? 'for SOPS' : 'in the clear'}`,
      warning: typeWarning(before, value),
      question: isSecret
        ? undefined
        : {
            text: `The file's rule (${describeRule(metadata)}) does not encrypt ${labelOf(leaf)}. Write it in the clear?`,
            action: 'Write in the Clear',
          },
    },
  );
}

const VOUCH: Question = {
  text: `${STALE_MAC} A new MAC vouches for every such change, yours or not. Have you checked them?`,
  action: 'Update MAC',
};

/** Seals the file as it stands: a fresh MAC, and a token for each value that lacks one. The values at the spans become secret. */
async function encrypt(
  ...[file, spans, access]: Parameters<ValueScheme['encrypt']>
): Promise<Result<DescribedEdit>> {
  const unsealed = await unsealFile(file, access);
  if (!unsealed.ok) return unsealed;
  const { mac, entries } = unsealed.value;
  const chosen = valuesAtCursors(
    file.text,
    located(unsealed.value).filter((entry) => isValue(entry) && entry.plain?.text !== ''),
    spans,
  );
  if (!chosen.ok) return chosen;
  const [switched, exposed] = [
    chosen.value.filter(({ isSelected }) => !isSelected),
    entries.filter(isExposed),
  ];
  if (mac === 'right' && switched.length === 0)
    return fail('usage', spans.length > 0 ? 'This value is encrypted already.' : 'The MAC is right already.');
  const old = await plainTextOf(unsealed.value);
  if (!old.ok) return old;
  const { text, dataKey } = old.value;
  const metadata = await metadataFor(old.value, {
    text,
    switched: Object.fromEntries(switched.map(({ id }) => [id, true])),
  });
  if (!metadata.ok) return metadata;
  const count = switched.length + exposed.length;
  return editOf(
    file,
    { old: old.value, text, dataKey, metadata: metadata.value, timestamp: access.timestamp },
    {
      summary:
        spans.length > 0
          ? `${plural(count, 'value')} for SOPS`
          : `the MAC${count > 0 ? `, and encrypted ${plural(count, 'value')}` : ''}`,
      warning:
        switched.length > 0
          ? `The file's rule is now "${describeRule(metadata.value)}". Its .sops.yaml is unchanged.`
          : undefined,
      question: mac === 'stale' || chosen.value.filter(isExposed).length < exposed.length ? VOUCH : undefined,
    },
  );
}

export const sopsValues: ValueScheme = {
  async read(file, where, access) {
    const unsealed = await unsealChecked(file, access);
    if (!unsealed.ok) return unsealed;
    if (where) {
      const found = find(unsealed.value, where);
      return found.ok ? ok([fileValueOf(found.value)]) : found;
    }
    const values = located(unsealed.value).filter((entry) => !isComment(entry));
    const nested = values.find(({ leaf }) => leaf.address.length > 1);
    return nested
      ? fail('unsupported', `${labelOf(nested.leaf)} is inside a map or a list, so it is no variable.`)
      : ok(values.map(fileValueOf));
  },
  write,
  encrypt,
  /** All of the file, since sops refuses one in which only some values are decrypted. */
  async decrypt(file, _spans, access) {
    const unsealed = await unsealChecked(file, access);
    if (!unsealed.ok) return unsealed;
    const [data] = unsealed.value.metadata.syntax === 'binary' ? unsealed.value.entries : [];
    if (data?.plain?.isBinary)
      return fail('not-text', 'It holds binary data, not text. "hashlens decrypt" prints the bytes.');
    return ok({
      replacements: [difference(file.text, data?.plain?.text ?? decryptedText(unsealed.value))],
      summary: 'the whole file',
      question: {
        text: 'This puts every secret of the file into the document, and removes its list of recipients. Decrypt it?',
        action: 'Decrypt the File',
      },
    });
  },
};
