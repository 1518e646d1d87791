import { type Check, isList, namesFiles } from '../checksums/check.ts';
import { currentCheck } from '../checksums/current-check.ts';
import { uriOf } from '../session/locations.ts';
import { type Context, guarded } from './context.ts';
import type { LiveDocument } from './live-document.ts';

const START = { line: 0, character: 0 };

/** A list's check, if the list is still as it was when the check began. */
export async function listCheck(
  { documents, session }: Context,
  uri: string,
): Promise<{ live: LiveDocument; check: Check } | undefined> {
  const opened = documents.open.get(uri);
  if (!opened || !isList(opened)) return undefined;
  const document = opened.snapshot();
  const check = await currentCheck(session, document);
  const live = documents.current(document);
  return check && live && { live, check };
}

export function handleChecksumLists(context: Context): void {
  const { connection, documents, changes } = context;
  connection.answer(
    'textDocument/documentLink',
    guarded(async ({ textDocument: { uri } }) => {
      const found = await listCheck(context, uri);
      return (
        found?.check.links?.map((link) => ({ range: found.live.rangeOf(link), target: uriOf(link.path) })) ??
        []
      );
    }),
  );

  // The server watches the files itself. These cover the file systems where that does not work.
  const recheckAll = (): void => {
    for (const document of documents.open.values()) if (namesFiles(document)) changes.announce(document.uri);
  };
  connection.on('workspace/didChangeWatchedFiles', recheckAll);
  connection.on('textDocument/didSave', recheckAll);
}

export function handleDefinition({ connection, documents, session, tasks }: Context): void {
  connection.answer(
    'textDocument/definition',
    guarded(async ({ textDocument, position }, cancellation) => {
      const live = documents.open.get(textDocument.uri);
      if (!live) return null;
      const { document, span } = live.excerpt(live.spanOf({ start: position, end: position }));
      const { definitionsAt } = await import('../checksums/search-commands.ts');
      const task = tasks.start('Looking for the file', cancellation, undefined);
      const uris = await definitionsAt({ ...session, run: task.run }, document, span.start).finally(() =>
        task.end(),
      );
      return uris.length > 0 ? uris.map((uri) => ({ uri, range: { start: START, end: START } })) : null;
    }),
  );
}
