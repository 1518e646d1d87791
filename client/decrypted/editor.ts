// Open Decrypted.
import * as vscode from 'vscode';
import { type Command, fileOf, type Services } from '../services/command.ts';
import { showError } from '../services/messages.ts';
import { loadPage } from '../services/page.ts';
import { Backups } from './backups.ts';
import { DecryptedDocument, type Owner } from './document.ts';

const VIEW_TYPE = 'hashlens.decrypted';
const BODY = `<div id="veil" hidden><p>This shows the secrets of the file.</p><button>Show Decrypted</button></div>
<p id="notice" role="alert" hidden></p>
<main id="editor"></main>
<footer><span id="note" role="status"></span><button id="switch" hidden></button></footer>`;

/** Both by URI. A file is in `askedFor` while the command opens its editor. */
const documents = new Map<string, DecryptedDocument>();
const askedFor = new Set<string>();

export function registerDecryptedEditor({ context, server }: Services): vscode.Disposable {
  const edits = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<DecryptedDocument>>();
  const owner: Owner = {
    server,
    backups: new Backups(context),
    onEdit: (document) => edits.fire({ document }),
    onClose: ({ uri }) => documents.delete(uri.toString()),
  };
  const provider: vscode.CustomEditorProvider<DecryptedDocument> = {
    onDidChangeCustomDocument: edits.event,
    async openCustomDocument(uri) {
      const document = await DecryptedDocument.open(uri, owner);
      documents.set(uri.toString(), document);
      if (askedFor.has(uri.toString())) document.unveil();
      return document;
    },
    resolveCustomEditor(document, { webview }) {
      document.show(webview);
      loadPage(context, webview, 'decrypted', BODY);
    },
    saveCustomDocument: (document) => document.save(),
    saveCustomDocumentAs: (document, target) => document.save(target),
    revertCustomDocument: (document) => document.revert(),
    backupCustomDocument: (document) => document.backUp(),
  };
  return vscode.Disposable.from(
    // A hidden page that was dropped would have to keep its text in VS Code's storage.
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, {
      webviewOptions: { retainContextWhenHidden: true },
    }),
    vscode.workspace.onDidRenameFiles(({ files }) =>
      Promise.all(files.map(({ oldUri, newUri }) => followRename(owner.backups, oldUri, newUri))),
    ),
  );
}

/** VS Code closes the editor of a file that it moves, at times without asking, and opens the ciphertext. */
async function followRename(backups: Backups, from: vscode.Uri, to: vscode.Uri): Promise<void> {
  const moved = [...documents.values()].filter(({ uri }) => `${uri.path}/`.startsWith(`${from.path}/`));
  await Promise.allSettled(
    moved.map((document) =>
      document.handOver(to.with({ path: to.path + document.uri.path.slice(from.path.length) })),
    ),
  );
  for (const uri of await backups.move(from, to)) await openEditor(uri);
}

async function openEditor(uri: vscode.Uri): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE, { preview: false });
  // Two editors of one file would share its undo history.
  const isItsText = ({ input, isDirty }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === uri.toString() && !isDirty;
  await vscode.window.tabGroups.close(
    vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isItsText)),
  );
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
  documents.get(uri.toString())?.unveil();
  askedFor.add(uri.toString());
  await openEditor(uri).finally(() => askedFor.delete(uri.toString()));
  return undefined;
};
