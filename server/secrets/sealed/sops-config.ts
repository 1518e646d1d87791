// Finds the keys for a new SOPS file, and helps to write .sops.yaml where there is none.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { recipientsIn } from '../../../shared/age/key-text.ts';
import { CANCELLED, fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { OwnRecipient } from '../../../shared/contract.ts';
import type { CreationRule } from '../../../shared/sops/config.ts';
import { type Keying, memberId } from '../../../shared/sops/recipients.ts';
import { quote } from '../../../shared/text/display.ts';
import { isInside } from '../../files/paths.ts';
import { writeAtomically } from '../../files/write-atomically.ts';
import { textOf } from '../../project/surroundings.ts';
import { ancestorsOf, pathOf, rootFor } from '../../session/locations.ts';
import { consentTo } from '../../session/report.ts';
import type { Document, Session } from '../../session/session.ts';
import { ownRecipients } from './own-keys.ts';
import { SEALED_WORK as WORK } from './work.ts';

const CONFIG = '.sops.yaml';
const NO_RECIPIENT = fail(
  'usage',
  `There is no ${CONFIG}, and no age identity was found. Name a recipient with --recipient, or make an identity with "hashlens keygen --age".`,
);

const ruleOf = (recipients: readonly string[]): CreationRule => ({
  groups: [recipients],
  threshold: 1,
  needsSops: false,
  fields: { unencrypted_suffix: '_unencrypted' },
});

/** sops looks upward from where it is run. An editor has no such place, and looks upward from the file. */
function configFor(session: Session, path: string): string | undefined {
  if (process.env.SOPS_CONFIG) return resolve(process.env.SOPS_CONFIG);
  const folders = [...(session.givenKeys ? ancestorsOf(resolve(CONFIG)) : []), ...ancestorsOf(path)];
  return folders.map((folder) => join(folder, CONFIG)).find(existsSync);
}

async function creationRuleFor(
  session: Session,
  config: string,
  path: string,
): Promise<Result<CreationRule>> {
  const text = await textOf(session, config);
  const matched = isInside(dirname(config), path) ? relative(dirname(config), path) : path;
  return text === undefined
    ? fail('unreadable', 'It cannot be read.')
    : session.run(WORK.findCreationRule, { text, path: matched });
}

/** A file's recipients do not change the rule that the next file is made by. */
export async function adviceOnConfig(
  session: Session,
  uri: string,
  { add, remove }: Record<'add' | 'remove', readonly string[]>,
): Promise<string | undefined> {
  const path = pathOf(uri);
  const config = path && configFor(session, path);
  const rule = path && config ? await creationRuleFor(session, config, path) : undefined;
  if (!rule?.ok) return undefined;
  const listed = new Set(rule.value.groups.flat().map(memberId));
  const isListed = (member: string): boolean => listed.has(memberId(member));
  if (remove.some(isListed)) return `Take them out of ${CONFIG} too, or new files will still be for them.`;
  // Of the keys in KMS, Vault or PGP, the rule tells only that there are some.
  if (remove.length > 0 && rule.value.needsSops) return `If ${CONFIG} lists them, change it too.`;
  return add.every(isListed) ? undefined : `Add them to ${CONFIG} too, or new files will not be for them.`;
}

async function someIdentity(session: Session, uri: string): Promise<Result<OwnRecipient>> {
  const found = await ownRecipients(session, uri);
  if (!found.ok) return found;
  if (found.value[0]) return ok(found.value[0]);
  const created = await session.plugin?.('hashlens/createKey', { kind: 'age' });
  const made = created ? await ownRecipients(session, uri) : undefined;
  return made?.ok && made.value[0] ? ok(made.value[0]) : created === null ? CANCELLED : NO_RECIPIENT;
}

/** For the user's own identity. In an editor it is written down, so that the team can be added to it. */
async function firstRule(session: Session, { uri }: Document): Promise<Result<CreationRule>> {
  const own = await someIdentity(session, uri);
  if (!own.ok) return own;
  const { recipient, keyName } = own.value;
  if (session.givenKeys || session.folders().length === 0) return ok(ruleOf([recipient]));
  const text = `There is no ${CONFIG} to say whom files are encrypted for. Write one with the public key of ${quote(keyName, 200)}? Others can be added to it.`;
  const consent = await consentTo(session, { text, action: `Write ${CONFIG}` });
  const content = consent.ok ? await session.run(WORK.newConfig, { recipients: [recipient] }) : consent;
  const written = content.ok
    ? await writeAtomically([{ path: join(rootFor(session.folders(), uri), CONFIG), content: content.value }])
    : content;
  return written.ok ? ok(ruleOf([recipient])) : written;
}

/** As in sops, these come before any rule's. */
function namedRecipients({ surroundings }: Document): readonly string[] | undefined {
  if (surroundings?.recipients?.isNamed) return surroundings.recipients.list;
  const listed = recipientsIn(process.env.SOPS_AGE_RECIPIENTS ?? '');
  return listed.length > 0 ? listed : undefined;
}

export async function keyingForNewFile(session: Session, document: Document): Promise<Result<Keying>> {
  const path = pathOf(document.uri) ?? join(rootFor(session.folders(), document.uri), document.fileName);
  const named = namedRecipients(document);
  const config = configFor(session, path);
  if (config === undefined) {
    const rule = named ? ok(ruleOf(named)) : await firstRule(session, document);
    return rule.ok ? session.run(WORK.keyingFor, rule.value) : rule;
  }
  if (!(await session.isTrusted()))
    return fail('unsafe', `An untrusted workspace's ${CONFIG} may not say who can read your secrets.`);
  const rule = await creationRuleFor(session, config, path);
  if (!rule.ok) return failAt(config, rule);
  if (named) return session.run(WORK.keyingFor, { ...ruleOf(named), fields: rule.value.fields });
  if (rule.value.needsSops)
    return (await import('./sops-program.ts')).keyingThroughSops(session, config, path);
  const keying = await session.run(WORK.keyingFor, rule.value);
  return keying.ok ? keying : failAt(config, keying);
}
