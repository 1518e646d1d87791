// Values that are named by a path, where the editor has a cursor.
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { ciphertextsIn } from '../../shared/ciphers/find.ts';
import type { CommandArguments, Report } from '../../shared/contract.ts';
import type { ReadValue } from '../../shared/edits/read-by-path.ts';
import type { PathPlace } from '../../shared/edits/write-by-path.ts';
import { innerFile } from '../../shared/sealed/parts/kind.ts';
import { applyReplacements, difference } from '../../shared/text/span.ts';
import { applyAndReport } from '../session/report.ts';
import type { Document, Session } from '../session/session.ts';
import { choicesFor, namedChoice } from './choice.ts';
import { formatMismatch, toolFor } from './commands.ts';
import { withAccess } from './sealed/access.ts';
import { SEALED_WORK } from './sealed/work.ts';
import { placeOfSecrets } from './surroundings.ts';
import { unlock } from '../keys/unlock.ts';
import { WORK } from './work.ts';

/** A file of dotenvx may also hold ciphertexts that stand by themselves. */
function isStillSealed(tool: string, { text }: Document, { bytes }: ReadValue): boolean {
  const value = Buffer.from(bytes).toString();
  return tool === 'dotenvx' && ciphertextsIn(value).length > 0 && text.includes(value);
}

export async function getValue(
  session: Session,
  args: CommandArguments,
  path: string,
): Promise<Result<ReadValue>> {
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const { document: source } = place.value;
  const tool = toolFor(session, args);
  if (tool) {
    const { result } = await withAccess(session, source, args, (access) =>
      session.run(SEALED_WORK.getValue, { file: source, path, ...access }),
    );
    if (!result.ok || !isStillSealed(tool, source, result.value)) return result;
  }
  // Where the value is decides which of Jasypt's passwords it has.
  const found = source.surroundings?.relatives && (await session.run(WORK.placeAtPath, { source, path }));
  const spans = found?.ok ? [found.value.span] : [];
  return (
    await unlock(session, { document: source, spans }, args.key, (keys) =>
      session.run(WORK.readPath, { source, path, keys }),
    )
  ).result;
}

export async function getVariables(
  session: Session,
  args: CommandArguments,
): Promise<Result<Map<string, ReadValue>>> {
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const { document: source } = place.value;
  const standingAlone = async (): Promise<Result<Map<string, ReadValue>>> =>
    (
      await unlock(session, place.value, args.key, (keys) =>
        session.run(WORK.readVariables, { source, keys }),
      )
    ).result;
  const tool = toolFor(session, args);
  if (!tool) return standingAlone();
  const { result } = await withAccess(session, source, args, (access) =>
    session.run(SEALED_WORK.getVariables, { file: source, ...access }),
  );
  if (!result.ok || ![...result.value.values()].some((value) => isStillSealed(tool, source, value)))
    return result;
  const others = await standingAlone();
  if (!others.ok) return others;
  return ok(
    new Map(
      Array.from(result.value, ([name, value]) => [
        name,
        (isStillSealed(tool, source, value) ? others.value.get(name) : undefined) ?? value,
      ]),
    ),
  );
}

interface Setting {
  readonly document: Document;
  readonly args: CommandArguments;
  readonly path: string;
  readonly value: string;
}

/** As Edit Secret: the key has to open the old value, whose format and variant stay unless others are named. */
async function replaceSecret(
  session: Session,
  { document: source, args, path, value }: Setting,
  { span, encrypted }: PathPlace,
): Promise<Result<Report>> {
  const named = namedChoice(args);
  if (!named.ok) return named;
  const spans = [span];
  const { result, keys } = await unlock(session, { document: source, spans }, args.key, (known) =>
    session.run(WORK.openSecrets, { source, spans, keys: known }),
  );
  if (!result.ok) return result;
  const [old] = result.value;
  if (!old) return fail('not-found', 'There is no ciphertext there any more.');
  const plaintext =
    encrypted === 'file'
      ? await session.run(WORK.withPlainValue, { source: innerFile(source, old.text), path, value })
      : ok(value);
  if (!plaintext.ok) return plaintext;
  const edit = await session.run(WORK.reencrypt, {
    source,
    spans,
    choice: { ...named.value, keys },
    value: plaintext.value,
  });
  const question = old.certain
    ? undefined
    : { text: 'The old value is too short to prove the key right. Encrypt with it?', action: 'Encrypt' };
  return applyAndReport(
    session,
    source,
    'Encrypted',
    edit.ok ? ok({ ...edit.value, question: edit.value.question ?? question }) : edit,
  );
}

/** As Insert Secret, in one edit with the key that it may need. */
async function insertSecret(
  session: Session,
  { document, args, value }: Setting,
  { span, preparation }: PathPlace,
): Promise<Result<Report>> {
  const source = { ...document, text: applyReplacements(document.text, preparation) };
  const groups = await choicesFor(session, { document: source, spans: [span] }, args, { isInsertion: true });
  const group = groups.ok ? groups.value[0] : undefined;
  if (!group) return groups.ok ? fail('not-found', 'There is no place for the value.') : groups;
  const edit = await session.run(WORK.insertEncrypted, { source, value, ...group });
  if (!edit.ok) return edit;
  const replacements = [difference(document.text, applyReplacements(source.text, edit.value.replacements))];
  return applyAndReport(session, document, 'Encrypted', ok({ ...edit.value, replacements }));
}

export async function setValue(
  session: Session,
  args: CommandArguments,
  path: string,
  value: string,
): Promise<Result<Report>> {
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const { document } = place.value;
  const tool = toolFor(session, args);
  const mismatch = formatMismatch(tool, args);
  if (mismatch) return mismatch;
  if (tool) {
    const { result } = await withAccess(session, document, args, (access) =>
      session.run(SEALED_WORK.writeValue, { file: document, where: { path }, value, ...access }),
    );
    return applyAndReport(session, document, 'Encrypted', result);
  }
  const found = await session.run(WORK.placeAtPath, { source: document, path });
  if (!found.ok) return found;
  return (found.value.encrypted ? replaceSecret : insertSecret)(
    session,
    { document, args, path, value },
    found.value,
  );
}
