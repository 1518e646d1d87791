import { fail, ok, type Result } from '../../base/result.ts';
import { plaintextAsText } from '../../ciphers/decrypt.ts';
import { joinWarnings } from '../../edits/edit.ts';
import { syntaxOf } from '../../literals/recognise-syntax.ts';
import type { SourceText } from '../../literals/source-text.ts';
import { type Metadata, metadataOf, readMetadata } from '../../sops/metadata.ts';
import { bytesOf, printedBytes, stringScalar } from '../../sops/parts/scalar.ts';
import { decryptedText, idsOf, type PlainText, plainTextOf } from '../../sops/plain-text.ts';
import { ruleFor, selectorOf, withRule } from '../../sops/rule.ts';
import { parsePlain, plan, seal } from '../../sops/seal.ts';
import { checkMac, unseal, type Unsealed } from '../../sops/unseal.ts';
import { toUtf8 } from '../../text/bytes.ts';
import { innerFile } from '../parts/kind.ts';
import { markWhole } from '../parts/syntax-check.ts';
import {
  type Access,
  DATA_KEY,
  type Draft,
  randomKey,
  type Saved,
  type Scheme,
  type View,
} from '../parts/view.ts';

/** Its MAC may be stale. */
export async function unsealFile(
  file: SourceText,
  { keys }: Pick<Access, 'keys'>,
): Promise<Result<Unsealed>> {
  const metadata = await readMetadata(file);
  if (!metadata.ok) return metadata;
  const dataKey = keys.find(({ name }) => name === DATA_KEY)?.bytes;
  return dataKey
    ? unseal(file.text, metadata.value, dataKey)
    : fail('no-key', "The file's data key is not known.");
}

export async function unsealChecked(
  file: SourceText,
  access: Pick<Access, 'keys'>,
): Promise<Result<Unsealed>> {
  const unsealed = await unsealFile(file, access);
  const checked = unsealed.ok ? checkMac(unsealed.value) : unsealed;
  return checked.ok ? unsealed : checked;
}

export async function decryptedBytes(file: SourceText, access: Access): Promise<Result<Uint8Array>> {
  const unsealed = await unsealChecked(file, access);
  if (!unsealed.ok) return unsealed;
  const { metadata, entries } = unsealed.value;
  return ok(
    metadata.syntax === 'binary' ? printedBytes(entries[0]?.plain) : toUtf8(decryptedText(unsealed.value)),
  );
}

async function viewOf(file: SourceText, unsealed: Unsealed): Promise<Result<View<PlainText>>> {
  const plain = await plainTextOf(unsealed);
  if (!plain.ok) return plain;
  const { metadata, dataKey, text, originals } = plain.value;
  const view = {
    scheme: 'sops',
    file,
    text,
    languageId: unsealed.layout.languageId,
    draftKey: randomKey('draft', dataKey),
    state: plain.value,
  } as const;
  if (metadata.syntax !== 'binary') return ok(view);
  const bytes = bytesOf(originals[0]?.plain ?? stringScalar(''));
  const inner = plaintextAsText(bytes, true);
  const languageId = syntaxOf(innerFile(file, inner ?? ''))?.languages[0] ?? '';
  return ok({
    ...view,
    isWhole: true,
    languageId,
    text: inner ?? '',
    bytes: inner === undefined ? bytes : undefined,
  });
}

/** The file's metadata, with the rule that the switches need. */
export async function metadataFor(
  old: PlainText,
  { text, switched = {} }: Draft,
  metadata = old.metadata,
): Promise<Result<Metadata>> {
  if (Object.keys(switched).length === 0) return ok(metadata);
  const parsed = await parsePlain(text, metadata, old);
  if (!parsed.ok) return parsed;
  const { leaves } = parsed.value.tree;
  const ids = idsOf(leaves);
  const wanted = new Map(
    leaves.map((leaf, index) => [leaf, switched[ids[index] ?? ''] ?? parsed.value.selector.selects(leaf)]),
  );
  const values = leaves.filter(({ value }) => value && value.type !== 'comment' && value.text !== '');
  const rule = await ruleFor(values, (leaf) => wanted.get(leaf) === true, metadata.rule);
  if (!rule.ok) return rule;
  return rule.value === metadata.rule
    ? ok(metadata)
    : metadataOf(metadata.syntax, withRule(metadata.fields, rule.value));
}

export const describeRule = ({ rule }: Metadata): string => `${rule.name}: ${rule.text}`;

async function save(
  { state: old, isWhole }: View<PlainText>,
  draft: Draft,
  { timestamp }: Access,
): Promise<Result<Saved>> {
  const sealing = { old, dataKey: old.dataKey, timestamp };
  if (isWhole)
    return seal({
      ...sealing,
      metadata: old.metadata,
      text: old.text,
      values: new Map(idsOf(old.tree.leaves).map((id) => [id, stringScalar(draft.text)])),
    });
  const metadata = await metadataFor(old, draft);
  if (!metadata.ok) return metadata;
  const sealed = await seal({ ...sealing, metadata: metadata.value, text: draft.text });
  const newRule =
    metadata.value !== old.metadata &&
    `The file's rule is now "${describeRule(metadata.value)}". Its .sops.yaml is unchanged.`;
  return sealed.ok ? ok({ ...sealed.value, warning: joinWarnings([sealed.value.warning, newRule]) }) : sealed;
}

export const sops: Scheme<PlainText> = {
  async open(file, access) {
    const unsealed = await unsealChecked(file, access);
    return unsealed.ok ? viewOf(file, unsealed.value) : unsealed;
  },
  async mark(view, draft) {
    if (view.isWhole) return markWhole(view, draft);
    const old = view.state;
    const metadata = await metadataFor(old, draft);
    if (!metadata.ok) return metadata;
    const parsed = await parsePlain(draft.text, metadata.value, old);
    if (!parsed.ok) return parsed;
    const ids = idsOf(parsed.value.tree.leaves);
    return ok(
      plan(parsed.value.tree, await selectorOf(metadata.value.rule), { old }).flatMap(
        ({ leaf, plain, isSelected }, index) => {
          const end = Math.max(leaf.end, ...(leaf.leftovers ?? []).map((span) => span.end));
          const mark = {
            start: leaf.start,
            end,
            id: ids[index] ?? '',
            isSecret: isSelected,
            canSwitch: plain?.type !== 'comment',
          };
          return plain?.text && !leaf.isBorrowed ? mark : [];
        },
      ),
    );
  },
  save,
};
