import type { CodeAction, Command } from 'vscode-languageserver-protocol';
import { namesFiles } from '../checksums/check.ts';
import { ACTION_KINDS } from '../session/action.ts';
import { type Context, guarded } from './context.ts';
import { selectionMeant } from './selection.ts';

const AUTOMATIC = 2;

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
        const range = selectionMeant(live, sent, traits);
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
