// A file on disk, or a version of one, that no editor has open as text.
import { LIMITS } from '../../../shared/base/limits.ts';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { editableFile } from '../../../shared/sealed/parts/saved-file.ts';
import { readSmallFile } from '../../files/read-small.ts';
import { withSurroundings } from '../../project/surroundings.ts';
import { fileNameOf, folderNameOf, pathOf } from '../../session/locations.ts';
import type { Document, Session } from '../../session/session.ts';

export function pathOnDisk(uri: string | undefined): Result<string> {
  const path = pathOf(uri);
  return path === undefined ? fail('usage', 'This works only on a file that is saved on disk.') : ok(path);
}

export async function savedBytes(uri: string | undefined): Promise<Result<Buffer>> {
  const path = pathOnDisk(uri);
  return path.ok ? readSmallFile(path.value, LIMITS.ciphertext) : path;
}

export async function documentOfBytes(
  session: Session,
  uri: string,
  bytes: Uint8Array,
): Promise<Result<{ document: Document; encode: (text: string) => Buffer }>> {
  const editable = editableFile(bytes);
  if (!editable.ok) return editable;
  const { text, encode, isLegacy } = editable.value;
  if (isLegacy) return fail('not-text', 'The file is in a legacy encoding. Save it as UTF-8.');
  const bare = {
    uri,
    text,
    languageId: '',
    fileName: fileNameOf(uri),
    folder: folderNameOf(uri),
    version: 0,
    linesBefore: 0,
  };
  return ok({ document: await withSurroundings(session, bare), encode });
}
