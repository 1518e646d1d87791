// Asks the workspace's repository what an id names.
import { join } from 'node:path';
import { catFile, type GitObject, repositoryAround } from '../project/git.ts';
import { folderHolding, pathOf } from '../session/locations.ts';
import type { Document, Session } from '../session/session.ts';

const LIMITS = { timeout: 1000, maxBuffer: 64 * 1024 };
const REMEMBER_MS = 10_000;

/** The nearest, so that a submodule's file is looked up in the submodule. */
function repositoryOf(session: Session, { uri }: Document): string | undefined {
  const [folders, path] = [session.folders(), pathOf(uri)];
  const inside =
    path !== undefined && folderHolding(folders, path) !== undefined
      ? path
      : folders[0] && join(folders[0], '.git');
  return inside ? repositoryAround(inside) : undefined;
}

const answers = new Map<string, Promise<GitObject | undefined>>();

/** `undefined` unless exactly one object has this id or prefix. In an untrusted workspace, git is not started. */
export async function gitObject(
  session: Session,
  document: Document,
  id: string,
): Promise<GitObject | undefined> {
  const repository = repositoryOf(session, document);
  if (repository === undefined || !(await session.settingsFor(document.uri))['hover.git']) return undefined;
  if (!(await session.isTrusted())) return undefined;
  const question = `${id} ${repository}`;
  if (!answers.has(question)) {
    answers.set(
      question,
      // A branch may be named like an id.
      catFile(repository, id, LIMITS).then(
        (found) => (found?.id.startsWith(id) ? found : undefined),
        () => undefined,
      ),
    );
    setTimeout(() => answers.delete(question), REMEMBER_MS).unref();
  }
  return answers.get(question);
}
