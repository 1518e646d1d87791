// Open Decrypted.
import * as vscode from 'vscode';
import { type Command, fileOf, type Services } from '../services/command.ts';
import { showError } from '../services/messages.ts';
import { loadPage } from '../services/page.ts';
import { DecryptedDocument } from './document.ts';

const VIEW_TYPE = 'hashlens.decrypted';
const BODY =
  '<main id="editor"></main><footer><span id="note" role="status"></span><button id="switch" hidden></button></footer>';
const VEIL = '<div id="veil"><p>This shows the secrets of the file.</p><button>Show Decrypted</button></div>';

/** Quick Open and a restored window bring this editor back for a file's name, perhaps on a shared screen. */
const askedFor = new Set<string>();

export function registerDecryptedEditor({ context, server }: Services): vscode.Disposable {
  const edits = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<DecryptedDocument>>();
  const provider: vscode.CustomEditorProvider<DecryptedDocument> = {
    onDidChangeCustomDocument: edits.event,
    openCustomDocument: (uri, { backupId }) =>
      DecryptedDocument.open(uri, server, (document) => edits.fire({ document }), backupId),
    resolveCustomEditor(document, { webview }) {
      document.show(webview);
      const isWanted = askedFor.delete(document.uri.toString()) || document.isDirty;
      loadPage(context, webview, 'decrypted', isWanted ? BODY : VEIL + BODY);
    },
    saveCustomDocument: (document) => document.save(),
    saveCustomDocumentAs: (document, target) => document.save(target),
    revertCustomDocument: (document) => document.revert(),
    backupCustomDocument: (document, { destination }) => document.backUp(destination),
  };
  // A hidden page that was dropped would have to keep its text in VS Code's storage.
  return vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, {
    webviewOptions: { retainContextWhenHidden: true },
  });
}

export const decryptedTabOf = (uri: vscode.Uri): vscode.Tab | undefined =>
  vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .find(
      ({ input }) =>
        input instanceof vscode.TabInputCustom &&
        input.viewType === VIEW_TYPE &&
        input.uri.toString() === uri.toString(),
    );

export const openDecrypted: Command = async ({ server }, args, clicked) => {
  const uri = fileOf(args, clicked);
  if (!uri) return undefined;
  if (
    vscode.workspace.textDocuments.some(
      (document) => document.isDirty && document.uri.toString() === uri.toString(),
    )
  ) {
    showError('Save the file first. Open Decrypted works on what is on disk.');
    return undefined;
  }
  // A failure is better told in a message than in an empty editor.
  if (!(await server.ask('hashlens/openDecrypted', { uri: uri.toString() }))) return undefined;
  if (!decryptedTabOf(uri)) askedFor.add(uri.toString());
  await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE, { preview: false });
  // Two editors of one file would share its undo history.
  const isItsText = ({ input, isDirty }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === uri.toString() && !isDirty;
  await vscode.window.tabGroups.close(
    vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isItsText)),
  );
  return undefined;
};
