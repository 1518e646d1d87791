// The user's own age identities, by their public keys.
import { identityFileOf } from '../../../shared/age/key-text.ts';
import { ok, type Result } from '../../../shared/base/result.ts';
import type { OwnRecipient } from '../../../shared/contract.ts';
import { keySources, loadQuietly } from '../../keys/keyring.ts';
import type { Query } from '../../session/job.ts';
import type { Session } from '../../session/session.ts';
import { SEALED_WORK as WORK } from './work.ts';

export async function ownRecipients(
  session: Session,
  uri: string | undefined,
): Promise<Result<OwnRecipient[]>> {
  const { keys } = await loadQuietly(await keySources(session, uri, undefined, 'age'));
  return session.run(WORK.ownRecipients, keys);
}

export const listOwnRecipients: Query<'hashlens/ownRecipients'> = (session, { uri }) =>
  ownRecipients(session, uri);

export const generateIdentity: Query<'hashlens/generateIdentity'> = async (session) => {
  const made = await session.run(WORK.newIdentity, undefined);
  return made.ok ? ok(identityFileOf(made.value)) : made;
};
