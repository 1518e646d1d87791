// A file with every secret in it opened, for `hashlens decrypt`.
import { AGE_BEGIN } from '../../../shared/age/armour.ts';
import { ok, type Result } from '../../../shared/base/result.ts';
import { teamToolOf } from '../../../shared/sealed/parts/kind.ts';
import { toUtf8 } from '../../../shared/text/bytes.ts';
import { withSurroundings } from '../../project/surroundings.ts';
import { decrypt } from '../../secrets/decrypt.ts';
import { withAccess } from '../../secrets/sealed/access.ts';
import { SEALED_WORK as WORK } from '../../secrets/sealed/work.ts';
import type { Session } from '../../session/session.ts';
import type { Invocation } from './command.ts';
import { complain } from './output.ts';
import { KeyedFiles, UNPROVEN, warnOf } from './with-keys.ts';

export function openedFile(invocation: Invocation, path: string, saved: Buffer): Promise<Result<Uint8Array>> {
  const files = new KeyedFiles(invocation);
  return files.run(
    path,
    async (session, args, document): Promise<Result<Uint8Array>> => {
      const tool = teamToolOf(document);
      if (tool ?? document.text.trimStart().startsWith(AGE_BEGIN)) {
        const file = await withSurroundings(session, document);
        const { result } = await withAccess(session, file, args, (access) =>
          session.run(WORK.decryptedFile, { file, ...access }),
        );
        if (!result.ok || tool !== 'dotenvx') return result;
        // Other ciphertexts may stand beside its values.
        await session.edit(document, '', [
          { start: 0, end: document.text.length, text: Buffer.from(result.value).toString() },
        ]);
      }
      // The file is not changed, so a doubtful result needs no consent.
      const confirm: Session['confirm'] = async (question, action) => {
        if (action !== 'Replace') return session.confirm(question, action);
        complain(UNPROVEN);
        return true;
      };
      const report = await decrypt({ ...session, confirm }, { ...args, all: true });
      if (report.ok) warnOf(path, report.value);
      return report.ok || report.error.code === 'not-found'
        ? ok(files.disk.bytesOf(document) ?? toUtf8(''))
        : report;
    },
    saved,
  );
}
