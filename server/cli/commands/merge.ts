import { LIMITS } from '../../../shared/base/limits.ts';
import { listOf } from '../../../shared/base/quantities.ts';
import { failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { Key } from '../../../shared/ciphers/parts/key.ts';
import { editableFile } from '../../../shared/sealed/parts/saved-file.ts';
import { schemeOf } from '../../../shared/sealed/views.ts';
import { writeAtomically } from '../../files/write-atomically.ts';
import { withSurroundings } from '../../project/surroundings.ts';
import { withAccess } from '../../secrets/sealed/access.ts';
import { SEALED_WORK as WORK } from '../../secrets/sealed/work.ts';
import { currentTimestamp } from '../../session/clock.ts';
import type { Document } from '../../session/session.ts';
import { runHere } from '../../workers/work.ts';
import type { Command } from '../parts/command.ts';
import { readInput } from '../parts/input.ts';
import { complain } from '../parts/output.ts';
import { FILE_OPTIONS, FOUND_KEYS, KeyedFiles } from '../parts/with-keys.ts';

interface Side {
  readonly saved: Buffer;
  readonly file: Document;
  readonly keys: readonly Key[];
}

/** Each version is read as the file `name`, whose folder decides where keys are found. */
async function readSide(files: KeyedFiles, path: string, name: string): Promise<Result<Side>> {
  const saved = await readInput(LIMITS.ciphertext, path);
  if (!saved.ok) return saved;
  return files.run(
    name,
    async (session, args, document): Promise<Result<Side>> => {
      const file = await withSurroundings(session, document);
      if (!['sops', 'whole'].includes(schemeOf(file))) return ok({ saved: saved.value, file, keys: [] });
      const { result, keys } = await withAccess(session, file, args, (access) =>
        session.run(WORK.decryptedFile, { file, ...access }),
      );
      return result.ok ? ok({ saved: saved.value, file, keys }) : result;
    },
    saved.value,
  );
}

const UNTOUCHED = 'Our side was left as it is; "git checkout --theirs" gives theirs.';

export const merge: Command = {
  usage: '[--file-name NAME] [KEY] BASE OURS THEIRS',
  details: `It merges value by value, and the result replaces OURS. On a conflict it marks the ciphertexts of both sides, and exits with 1. For git: hashlens merge --file-name %P %O %A %B. ${FOUND_KEYS}`,
  operands: [3, 3],
  options: {
    'file-name': { value: 'NAME', help: "The file's real path, where the three are temporary copies" },
    ...FILE_OPTIONS,
  },
  async run(invocation) {
    const [, path = ''] = invocation.operands;
    const name = invocation.text('file-name') ?? path;
    const files = new KeyedFiles(invocation);
    const sides: Side[] = [];
    for (const each of invocation.operands) {
      const side = await readSide(files, each, name);
      if (!side.ok)
        return { ok: false, error: { ...side.error, message: `${side.error.message} ${UNTOUCHED}` } };
      sides.push(side.value);
    }
    const [base, ours, theirs] = sides as [Side, Side, Side];
    const merged = await runHere(WORK.mergeFiles, {
      files: [base.file, ours.file, theirs.file],
      keys: [base.keys, ours.keys, theirs.keys],
      timestamp: currentTimestamp(),
    });
    if (!merged.ok) {
      complain(`${name}: ${merged.error.message} ${UNTOUCHED}`);
      return ok(1);
    }
    const { text, conflicts, isMarkedInside } = merged.value;
    const editable = editableFile(ours.saved);
    const written = editable.ok
      ? await writeAtomically([{ path, original: ours.saved, content: editable.value.encode(text) }])
      : failAt(name, editable);
    if (!written.ok) return written;
    if (conflicts.length === 0) return ok(0);
    const advice = isMarkedInside
      ? 'The conflict markers are inside the ciphertext: settle them in Open Decrypted.'
      : `Choose between the marked lines.${schemeOf(ours.file) === 'sops' ? ' Unless you take one side throughout, then run "hashlens update-mac".' : ''}`;
    complain(`${name}: Both sides changed ${listOf(conflicts, 'and')}. ${advice}`);
    return ok(1);
  },
};
