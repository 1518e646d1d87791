import type { CodeAction, Command, Range } from 'vscode-languageserver-protocol';
import { slice } from '../../shared/text/span.ts';
import { namesFiles } from '../checksums/check.ts';
import { ACTION_KINDS } from '../session/action.ts';
import { type Context, guarded } from './context.ts';
import type { LiveDocument } from './live-document.ts';

const AUTOMATIC = 2;

/** As the user sees it: an emoji, or a letter and its accents, may be many code units. */
function isOneCharacter(live: LiveDocument, range: Range): boolean {
  const { document, span } = live.excerpt(live.spanOf(range));
  const text = slice(document.text, span);
  return new Intl.Segmenter().segment(text).containing(0)?.segment === text;
}

export function handleCodeActions({ connection, traits, documents, session }: Context): void {
  connection.answer(
    'textDocument/codeAction',
    guarded(
      async ({
        textDocument: { uri },
        range: sent,
        context: { only, triggerKind, diagnostics },
      }): Promise<(CodeAction | Command)[]> => {
        const live = documents.open.get(uri);
        if (!live) return [];
        const isCursor = traits.selectsAtCursor && isOneCharacter(live, sent);
        const range = isCursor ? { start: sent.start, end: sent.start } : sent;
        const selection = live.spanOf(range);
        // A check is of the whole text.
        const { document, span } = namesFiles(live)
          ? { document: live.snapshot(), span: selection }
          : live.excerpt(selection);
        const { actionsAt } = await import('../jobs/actions.ts');
        const actions = await actionsAt(session, document, span, {
          isAsked: triggerKind !== AUTOMATIC,
          diagnosticCodes: diagnostics.map(({ code }) => code),
        });
        const place = { uri, version: document.version, ranges: [range] };
        return actions
          .map(({ title, kind, command, args }) => ({
            title,
            kind: ACTION_KINDS[kind],
            // Not an `edit` of its own: VS Code would apply that to whatever version the document has by then.
            command: { title, command, arguments: [{ ...place, ...args }] },
          }))
          .filter(
            ({ kind }) =>
              only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true,
          )
          .map((action) => (traits.takesActionLiterals ? action : action.command));
      },
    ),
  );
}
