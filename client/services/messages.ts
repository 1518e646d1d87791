import * as vscode from 'vscode';

const STATUS_MS = 6000;

/** Keeps a name or a path from becoming a `[link](…)` or an `$(icon)`. */
export const inert = (text: string): string => text.replace(/([\]$])\(/g, '$1\u200a(');

/** About what one line of a notification holds. */
const ONE_LINE = 50;

/** VS Code cuts a notification to one line, unless it has a button. */
const buttonsFor = (message: string): string[] => (message.length > ONE_LINE ? ['Close'] : []);

export const showError = (message: string): void =>
  void vscode.window.showErrorMessage(inert(message), ...buttonsFor(message));

export const showWarning = (message: string): void =>
  void vscode.window.showWarningMessage(inert(message), ...buttonsFor(message));

export const showInformation = (message: string): void =>
  void vscode.window.showInformationMessage(inert(message), ...buttonsFor(message));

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
