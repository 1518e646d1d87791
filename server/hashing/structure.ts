import { LIMITS } from '../../shared/base/limits.ts';
import { fail, failAt, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments, ServerRequests } from '../../shared/contract.ts';
import { syntaxOf } from '../../shared/literals/recognise-syntax.ts';
import type { StructureHash } from '../../shared/structures/struct-hash.ts';
import { isMisdecoded, MISDECODED } from '../../shared/text/misdecoded.ts';
import { decodeSavedText } from '../../shared/text/saved-text.ts';
import { isEmpty } from '../../shared/text/span.ts';
import { resolvePath } from '../files/paths.ts';
import { readSmallFile } from '../files/read-small.ts';
import { fileNameOf, pathOf, rootFor } from '../session/locations.ts';
import type { Command, Session } from '../session/session.ts';
import { WORK } from './work.ts';

/** As it is in the editor if it is open there, so that a changed tag can be tried before it is saved. */
async function goSource(session: Session, { uri, types = '' }: CommandArguments): Promise<Result<string>> {
  const open = session.documentAt(types);
  if (open) return ok(open.text);
  const saved = await readSmallFile(
    pathOf(types) ?? resolvePath(types, rootFor(session.folders(), uri)),
    LIMITS.parsedDocument,
  );
  const text = saved.ok ? decodeSavedText(saved.value) : saved;
  return text.ok ? text : failAt(fileNameOf(types), text);
}

async function structureAt(session: Session, args: CommandArguments): Promise<Result<StructureHash>> {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const { types, type: typeName, atVersion: version, canonical, algorithm, encoding } = args;
  if ((types === undefined) !== (typeName === undefined))
    return fail('usage', 'The arguments "types" and "type" go together.');
  const source = types === undefined ? undefined : await goSource(session, args);
  if (source?.ok === false) return source;
  return session.run(WORK.hashStructure, {
    text: document.text,
    syntax: syntaxOf(document)?.name === 'YAML' ? 'yaml' : 'json',
    span: spans.find((span) => args.atCursor === true || !isEmpty(span)),
    go: source && { source: source.value, typeName: typeName ?? '' },
    version,
    canonical,
    algorithm,
    encoding,
  });
}

export const hashStructure: Command = async (session, args) => {
  const hashed = await structureAt(session, args);
  if (!hashed.ok) return hashed;
  const { hash, description, dump } = hashed.value;
  const isInDoubt = isMisdecoded(dump);
  await session.plugin?.('hashlens/copy', { text: hash });
  return ok({
    message: `${session.plugin ? 'Copied the hash' : 'Hash'} of ${description}: ${hash}${isInDoubt ? `. ${MISDECODED}` : ''}`,
    level: isInDoubt ? 'warning' : 'info',
    text: hash,
  });
};

export const dumpStructure: Command = async (session, args) => {
  const hashed = await structureAt(session, args);
  return hashed.ok ? ok({ text: hashed.value.dump }) : hashed;
};

/** A failure is part of the preview, since the picker's options are how it is mended. */
export async function previewStructure(
  session: Session,
  args: CommandArguments,
): Promise<ServerRequests['hashlens/previewStructure']['answer']> {
  const hashed = await structureAt(session, args);
  return ok(hashed.ok ? ok({ hash: hashed.value.hash, subject: hashed.value.description }) : hashed);
}

export async function goTypes(session: Session, args: CommandArguments): Promise<Result<string[]>> {
  const source = await goSource(session, args);
  return source.ok ? session.run(WORK.goTypeNames, { source: source.value }) : source;
}
