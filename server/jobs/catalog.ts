// The algorithms, encodings, formats and keys that a client's pickers list.
import { ok, type Result } from '../../shared/base/result.ts';
import { CIPHER_FORMATS, labelOf } from '../../shared/ciphers/formats.ts';
import type { Catalog, CommandArguments } from '../../shared/contract.ts';
import { ALGORITHMS } from '../../shared/digests/algorithms.ts';
import { ENCODINGS } from '../../shared/digests/encodings.ts';
import { inert } from '../../shared/text/display.ts';
import { keySources } from '../keys/keyring.ts';
import { surroundedPlace } from '../secrets/surroundings.ts';
import type { Session } from '../session/session.ts';

/** What the pickers offer. */
export async function catalog(session: Session, args: CommandArguments): Promise<Result<Catalog>> {
  const place = await surroundedPlace(session, args);
  const sources = await keySources(session, args.uri, place.ok ? place.value : undefined);
  return ok({
    algorithms: ALGORITHMS.map(({ id, name, size, keySize, class: kind }) => ({
      id,
      label: name,
      detail: `${size * 8} bits${kind === 'cryptographic' || kind === 'broken' ? '' : ` · ${kind}`}`,
      weak: kind === 'broken',
      needsKey: keySize !== undefined,
    })),
    encodings: ENCODINGS.map(({ id, description }) => ({ id, label: id, detail: description })),
    formats: CIPHER_FORMATS.map((format) => ({
      id: format.id,
      label: labelOf(format),
      detail: format.summary,
    })),
    keys: sources
      .filter(({ standing }) => standing !== 'retired')
      .map(({ name, origin, storedAs }) => ({
        id: name,
        storedAs,
        label: inert(name),
        detail: inert(`from ${origin}`),
      })),
  });
}
