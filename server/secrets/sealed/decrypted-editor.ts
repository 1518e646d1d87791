// The server's side of Open Decrypted. Each request names the bytes that were opened, so a restarted server can go on.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { LIMITS, tooLarge } from '../../../shared/base/limits.ts';
import { DONE, fail, ok, type Result } from '../../../shared/base/result.ts';
import type { Key } from '../../../shared/ciphers/parts/key.ts';
import type { CommandArguments, DecryptedMark } from '../../../shared/contract.ts';
import type { Draft, Mark, View } from '../../../shared/sealed/parts/view.ts';
import { syntaxByContent, syntaxByName } from '../../../shared/sops/syntax.ts';
import { toBase64 } from '../../../shared/text/bytes.ts';
import { byStart } from '../../../shared/text/span.ts';
import { writeAtomically } from '../../files/write-atomically.ts';
import { currentTimestamp } from '../../session/clock.ts';
import type { Query } from '../../session/job.ts';
import { pathOf } from '../../session/locations.ts';
import { consentTo } from '../../session/report.ts';
import type { Session } from '../../session/session.ts';
import { withAccess } from './access.ts';
import { documentOfBytes, pathOnDisk, savedBytes } from './saved-document.ts';
import { SEALED_WORK as WORK } from './work.ts';

interface Opened {
  readonly base: string;
  readonly view: View;
  readonly keys: readonly Key[];
  readonly encode: (text: string) => Buffer;
}

/** By URI, until the editor is closed. */
const editors = new Map<string, Opened>();

export const IS_BINARY = fail(
  'not-text',
  'It holds binary data, not text. "hashlens decrypt" prints the bytes.',
);
const CHANGED_ON_DISK = fail(
  'changed',
  'The file has changed on disk since it was opened, and was not overwritten. Save As keeps your version, encrypted; Revert File loads the new one.',
);

async function opened(session: Session, { uri = '', base = '' }: CommandArguments): Promise<Result<Opened>> {
  const old = editors.get(uri);
  if (old?.base === base) return ok(old);
  const file = await documentOfBytes(session, uri, Buffer.from(base, 'base64'));
  if (!file.ok) return file;
  const { document, encode } = file.value;
  const known = old?.keys.filter(({ name }) => name.startsWith('typed '));
  const { result, keys } = await withAccess(session, document, { known }, (access) =>
    session.run(WORK.openView, { file: document, ...access }),
  );
  if (!result.ok) return result;
  if (result.value.bytes) return IS_BINARY;
  if (result.value.text.length > LIMITS.decryptedEditor)
    return tooLarge('The decrypted text', LIMITS.decryptedEditor);
  const editor = { base, view: result.value, keys, encode };
  editors.set(uri, editor);
  return ok(editor);
}

const draftIn = ({ draft = '', switched }: CommandArguments): Draft => ({ text: draft, switched });

/** With no `base`, the file as it is on disk. */
export const openDecrypted: Query<'hashlens/openDecrypted'> = async (session, args) => {
  const saved = args.base === undefined ? await savedBytes(args.uri) : ok(Buffer.from(args.base, 'base64'));
  const editor = saved.ok ? await opened(session, { ...args, base: toBase64(saved.value) }) : saved;
  if (!editor.ok) return editor;
  const { base, view } = editor.value;
  const draft =
    args.backup === undefined
      ? ok<Draft>(view)
      : await session.run(WORK.openDraft, { key: view.draftKey, sealed: args.backup });
  return draft.ok
    ? ok({
        base,
        text: draft.value.text,
        switched: draft.value.switched ?? {},
        languageId: view.languageId,
        isWhole: view.isWhole === true,
        warning: view.warning,
      })
    : draft;
};

/** By line and character, which mean the same whatever the line endings. */
function withRanges(text: string, marks: readonly Mark[]): DecryptedMark[] {
  let [line, lineStart] = [0, 0];
  const positionAt = (offset: number): { line: number; character: number } => {
    for (let end; (end = text.indexOf('\n', lineStart)) !== -1 && end < offset; line++) lineStart = end + 1;
    return { line, character: Math.max(0, offset - lineStart) };
  };
  return marks.toSorted(byStart).map(({ start, end, ...mark }) => ({
    ...mark,
    range: { start: positionAt(start), end: positionAt(end) },
  }));
}

export const markDecrypted: Query<'hashlens/markDecrypted'> = async (session, args) => {
  const editor = await opened(session, args);
  const marks = editor.ok
    ? await session.run(WORK.markDraft, { view: editor.value.view, draft: draftIn(args) })
    : editor;
  return marks.ok ? ok(withRanges(args.draft ?? '', marks.value)) : marks;
};

/** sops takes a file's syntax from its name, and Save As converts nothing. */
function checkNewName({ scheme, file }: View, name: string): Result<void> {
  const named = syntaxByName(name);
  return scheme !== 'sops' || named === 'binary' || named === syntaxByContent(file.text, file.fileName)
    ? DONE
    : fail('unsafe', `sops would read "${name}" as ${named}, which this file is not. Keep its ending.`);
}

export const saveDecrypted: Query<'hashlens/saveDecrypted'> = async (session, args) => {
  const [editor, path] = [await opened(session, args), pathOnDisk(args.target ?? args.uri)];
  if (!editor.ok) return editor;
  if (!path.ok) return path;
  const { view, keys, encode, base } = editor.value;
  const isOverOpened = path.value === pathOf(args.uri);
  const named = isOverOpened ? DONE : checkNewName(view, basename(path.value));
  if (!named.ok) return named;
  const saved = await session.run(WORK.saveDraft, {
    view,
    draft: draftIn(args),
    keys,
    timestamp: currentTimestamp(),
  });
  if (!saved.ok) return saved;
  const consent = saved.value.question ? await consentTo(session, saved.value.question) : DONE;
  if (!consent.ok) return consent;
  const content = encode(saved.value.text);
  const original = isOverOpened && existsSync(path.value) ? Buffer.from(base, 'base64') : undefined;
  const written = await writeAtomically([{ path: path.value, content, original }]);
  if (!written.ok) return written.error.code === 'changed' ? CHANGED_ON_DISK : written;
  return ok({ base: toBase64(content), warning: saved.value.warning });
};

export const backUpDecrypted: Query<'hashlens/backUpDecrypted'> = async (session, args) => {
  const editor = await opened(session, args);
  return editor.ok
    ? session.run(WORK.sealDraft, { key: editor.value.view.draftKey, draft: draftIn(args) })
    : editor;
};

export const closeDecrypted: Query<'hashlens/closeDecrypted'> = (_session, { uri = '' }) =>
  Promise.resolve(ok(editors.delete(uri)));
