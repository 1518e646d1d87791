// The read-only documents that show a command's output.
import * as vscode from 'vscode';
import { besideColumn } from './beside.ts';

export const RESULTS_SCHEME = 'hashlens';
/** Its documents are not shared with the server. */
export const PLAINTEXT_SCHEME = 'hashlens-decrypted';

/** Shows output in read-only documents, which nobody is asked to save. */
export class Results implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();
  private count = 0;

  constructor(
    { subscriptions }: vscode.ExtensionContext,
    private readonly scheme = RESULTS_SCHEME,
  ) {
    subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.texts.delete(uri.toString())),
    );
  }

  provideTextDocumentContent(uri: vscode.Uri): string | undefined {
    return this.texts.get(uri.toString());
  }

  add(title: string, text: string): vscode.Uri {
    const uri = vscode.Uri.from({ scheme: this.scheme, path: title, query: String(++this.count) });
    this.texts.set(uri.toString(), text);
    return uri;
  }

  async show(title: string, text: string): Promise<void> {
    const uri = this.add(title, text);
    await vscode.window.showTextDocument(uri, { viewColumn: besideColumn(), preview: true });
  }
}
