import * as vscode from 'vscode';
import { type CommandArguments, PLUGIN_COMMANDS, type PluginRequests } from '../../shared/contract.ts';
import { besideColumn } from '../services/beside.ts';
import { warn } from '../services/messages.ts';
import { loadPage } from '../services/page.ts';
import type { Content, PanelMessage } from './messages.ts';

const BODY = `<label for="text" id="note"></label>
<textarea id="text" spellcheck="false" autocomplete="off" autocapitalize="off" disabled></textarea>
<footer><button id="save" hidden>Encrypt</button><button id="copy" hidden>Copy</button><button id="edit" hidden>Edit</button><button id="cancel">Close</button><span id="size"></span></footer>`;

/** A web view has no undo history, backup or local history on disk. If its tab is closed, this gives the last change. */
function openPanel(context: vscode.ExtensionContext, content: Content): Promise<PanelMessage> {
  const panel = vscode.window.createWebviewPanel('hashlens.secret', content.title, besideColumn(), {
    retainContextWhenHidden: true,
  });
  loadPage(context, panel.webview, 'secret', BODY);
  return new Promise((resolve) => {
    let onClosing: PanelMessage = content.isUnsaved
      ? { kind: 'change', text: content.text }
      : { kind: 'cancel' };
    panel.onDidDispose(() => resolve(onClosing));
    panel.webview.onDidReceiveMessage((message: PanelMessage) => {
      if (message.kind === 'ready') return panel.webview.postMessage(content);
      if (message.kind === 'change') return (onClosing = message);
      // From here and not from the page, whose text area has changed the line endings.
      if (message.kind === 'copy') return vscode.commands.executeCommand(PLUGIN_COMMANDS.copy, content.text);
      resolve(message);
      return panel.dispose() as unknown;
    });
  });
}

const titled = (title: string, uri: string | undefined): string =>
  uri === undefined ? title : `${title}: ${vscode.Uri.parse(uri).path.split('/').at(-1) ?? ''}`;

export async function showSecret(
  context: vscode.ExtensionContext,
  title: string,
  text: string,
  place: CommandArguments | undefined,
): Promise<void> {
  const note = `${title}. The document is untouched.`;
  const last = await openPanel(context, {
    title: titled('Secret', place?.uri),
    text,
    note,
    isReadOnly: true,
    canEdit: !!place,
  });
  if (last.kind === 'edit') await vscode.commands.executeCommand('hashlens.editSecret', place);
}

const discards = async (): Promise<boolean> =>
  (await warn('Discard what you typed?', 'It was not encrypted into the file.', 'Discard')) !== undefined;

/** `null` if the user gives up. */
export async function editSecret(
  context: vscode.ExtensionContext,
  { title, text, problem, uri }: PluginRequests['hashlens/editSecret']['params'],
): Promise<string | null> {
  // A text area knows only LF.
  const shown = text.replace(/\r\n?/g, '\n');
  const isCrlf = text.includes('\r') && shown.replaceAll('\n', '\r\n') === text;
  const caveat = shown === text || isCrlf ? '' : ' Its mixed line endings become LF if you change it.';
  const note = problem ?? `Only the ciphertext reaches the document. Ctrl+Enter encrypts.${caveat}`;
  const content = { title: titled(title, uri), note, isProblem: problem !== undefined, isReadOnly: false };
  let last = await openPanel(context, { ...content, text: shown, isUnsaved: content.isProblem });
  // VS Code cannot hold a web view's tab open, so it is opened again.
  while (last.kind === 'change' && (last.text !== shown || content.isProblem) && !(await discards()))
    last = await openPanel(context, { ...content, text: last.text, isUnsaved: true });
  if (last.kind !== 'save') return null;
  if (last.text === shown) return text;
  return isCrlf ? last.text.replaceAll('\n', '\r\n') : last.text;
}
