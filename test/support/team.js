// SOPS files in this process, with the identity of the vectors.
import { keyingFor, newSopsFile } from '../../shared/sealed/encrypt-file.ts';
import { DATA_KEY, randomKey } from '../../shared/sealed/parts/view.ts';
import { openView, saveDraft } from '../../shared/sealed/views.ts';
import { creationRuleOf } from '../../shared/sops/config.ts';
import { unwrapDataKey } from '../../shared/sops/data-key.ts';
import { readMetadata } from '../../shared/sops/metadata.ts';
import { keyOf, valueOf, vectors } from './values.js';

export const TEAM = vectors('team-secrets');
export const { ageIdentity: IDENTITY, ageRecipient: RECIPIENT } = TEAM;
export const vectorNamed = (name) => TEAM.cases.find((each) => each.name === name);

/** The text of every private key that a vector needs. */
export const identitiesOf = ({ extraIdentities = [], sshIdentityBase64, privateKey }) =>
  sshIdentityBase64
    ? [Buffer.from(sshIdentityBase64, 'base64').toString()]
    : [privateKey ?? IDENTITY, ...extraIdentities];

export const fileOf = (fileName, text) => ({ fileName, text, languageId: '' });

/** The request for any work on a file. */
export async function accessTo(file, identities = [IDENTITY]) {
  const keys = identities.map((text, index) => keyOf(text, 'utf8', `key ${index}`));
  const metadata = await readMetadata(file);
  const dataKey = metadata.ok ? await unwrapDataKey({ metadata: metadata.value, keys }) : undefined;
  return { file, timestamp: 1_800_000_000n, keys: dataKey?.ok ? [randomKey(DATA_KEY, dataKey.value)] : keys };
}

export async function sopsOf(fileName, text, rule = {}) {
  const keying = valueOf(await keyingFor(valueOf(creationRuleOf({ age: RECIPIENT, ...rule }))));
  return newSopsFile({
    file: fileOf(fileName, text),
    bytes: Buffer.from(text),
    keying,
    timestamp: 1_700_000_000n,
  });
}

/** Opens a file decrypted, and saves what `edit` makes of its text. */
export async function edited(file, edit, { identities, switched } = {}) {
  const access = await accessTo(file, identities);
  const view = valueOf(await openView(access));
  return saveDraft({ ...access, view, draft: { text: edit(view.text), switched } });
}

export function changedLines(before, after) {
  const old = new Set(before.split('\n'));
  return after.split('\n').filter((line) => !old.has(line));
}
