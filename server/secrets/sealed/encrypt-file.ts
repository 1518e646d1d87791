// Encrypt File.
import { appendFile, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { AGE_BEGIN } from '../../../shared/age/armour.ts';
import { DONE, fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { CommandArguments } from '../../../shared/contract.ts';
import { KEYS_FILE } from '../../../shared/dotenvx/entries.ts';
import { joinWarnings } from '../../../shared/edits/edit.ts';
import { teamToolOf } from '../../../shared/sealed/parts/kind.ts';
import type { Saved } from '../../../shared/sealed/parts/view.ts';
import { syntaxByName } from '../../../shared/sops/syntax.ts';
import { toUtf8 } from '../../../shared/text/bytes.ts';
import { quote } from '../../../shared/text/display.ts';
import { unreadableWhenSaved } from '../../../shared/text/saved-text.ts';
import { difference } from '../../../shared/text/span.ts';
import { fileFailure } from '../../files/file-errors.ts';
import { keyNamed, keySources, loadQuietly, loadWithConsent } from '../../keys/keyring.ts';
import { withSurroundings } from '../../project/surroundings.ts';
import { currentTimestamp } from '../../session/clock.ts';
import { pathOf } from '../../session/locations.ts';
import { applyAndReport } from '../../session/report.ts';
import type { Command, Document, Session } from '../../session/session.ts';
import { keyingForNewFile } from './sops-config.ts';
import { SEALED_WORK as WORK } from './work.ts';

type Encrypter = (
  session: Session,
  file: Document,
  bytes: Uint8Array,
  args: CommandArguments,
) => Promise<Result<Saved>>;

const NOT_SAVED = 'Save it before you commit.';
const NOT_FOR_YOU = 'None of your keys can open it again.';

const asSops: Encrypter = async (session, file, bytes) => {
  const keying = await keyingForNewFile(session, file);
  const saved = keying.ok
    ? await session.run(WORK.newSopsFile, {
        file,
        bytes,
        keying: keying.value,
        timestamp: currentTimestamp(),
      })
    : keying;
  if (!saved.ok) return saved;
  const [metadata, { keys }] = [
    await session.run(WORK.readMetadata, { ...file, text: saved.value.text }),
    await loadQuietly(await keySources(session, file.uri, undefined, 'age')),
  ];
  if (!metadata.ok) return metadata;
  const own = await session.run(WORK.ownRecipients, keys);
  const isOwn = (recipient: string): boolean =>
    own.ok && own.value.some((each) => recipient.startsWith(each.recipient));
  const mayOpen = metadata.value.groups.some(
    ({ age, foreign }) => foreign.length > 0 || age.some(({ recipient }) => isOwn(recipient)),
  );
  return ok({
    ...saved.value,
    warning: joinWarnings([saved.value.warning, !mayOpen && keys.length > 0 && NOT_FOR_YOU]),
  });
};

async function addKeyLine(path: string, line: string): Promise<Result<void>> {
  const old = await readFile(path, 'latin1').catch(() => '');
  const name = line.slice(0, line.indexOf('='));
  // Of two entries with one name, some readers take only the last.
  if (old.split('\n').some((each) => each.replace(/^export /, '').startsWith(`${name}=`)))
    return fail(
      'unsafe',
      `${path} has a ${name} already. To encrypt with that key, put its public key in the file, or name it with --key-file.`,
    );
  return appendFile(path, `${/^$|\n$/.test(old) ? '' : '\n'}${line}\n`, { mode: 0o600, flush: true }).then(
    () => DONE,
    (error: unknown) => failAt(path, fileFailure(error)),
  );
}

/** A new private key is on disk before anything depends on it. */
const asDotenvx: Encrypter = async (session, file) => {
  const made = await session.run(WORK.newDotenvxFile, { file, keys: session.givenKeys?.keys ?? [] });
  if (!made.ok || made.value.keyLine === undefined) return made;
  const path = pathOf(file.uri);
  const added =
    path === undefined
      ? fail('usage', `Save the file first, so that ${KEYS_FILE} can go beside it.`)
      : await addKeyLine(join(dirname(path), KEYS_FILE), made.value.keyLine);
  return added.ok
    ? ok({
        text: made.value.text,
        warning: `Its new private key is in ${KEYS_FILE}. Back that up, and keep it out of git.`,
      })
    : added;
};

const asAge: Encrypter = async (session, file, bytes, { key: name }) => {
  const find = (): ReturnType<typeof keySources> =>
    keySources(session, file.uri, { document: file, spans: [] }, 'age');
  const sources = await find();
  const source = session.givenKeys?.keys.length
    ? sources[0]
    : (sources.find((each) => each.name === 'recipients') ??
      sources.find(({ onlyFor }) => onlyFor === 'age'));
  const created =
    name ?? (source ? undefined : await session.plugin?.('hashlens/createKey', { kind: 'age' }));
  const key = created
    ? await keyNamed(session, await find(), created)
    : source
      ? await loadWithConsent(session, source)
      : fail('no-key', 'age needs recipients, an identity or a passphrase.');
  return key.ok ? session.run(WORK.newAgeFile, { file, bytes, key: key.value }) : key;
};

const sopsTakesBom = (fileName: string): boolean => ['yaml', 'ini'].includes(syntaxByName(fileName));

export const FILE_FORMATS = new Map([
  ['sops', { name: 'SOPS', encrypt: asSops, takesBom: sopsTakesBom }],
  ['dotenvx', { name: 'dotenvx', encrypt: asDotenvx, takesBom: () => true }],
  ['age', { name: 'age', encrypt: asAge, takesBom: () => false }],
]);

export async function encryptedFile(
  session: Session,
  document: Document,
  bytes: Uint8Array,
  args: CommandArguments,
): Promise<Result<Saved & { name: string }>> {
  const id = args.format?.toLowerCase() ?? 'sops';
  const format = FILE_FORMATS.get(id);
  if (!format) return fail('usage', `A file is encrypted as sops, dotenvx or age, and not as ${quote(id)}.`);
  if (teamToolOf(document) === 'sops' || document.text.trimStart().startsWith(AGE_BEGIN))
    return fail('usage', 'The file is encrypted already.');
  const file = await withSurroundings(session, document, args);
  const form = file.surroundings?.unicodeForm;
  if (form && !(form === 'with a BOM' && format.takesBom(file.fileName))) return unreadableWhenSaved(form);
  const saved = await format.encrypt(session, file, bytes, args);
  return saved.ok ? ok({ ...saved.value, name: format.name }) : saved;
}

export const encryptFile: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document } = place.value;
  if (!document.text.isWellFormed() || document.text.includes('\ufffd'))
    return fail(
      'not-text',
      'The document was probably read in the wrong encoding, and would not come back as it is. "hashlens encrypt" takes its exact bytes.',
    );
  const saved = await encryptedFile(session, document, toUtf8(document.text), args);
  if (!saved.ok) return saved;
  const { text, name, warning } = saved.value;
  return applyAndReport(
    session,
    document,
    'Encrypted',
    ok({
      replacements: [difference(document.text, text)],
      summary: `the file for ${name}`,
      warning: joinWarnings([NOT_SAVED, warning]),
    }),
  );
};
