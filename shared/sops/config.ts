// .sops.yaml, which says for whom and how a new file is encrypted.
import { parseDocument, stringify } from 'yaml';
import { recipientId, recipientsIn } from '../age/key-text.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { syntaxError } from '../literals/parts/literal.ts';
import { quote } from '../text/display.ts';
import { isRecord } from '../text/json-object.ts';
import { checkYamlSize } from '../text/yaml-size.ts';
import { recordsIn, textIn } from './metadata.ts';
import type { Fields } from './parts/layout.ts';
import { isPluginRecipient } from './recipients.ts';
import { goRegex, ruleIn, withRule } from './rule.ts';

export interface CreationRule {
  /** The age recipients of each key group. */
  readonly groups: readonly (readonly string[])[];
  readonly threshold: number;
  /** Set where it also names a key that only sops itself can use. */
  readonly needsSops: boolean;
  /** What goes into the file's metadata. */
  readonly fields: Fields;
}

const FOREIGN = ['pgp', 'kms', 'gcp_kms', 'hckms', 'azure_keyvault', 'hc_vault', 'hc_vault_transit_uri'];

const isFilled = (value: unknown): boolean =>
  (Array.isArray(value) || typeof value === 'string') && value.length > 0;

const withMerged = (group: Fields): Fields[] => [...recordsIn(group.merge).flatMap(withMerged), group];

function recipientsOf(parts: readonly Fields[]): string[] {
  const listed = parts
    .flatMap(({ age }) => [age].flat())
    .flatMap((each) => (typeof each === 'string' ? recipientsIn(each) : []));
  return [...new Map(listed.map((recipient) => [recipientId(recipient), recipient])).values()];
}

export function creationRuleOf(entry: Fields): Result<CreationRule> {
  const rule = ruleIn(entry);
  if (!rule.ok) return rule;
  const parts = (isFilled(entry.key_groups) ? recordsIn(entry.key_groups) : [entry]).map(withMerged);
  const groups = parts.map(recipientsOf);
  return ok({
    groups,
    threshold: Number(entry.shamir_threshold) || groups.length,
    needsSops:
      parts.flat().some((part) => FOREIGN.some((name) => isFilled(part[name]))) ||
      groups.flat().some(isPluginRecipient),
    fields: withRule(entry.mac_only_encrypted === true ? { mac_only_encrypted: true } : {}, rule.value),
  });
}

function entriesIn(text: string): Result<Fields[]> {
  const fits = checkYamlSize(text);
  if (!fits.ok) return fits;
  const parsed = parseDocument(text, { merge: true });
  if (parsed.errors[0]) return syntaxError('YAML', text, parsed.errors[0].pos[0]);
  try {
    // An alias inside its own anchor gives a circle, which JSON refuses.
    const root: unknown = JSON.parse(JSON.stringify(parsed.toJS({ maxAliasCount: 10_000 })));
    return ok(isRecord(root) ? recordsIn(root.creation_rules) : []);
  } catch {
    return fail('malformed', 'One of its aliases has no anchor, or they expand too far.');
  }
}

/** `path` is the file's, from the folder of the configuration. The first rule that matches wins. */
export async function findCreationRule({
  text,
  path,
}: {
  text: string;
  path: string;
}): Promise<Result<CreationRule>> {
  const entries = entriesIn(text);
  if (!entries.ok) return entries;
  for (const entry of entries.value) {
    const matches = await goRegex(textIn(entry, 'path_regex'));
    if (!matches) return fail('malformed', `${quote(textIn(entry, 'path_regex'))} is no valid "path_regex".`);
    if (matches(path)) return creationRuleOf(entry);
  }
  return fail('usage', `None of its "creation_rules" matches ${quote(path, 200)}.`);
}

export const newConfig = ({ recipients }: { recipients: readonly string[] }): Result<string> =>
  ok(stringify({ creation_rules: [{ key_groups: [{ age: recipients }] }] }, { lineWidth: 0 }));
