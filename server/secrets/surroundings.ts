// A document's surroundings, with what earlier commands have shown: a file that held a vault is Ansible's.
import { ok, type Result } from '../../shared/base/result.ts';
import { ansibleVault } from '../../shared/ciphers/formats/ansible-vault.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import { withSurroundings } from '../project/surroundings.ts';
import type { Document, Place, Session } from '../session/session.ts';
import { decryptedValues } from './remembered.ts';

export async function withHistory(
  session: Session,
  bare: Document,
  args?: CommandArguments,
): Promise<Document> {
  const document = await withSurroundings(session, bare, args);
  const heldVault = decryptedValues.in(document.uri).some(({ format }) => format === ansibleVault.id);
  return heldVault
    ? { ...document, surroundings: { ...document.surroundings, isInAnsibleProject: true } }
    : document;
}

/** `placeOf`, for a command that reads or writes secrets. */
export async function placeOfSecrets(session: Session, args: CommandArguments): Promise<Result<Place>> {
  const place = session.placeOf(args);
  return place.ok
    ? ok({ ...place.value, document: await withHistory(session, place.value.document, args) })
    : place;
}
