// A file as SOPS, dotenvx or age, for `hashlens encrypt`.
import { LIMITS } from '../../../shared/base/limits.ts';
import { failAt, ok, type Result } from '../../../shared/base/result.ts';
import { editableFile } from '../../../shared/sealed/parts/saved-file.ts';
import { syntaxByName } from '../../../shared/sops/syntax.ts';
import { encryptedFile } from '../../secrets/sealed/encrypt-file.ts';
import type { Invocation } from './command.ts';
import { readInput } from './input.ts';
import { complain } from './output.ts';
import { KeyedFiles } from './with-keys.ts';

/** The result is UTF-8 with no BOM, which is what these tools read. */
export async function encryptedForTeam(
  invocation: Invocation,
  path: string,
): Promise<Result<{ original: Buffer; content: string }>> {
  const saved = await readInput(LIMITS.plaintext, path);
  if (!saved.ok) return saved;
  const [format, editable] = [invocation.text('format')?.toLowerCase(), editableFile(saved.value)];
  const takesAnyBytes = format === 'age' || (format === 'sops' && syntaxByName(path) === 'binary');
  if (!editable.ok && !takesAnyBytes) return failAt(path, editable);
  const files = new KeyedFiles(invocation, { isWriting: true });
  const sealed = await files.run(
    path,
    (session, args, document) => encryptedFile(session, document, saved.value, { ...args, format }),
    editable.ok ? saved.value : Buffer.alloc(0),
  );
  if (!sealed.ok) return sealed;
  if (sealed.value.warning) complain(`${path}: ${sealed.value.warning}`);
  return ok({ original: saved.value, content: sealed.value.text });
}
