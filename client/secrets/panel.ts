import * as vscode from 'vscode';
import { besideColumn } from '../services/beside.ts';

interface Content {
  readonly title: string;
  readonly text: string;
  readonly note: string;
  readonly isProblem?: boolean;
  readonly isReadOnly: boolean;
}

type PanelMessage = { readonly kind: 'ready' | 'cancel' } | { readonly kind: 'save'; readonly text: string };

/** The page holds nothing of the user's: the content arrives as a message, and is set as text. */
function page(webview: vscode.Webview, folder: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}">
<link rel="stylesheet" href="${asset('secret.css')}">
</head>
<body>
<label for="text" id="note"></label>
<textarea id="text" spellcheck="false" autocomplete="off" autocapitalize="off" disabled></textarea>
<footer><button id="save" hidden>Encrypt</button><button id="cancel">Close</button><span id="size"></span></footer>
<script src="${asset('secret.js')}"></script>
</body>
</html>`;
}

/** A web view has no undo history, backup or local history on disk, as every text document has. */
function openPanel({ extensionUri }: vscode.ExtensionContext, content: Content): Promise<string | null> {
  const folder = vscode.Uri.joinPath(extensionUri, 'client', 'webview');
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [folder] };
  const panel = vscode.window.createWebviewPanel('hashlens.secret', content.title, besideColumn(), options);
  panel.webview.html = page(panel.webview, folder);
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
