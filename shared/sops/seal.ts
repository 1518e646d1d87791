// Encrypts an edited text. What has not changed keeps its token, and the result is opened again before anyone gets it.
import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { sameBytes } from '../digests/hashing.ts';
import { lineEndingOf } from '../literals/parsed-document.ts';
import { applyReplacements, byStart, type Replacement, slice, type Span } from '../text/span.ts';
import { type Metadata, metadataOf } from './metadata.ts';
import { faultAt, type Fields, type Layout, type Leaf, type Tree } from './parts/layout.ts';
import { type Scalar, scalarId } from './parts/scalar.ts';
import { bindingOf, openToken, sealToken } from './parts/token.ts';
import { contentOf, type Cut, idsOf, type Original, type PlainText, replacing } from './plain-text.ts';
import { type Rule, type Selector, selectorOf } from './rule.ts';
import { layoutOf } from './syntax.ts';
import { type Entry, isValue, macOf, stampOf, unseal } from './unseal.ts';

export interface Sealing {
  readonly text: string;
  readonly metadata: Metadata;
  readonly dataKey: Uint8Array;
  readonly timestamp: bigint;
  /** What the text was edited from. */
  readonly old?: PlainText | undefined;
  /** By id, values that count in place of what the text has there. */
  readonly values?: ReadonlyMap<string, Scalar>;
}

interface Planned extends Entry {
  readonly original: Original | undefined;
}

const NOT_THE_SAME = fail(
  'unsafe',
  'The encrypted file would not have read back as this text, so it was not written.',
);

/** A save marks its draft and then seals it, which need not parse it twice. */
const lastDrafts = new WeakMap<PlainText, { text: string; rule: Rule; tree: Result<Tree> }>();

export async function parsePlain(
  given: string,
  { syntax, rule }: Metadata,
  old?: PlainText,
): Promise<Result<{ text: string; tree: Tree; layout: Layout; selector: Selector }>> {
  if (!given.isWellFormed()) return fail('not-text', 'The text has a lone surrogate, which is no character.');
  const [layout, selector] = await Promise.all([layoutOf(syntax), selectorOf(rule)]);
  const last = old && lastDrafts.get(old);
  const isLast = last?.text === given && last.rule === rule;
  const tree =
    old?.text === given ? ok(old.tree) : isLast ? last.tree : layout.parse(given, selector.isMarker);
  if (old) lastDrafts.set(old, { text: given, rule, tree });
  if (!tree.ok) return tree;
  const [reserved] = tree.value.documents.flatMap(({ metadata }) => metadata);
  return reserved
    ? faultAt(given, reserved.start, 'sops keeps this name for its metadata.')
    : ok({ text: given, tree: tree.value, layout, selector });
}

/** Such an alias would stand for a token of another path, which does not open there. */
function hasSecretAlias({ leaves }: Tree, { selects }: Selector): boolean {
  const lent = new Set(leaves.filter(({ isBorrowed }) => isBorrowed).map(({ start }) => start));
  return leaves.some((leaf) => lent.has(leaf.start) && selects(leaf));
}

/** What each leaf is, and whether it is to be encrypted. */
export function plan(
  { leaves }: Tree,
  { selects }: Selector,
  { old, values }: Pick<Sealing, 'old' | 'values'>,
): Planned[] {
  const originals = new Map<string, Original[]>();
  for (const original of old?.originals.toReversed() ?? []) {
    const content = contentOf(original.leaf);
    if (!originals.get(content)?.push(original)) originals.set(content, [original]);
  }
  const ids = values ? idsOf(leaves) : [];
  return leaves.map((leaf, index) => {
    const [original, given] = [
      leaf.isBorrowed ? undefined : originals.get(contentOf(leaf))?.pop(),
      values?.get(ids[index] ?? ''),
    ];
    const plain = given ?? original?.plain ?? leaf.value;
    // A comment that somebody left in the clear does no harm to sops, and is not this edit's to change.
    const staysAsItWas = plain?.type === 'comment' && original?.isSelected === selects(leaf);
    const isSelected = staysAsItWas ? original.token !== undefined : selects(leaf);
    return {
      leaf,
      plain,
      isSelected,
      original: scalarId(plain) === scalarId(original?.plain) ? original : undefined,
    };
  });
}

function replacementsFor(
  { leaf, plain, isSelected, original }: Planned,
  layout: Layout,
  sealing: Sealing,
  eol: string,
  keepsSpelling: boolean,
): Replacement[] {
  const { dataKey, old } = sealing;
  if (!plain || leaf.isBorrowed) return [];
  if (plain.text === '' || !isSelected)
    return original || scalarId(plain) === scalarId(leaf.value)
      ? []
      : replacing(leaf, layout.spell(plain, leaf.setting, eol));
  const kept = old && sameBytes(old.dataKey, dataKey) ? original : undefined;
  if (keepsSpelling && kept?.source !== undefined && isLike(kept.leaf, leaf))
    return replacing(leaf, kept.source);
  const token = kept?.token ?? sealToken(plain, dataKey, bindingOf(leaf.path));
  return replacing(
    leaf,
    layout.spell({ type: plain.type === 'comment' ? 'comment' : 'str', text: token }, leaf.setting, eol),
  );
}

