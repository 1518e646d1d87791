import * as vscode from 'vscode';

/** Loads one of client/webview's pages. Its HTML holds nothing of the user's: that arrives in messages, and is set as text. */
export function loadPage(
  { extensionUri }: vscode.ExtensionContext,
  webview: vscode.Webview,
  name: string,
  body: string,
): void {
  const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
  const asset = (ending: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, name + ending)).toString();
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  // The editor component writes style rules of its own.
  webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource} 'unsafe-inline'">
<link rel="stylesheet" href="${asset('.css')}">
</head>
<body>
${body}
<script src="${asset('.js')}"></script>
</body>
</html>`;
}
