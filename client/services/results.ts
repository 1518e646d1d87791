// The read-only documents that show a command's output.
import * as vscode from 'vscode';
import { besideColumn } from './beside.ts';

export const RESULTS_SCHEME = 'hashlens';

/** Shows output in read-only documents, which nobody is asked to save. */
export class Results implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();
  private count = 0;

  constructor({ subscriptions }: vscode.ExtensionContext) {
    subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(RESULTS_SCHEME, this),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.texts.delete(uri.toString())),
    );
  }

  provideTextDocumentContent(uri: vscode.Uri): string | undefined {
    return this.texts.get(uri.toString());
  }

  async show(title: string, text: string): Promise<void> {
    const uri = vscode.Uri.from({ scheme: RESULTS_SCHEME, path: title, query: String(++this.count) });
    this.texts.set(uri.toString(), text);
    await vscode.window.showTextDocument(uri, { viewColumn: besideColumn(), preview: true });
  }
}
