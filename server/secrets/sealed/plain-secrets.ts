// The checklist of Encrypt Secrets in File.
import { ok } from '../../../shared/base/result.ts';
import { inert, shorten } from '../../../shared/text/display.ts';
import { surroundedPlace } from '../../project/surroundings.ts';
import type { Query } from '../../session/job.ts';
import { SEALED_WORK as WORK } from './work.ts';

export const listPlainSecrets: Query<'hashlens/plainSecrets'> = async (session, args) => {
  const place = await surroundedPlace(session, args);
  const found = place.ok ? await session.run(WORK.plainSecretsIn, { source: place.value.document }) : place;
  return found.ok
    ? ok(found.value.map((secret) => ({ ...secret, name: inert(shorten(secret.name, 100)) })))
    : found;
};
