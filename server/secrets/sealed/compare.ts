// Compare Decrypted: the working file against HEAD.
import { basename, dirname } from 'node:path';
import { LIMITS } from '../../../shared/base/limits.ts';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { Key } from '../../../shared/ciphers/parts/key.ts';
import { toUtf8 } from '../../../shared/text/bytes.ts';
import { catFile } from '../../project/git.ts';
import type { Query } from '../../session/job.ts';
import type { Session } from '../../session/session.ts';
import { withAccess } from './access.ts';
import { IS_BINARY } from './decrypted-editor.ts';
import { documentOfBytes, pathOnDisk, savedBytes } from './saved-document.ts';
import { SEALED_WORK as WORK } from './work.ts';

const GIT_LIMITS = { timeout: 10_000, maxBuffer: LIMITS.ciphertext };

/** A version that has no secrets stands as it is. */
async function decrypted(
  session: Session,
  uri: string,
  bytes: Uint8Array,
  known: readonly Key[],
): Promise<Result<{ text: string; languageId?: string; keys: readonly Key[] }>> {
  const file = await documentOfBytes(session, uri, bytes);
  if (!file.ok) return file;
  const { document } = file.value;
  const { result, keys } = await withAccess(session, document, { known }, (access) =>
    session.run(WORK.openView, { file: document, ...access }),
  );
  if (!result.ok) return result.error.code === 'not-found' ? ok({ text: document.text, keys }) : result;
  return result.value.bytes ? IS_BINARY : ok({ ...result.value, keys });
}

export const compareDecrypted: Query<'hashlens/compareDecrypted'> = async (session, { uri = '' }) => {
  const path = pathOnDisk(uri);
  if (!path.ok) return path;
  if (!(await session.isTrusted())) return fail('unsafe', 'Git is not started in an untrusted workspace.');
  const head = await catFile(dirname(path.value), `HEAD:./${basename(path.value)}`, GIT_LIMITS).catch(
    () => undefined,
  );
  if (head?.type !== 'blob')
    return fail('not-found', 'The last commit has no such file, or git is not installed.');
  const open = session.documentAt(uri);
  const working = open ? ok(toUtf8(open.text)) : await savedBytes(uri);
  const after = working.ok ? await decrypted(session, uri, working.value, []) : working;
  if (!after.ok) return after;
  const before = await decrypted(
    session,
    uri,
    head.content,
    after.value.keys.filter(({ name }) => name.startsWith('typed ')),
  );
  return before.ok
    ? ok({ before: before.value.text, after: after.value.text, languageId: after.value.languageId ?? '' })
    : failAt('In the last commit', before);
};
