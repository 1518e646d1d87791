import * as vscode from 'vscode';

/** A column next to the active one. `ViewColumn.Beside` would add one more each time the last is active. */
export function besideColumn(): vscode.ViewColumn {
  const [last, before] = vscode.window.tabGroups.all.toSorted((a, b) => b.viewColumn - a.viewColumn);
  return last?.isActive && before ? before.viewColumn : vscode.ViewColumn.Beside;
}
