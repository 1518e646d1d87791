import * as vscode from 'vscode';
import { besideColumn } from '../services/beside.ts';
import { loadPage } from '../services/page.ts';
import type { Content, PanelMessage } from './messages.ts';

const BODY = `<label for="text" id="note"></label>
<textarea id="text" spellcheck="false" autocomplete="off" autocapitalize="off" disabled></textarea>
<footer><button id="save" hidden>Encrypt</button><button id="cancel">Close</button><span id="size"></span></footer>`;

/** A web view has no undo history, backup or local history on disk, as every text document has. */
function openPanel(context: vscode.ExtensionContext, content: Content): Promise<string | null> {
  const panel = vscode.window.createWebviewPanel('hashlens.secret', content.title, besideColumn(), {
    retainContextWhenHidden: true,
  });
  loadPage(context, panel.webview, 'secret', BODY);
  return new Promise((resolve) => {
    panel.onDidDispose(() => resolve(null));
    panel.webview.onDidReceiveMessage((message: PanelMessage) => {
      if (message.kind === 'ready') return panel.webview.postMessage(content);
      if (message.kind === 'save') resolve(message.text);
      return panel.dispose() as unknown;
    });
  });
}

export function showSecret(context: vscode.ExtensionContext, title: string, text: string): void {
  if (text.length <= 60 && !/[\p{C}]|^\s|\s$/u.test(text)) {
    void vscode.window.showInputBox({ title, value: text, prompt: 'The document is untouched.' });
  } else {
    void openPanel(context, {
      title: 'Secret',
      text,
      note: `${title}. The document is untouched.`,
      isReadOnly: true,
    });
  }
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
  const typed = await openPanel(context, {
    title,
    text: shown,
    note,
    isProblem: problem !== undefined,
    isReadOnly: false,
  });
  if (typed === shown) return text;
  return isCrlf && typed !== null ? typed.replaceAll('\n', '\r\n') : typed;
}
