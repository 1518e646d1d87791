import * as vscode from 'vscode';
import { type CommandArguments, PLUGIN_COMMANDS } from '../../shared/contract.ts';
import { besideColumn } from '../services/beside.ts';
import { loadPage } from '../services/page.ts';
import type { Content, PanelMessage } from './messages.ts';

const BODY = `<label for="text" id="note"></label>
<textarea id="text" spellcheck="false" autocomplete="off" autocapitalize="off" disabled></textarea>
<footer><button id="save" hidden>Encrypt</button><button id="copy" hidden>Copy</button><button id="edit" hidden>Edit</button><button id="cancel">Close</button><span id="size"></span></footer>`;

/** A web view has no undo history, backup or local history on disk, as every text document has. */
function openPanel(context: vscode.ExtensionContext, content: Content): Promise<PanelMessage> {
  const panel = vscode.window.createWebviewPanel('hashlens.secret', content.title, besideColumn(), {
    retainContextWhenHidden: true,
  });
  loadPage(context, panel.webview, 'secret', BODY);
  return new Promise((resolve) => {
    panel.onDidDispose(() => resolve({ kind: 'cancel' }));
    panel.webview.onDidReceiveMessage((message: PanelMessage) => {
      if (message.kind === 'ready') return panel.webview.postMessage(content);
      // From here and not from the page, whose text area has changed the line endings.
      if (message.kind === 'copy') return vscode.commands.executeCommand(PLUGIN_COMMANDS.copy, content.text);
      resolve(message);
      return panel.dispose() as unknown;
    });
  });
}

export async function showSecret(
  context: vscode.ExtensionContext,
  title: string,
  text: string,
  place: CommandArguments | undefined,
): Promise<void> {
  const note = `${title}. The document is untouched.`;
  const last = await openPanel(context, { title: 'Secret', text, note, isReadOnly: true, canEdit: !!place });
  if (last.kind === 'edit') await vscode.commands.executeCommand('hashlens.editSecret', place);
}

/** `null` if the user gives up. */
export async function editSecret(
  context: vscode.ExtensionContext,
  title: string,
  text: string,
  problem: string | undefined,
): Promise<string | null> {
  // A text area knows only LF.
  const shown = text.replace(/\r\n?/g, '\n');
  const isCrlf = text.includes('\r') && shown.replaceAll('\n', '\r\n') === text;
  const caveat = shown === text || isCrlf ? '' : ' Its mixed line endings become LF if you change it.';
  const note = problem ?? `Only the ciphertext reaches the document. Ctrl+Enter encrypts.${caveat}`;
  const last = await openPanel(context, {
    title,
    text: shown,
    note,
    isProblem: problem !== undefined,
    isReadOnly: false,
  });
  if (last.kind !== 'save') return null;
  if (last.text === shown) return text;
  return isCrlf ? last.text.replaceAll('\n', '\r\n') : last.text;
}
