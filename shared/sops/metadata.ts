// The "sops" section of a file: who has its data key, which values are encrypted, and the MAC.
import { createHash } from 'node:crypto';
import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import type { SourceText } from '../literals/source-text.ts';
import { isRecord } from '../text/json-object.ts';
import type { Fields } from './parts/layout.ts';
import { type Rule, ruleIn } from './rule.ts';
import { layoutOf, type SopsSyntax, syntaxByContent } from './syntax.ts';

export interface AgeEntry {
  readonly recipient: string;
  /** An armoured age file that holds the data key, or the group's share of it. */
  readonly enc: string;
}

export interface KeyGroup {
  readonly age: readonly AgeEntry[];
  /** The names of its keys in KMS, Vault or PGP, which only sops itself can use. */
  readonly foreign: readonly string[];
  readonly fields: Fields;
}

export interface Metadata {
  readonly syntax: SopsSyntax;
  readonly fields: Fields;
  readonly groups: readonly KeyGroup[];
  /** How many of the groups it takes to open the file. */
  readonly threshold: number;
  readonly rule: Rule;
  /** The same wherever the data key is wrapped in the same way. */
  readonly keyId: string;
}

/** By field: what it is called, and the fields of an entry that name its key. */
const FOREIGN_KEYS: Record<string, readonly [string, ...string[]]> = {
  pgp: ['PGP', 'fp'],
  kms: ['AWS KMS', 'arn'],
  gcp_kms: ['Google KMS', 'resource_id'],
  azure_kv: ['Azure Key Vault', 'vault_url', 'name'],
  hc_vault: ['Vault', 'vault_address', 'key_name'],
  hckms: ['Huawei KMS', 'key_id'],
};

export const KEY_FIELDS = ['age', ...Object.keys(FOREIGN_KEYS)];

export const recordsIn = (list: unknown): Fields[] => (Array.isArray(list) ? list.filter(isRecord) : []);
export const textIn = (fields: Fields, name: string): string =>
  typeof fields[name] === 'string' ? fields[name] : '';

const groupOf = (fields: Fields): KeyGroup => ({
  fields: Object.fromEntries(Object.entries(fields).filter(([name]) => KEY_FIELDS.includes(name))),
  age: recordsIn(fields.age).map((entry) => ({
    ...entry,
    recipient: textIn(entry, 'recipient'),
    enc: textIn(entry, 'enc'),
  })),
  foreign: Object.entries(FOREIGN_KEYS).flatMap(([field, [service, ...names]]) =>
    recordsIn(fields[field]).map((entry) => [service, ...names.map((name) => textIn(entry, name))].join(' ')),
  ),
});

export const membersOf = ({ age, foreign }: KeyGroup): string[] => [
  ...age.map(({ recipient }) => recipient),
  ...foreign,
];

export function metadataOf(syntax: SopsSyntax, fields: unknown): Result<Metadata> {
  if (!isRecord(fields))
    return fail('malformed', 'Its "sops" section is missing, or is not at the top level.');
  const rule = ruleIn(fields);
  if (!rule.ok) return rule;
  const top = groupOf(fields);
  const groups = membersOf(top).length > 0 ? [top] : recordsIn(fields.key_groups).map(groupOf);
  if (groups.length === 0) return fail('malformed', 'Its "sops" section lists no key.');
  const threshold = groups.length === 1 ? 1 : Number(fields.shamir_threshold) || groups.length;
  const keyId = createHash('sha256')
    .update(JSON.stringify(groups.map((group) => group.fields)))
    .digest('hex');
  return ok({ syntax, fields, groups, threshold, rule: rule.value, keyId });
}

/** A legacy encoding would give other bytes to the MAC than sops sees. */
export function checkReadable({ text, surroundings }: SourceText): Result<void> {
  if (text.length > LIMITS.ciphertext) return tooLarge('The file', LIMITS.ciphertext);
  if (/^(?:<{7}|>{7}) /m.test(text))
    return fail('malformed', 'It has merge conflict markers. Choose a side of each conflict first.');
  return surroundings?.charset && /\P{ASCII}/u.test(text)
    ? fail('not-text', 'It is not saved as UTF-8, which sops needs.')
    : ok(undefined);
}

export async function readMetadata(file: SourceText): Promise<Result<Metadata>> {
  const syntax = syntaxByContent(file.text, file.fileName);
  if (!syntax) return fail('not-found', 'This is not a SOPS file.');
  const readable = checkReadable(file);
  const fields = readable.ok ? (await layoutOf(syntax)).fieldsIn(file.text) : readable;
  return fields.ok ? metadataOf(syntax, fields.value) : fields;
}
