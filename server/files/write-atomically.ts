// Each file is written beside its place and then renamed into it, so a reader sees the old file or the new, never a part.
import { randomUUID } from 'node:crypto';
import { access, constants, open, readFile, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { DONE, fail, failAt, type Result } from '../../shared/base/result.ts';
import { fileFailure } from './file-errors.ts';
import { realPath } from './paths.ts';

export interface NewContent {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** What it held when it was read. It is replaced only if it still does. */
  readonly original?: Uint8Array;
}

const HARD_LINKED = fail(
  'unsafe',
  'It has another hard link, which replacing it would leave with the old content.',
);
const CHANGED = fail('changed', 'It changed in the meantime, and was left alone.');

/** With the mode and owner of the file that it is to replace. */
async function writeBeside(
  target: string,
  temporary: string,
  content: NewContent['content'],
): Promise<Result<void>> {
  const old = await stat(target).catch(() => undefined);
  if (old && old.nlink > 1) return HARD_LINKED;
  if (old) await access(target, constants.W_OK);
  const file = await open(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    await file.writeFile(content);
    // Only root can give a file away. Anyone may keep its group, if they are in it.
    if (old)
      await file
        .chown(old.uid, old.gid)
        .catch(() => file.chown(-1, old.gid))
        .catch(() => undefined);
    if (old) await file.chmod(old.mode);
    await file.sync();
  } finally {
    await file.close();
  }
  return DONE;
}

/** All of them or none: nothing is renamed until everything is written. A symbolic link stays, and its target is replaced. */
export async function writeAtomically(files: readonly NewContent[]): Promise<Result<void>> {
  const plans = files.map((file) => {
    const target = realPath(file.path);
    return { ...file, target, temporary: join(dirname(target), `.${randomUUID()}.tmp`) };
  });
  const replaced: NewContent[] = [];
  const steps: ((plan: (typeof plans)[number]) => Promise<Result<void>>)[] = [
    ({ target, temporary, content }) => writeBeside(target, temporary, content),
    async ({ target, original }) => (!original || (await readFile(target)).equals(original) ? DONE : CHANGED),
    async ({ path, target, temporary, original }) => {
      await rename(temporary, target);
      if (original) replaced.push({ path, content: original });
      return DONE;
    },
  ];
  for (const step of steps) {
    for (const plan of plans) {
      const outcome = await step(plan).catch(fileFailure);
      if (outcome.ok) continue;
      await Promise.allSettled(plans.map(({ temporary }) => rm(temporary, { force: true })));
      if (replaced.length > 0) await writeAtomically(replaced);
      return failAt(plan.path, outcome);
    }
  }
  return DONE;
}
