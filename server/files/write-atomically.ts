import { randomUUID } from 'node:crypto';
import { open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { DONE, failAt, type Result } from '../../shared/base/result.ts';
import { fileFailure } from './file-errors.ts';

/** A reader sees the old file or the new one, never a part. */
export async function writeAtomically(path: string, text: string): Promise<Result<void>> {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    const file = await open(temporary, 'wx');
    await file
      .writeFile(text)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(temporary, path);
    return DONE;
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    return failAt(path, fileFailure(error));
  }
}