const isLike = (a: Leaf, b: Leaf): boolean => (a.setting === 'flow') === (b.setting === 'flow');

/** Where it was, if the text to one side of that place is unchanged. */
function putBack(
  text: string,
  document: Span,
  { block, before, after }: Cut,
  stamp: { lastmodified: string; mac: string },
): Replacement | undefined {
  const own = slice(text, document);
  const at = own.endsWith(after)
    ? document.end - after.length
    : own.startsWith(before)
      ? document.start + before.length
      : undefined;
  const stamped = block
    .replace(/(mac["']?\s*[:=][\s"'>|-]*)ENC\[[^\]]*\]/, (_, lead: string) => lead + stamp.mac)
    .replace(/(lastmodified["']?\s*[:=]\s*["']?)[\w:.+-]+/, (_, lead: string) => lead + stamp.lastmodified);
  if (at === undefined) return undefined;
  const needsBreak = before.endsWith('\n') && at > 0 && text[at - 1] !== '\n';
  return { start: at, end: at, text: (needsBreak ? lineEndingOf(block) : '') + stamped };
}

const valuesOf = (entries: readonly Entry[]): string =>
  entries
    .filter(isValue)
    .map(({ leaf, plain }) => `${leaf.document} ${JSON.stringify(leaf.address)} ${scalarId(plain)}`)
    .join('\0');

/** A token that has opened under this key and path would only open again. */
function openerKnowing({ old, dataKey }: Sealing): typeof openToken {
  const originals = old && sameBytes(old.dataKey, dataKey) ? old.originals.filter(isValue) : [];
  const known = new Map(originals.map((original) => [original.token, original]));
  return (token, key, binding) => {
    const original = known.get(token);
    return original && bindingOf(original.leaf.path) === binding
      ? original.plain
      : openToken(token, key, binding);
  };
}

async function readsBackAs(
  text: string,
  planned: readonly Entry[],
  layout: Layout,
  sealing: Sealing,
): Promise<boolean> {
  const { metadata, dataKey } = sealing;
  const fields = layout.fieldsIn(text);
  const stored = fields.ok ? metadataOf(metadata.syntax, fields.value) : fields;
  const file = stored.ok ? await unseal(text, stored.value, dataKey, openerKnowing(sealing)) : stored;
  return file.ok && file.value.mac === 'right' && valuesOf(file.value.entries) === valuesOf(planned);
}

export async function seal(
  sealing: Sealing,
): Promise<Result<{ text: string; warning?: string | undefined }>> {
  const { metadata, dataKey, old, timestamp } = sealing;
  const parsed = await parsePlain(sealing.text, metadata, old);
  if (!parsed.ok) return parsed;
  const { text, tree, layout, selector } = parsed.value;
  if (layout.expandAliases && hasSecretAlias(tree, selector)) {
    const sealed = await seal({ ...sealing, text: layout.expandAliases(text) });
    return sealed.ok
      ? ok({
          ...sealed.value,
          warning: 'Its aliases were written out, since sops encrypts each value for its own path.',
        })
      : sealed;
  }
  const planned = plan(tree, selector, sealing);
  if (planned.some(({ plain }) => (plain?.text.length ?? 0) > 2 * LIMITS.plaintext))
    return tooLarge('A value', LIMITS.plaintext);
  const stamp = stampOf(macOf(planned, metadata), dataKey, timestamp);
  const fields: Fields = { ...metadata.fields, ...stamp };
  const eol = lineEndingOf(text);
  const cuts =
    JSON.stringify(old?.metadata.fields) === JSON.stringify(metadata.fields) ? old?.cuts : undefined;
  const filled = new Set(
    tree.leaves.filter(({ value }) => value?.type !== 'comment').map(({ document }) => document),
  );

  // An edit can make the old spelling or the old place wrong. The second try depends on neither.
  for (const keepsLayout of old ? [true, false] : [false]) {
    const blocks = tree.documents.flatMap((document, index) => {
      const cut = keepsLayout ? cuts?.[index] : undefined;
      const isWanted =
        index === 0 ||
        cut !== undefined ||
        (filled.has(index) && !(keepsLayout && cuts?.length === tree.documents.length));
      return isWanted
        ? ((cut && putBack(text, document, cut, stamp)) ?? layout.writeFields(text, document, fields))
        : [];
    });
    const tokens = planned.flatMap((entry) => replacementsFor(entry, layout, sealing, eol, keepsLayout));
    const sealed = applyReplacements(
      text,
      [...tokens, ...blocks].sort((a, b) => byStart(a, b) || a.end - b.end),
    );
    if (await readsBackAs(sealed, planned, layout, sealing)) return ok({ text: sealed });
  }
  return NOT_THE_SAME;
}
