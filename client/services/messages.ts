import * as vscode from 'vscode';

const STATUS_MS = 6000;

/** Keeps a name or a path from becoming a `[link](…)` or an `$(icon)`. */
export const inert = (text: string): string => text.replace(/([\]$])\(/g, '$1\u200a(');

export function showError(message: string): void {
  void vscode.window.showErrorMessage(inert(message));
}

export function showStatus(message: string): void {
  vscode.window.setStatusBarMessage(`$(check) ${inert(message)}`, STATUS_MS);
}

/** A modal question. `undefined` if it is dismissed. */
export const warn = <Answer extends string>(
  question: string,
  detail: string,
  ...answers: Answer[]
): Thenable<Answer | undefined> =>
  vscode.window.showWarningMessage(question, { modal: true, detail }, ...answers);
