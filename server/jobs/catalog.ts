// The algorithms, encodings, formats and keys that a client's pickers list.
import { ok, type Result } from '../../shared/base/result.ts';
import { CIPHER_FORMATS, labelOf } from '../../shared/ciphers/formats.ts';
import type { Catalog, Choice, CommandArguments } from '../../shared/contract.ts';
import { TEXT_ENCODINGS } from '../../shared/decoding/text-encodings.ts';
import { ALGORITHMS } from '../../shared/digests/algorithms.ts';
import { ENCODINGS } from '../../shared/digests/encodings.ts';
import { NEW_SCHEMES } from '../../shared/passwords/make.ts';
import { inert } from '../../shared/text/display.ts';
import { keySources } from '../keys/keyring.ts';
import { placeOfSecrets } from '../secrets/surroundings.ts';
import type { Session } from '../session/session.ts';

const choiceOf = ({ id, name, summary }: { id: string; name: string; summary: string }): Choice => ({
  id,
  label: name,
  detail: summary,
});

export async function catalog(session: Session, args: CommandArguments): Promise<Result<Catalog>> {
  const place = await placeOfSecrets(session, args);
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
    textEncodings: TEXT_ENCODINGS.map(choiceOf),
    passwordSchemes: NEW_SCHEMES.map(choiceOf),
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
