// Keeps Decrypt, Peek and Edit out of the context menu of a document with no secret. It goes by the document and not
// the cursor, since a right click moves the cursor and opens the menu before the server could answer.
import * as vscode from 'vscode';
import { LONGEST_SEARCHED } from '../../shared/contract.ts';
import type { Services } from '../services/command.ts';

const PAUSE_MS = 500;

export function followSecrets({ server }: Services): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  let isHidden: boolean | undefined;

  function hide(hides: boolean): void {
    if (hides !== isHidden) void vscode.commands.executeCommand('setContext', 'hashlens.hasNoSecrets', hides);
    isHidden = hides;
  }

  async function ask(document: vscode.TextDocument): Promise<void> {
    const asked = timer;
    const answer = await server
      .request('hashlens/mayHaveSecrets', { uri: document.uri.toString() })
      .catch(() => undefined);
    if (asked === timer) hide(answer?.ok === true && !answer.value);
  }

  function follow(): void {
    clearTimeout(timer);
    timer = undefined;
    const document = vscode.window.activeTextEditor?.document;
    const length = document?.offsetAt(new vscode.Position(document.lineCount, 0)) ?? 0;
    hide(false);
    if (document && server.shares(document) && length <= LONGEST_SEARCHED)
      timer = setTimeout(() => void ask(document), PAUSE_MS);
  }

  follow();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(follow),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === vscode.window.activeTextEditor?.document) follow();
    }),
    { dispose: () => clearTimeout(timer) },
  );
}
