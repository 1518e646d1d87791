import * as vscode from 'vscode';
import type { Catalog, Choice } from '../../shared/contract.ts';
import { inert } from './messages.ts';

export const separator = (label: string): vscode.QuickPickItem => ({
  label,
  kind: vscode.QuickPickItemKind.Separator,
});

/** The id of the choice. With only one, nothing is asked. */
export async function pickChoice(title: string, choices: readonly Choice[]): Promise<string | undefined> {
  if (choices.length === 1) return choices[0]?.id;
  const items = choices.map(({ id, label, detail }) => ({ id, label, description: detail }));
  return (await vscode.window.showQuickPick(items, { title, matchOnDescription: true }))?.id;
}

/** With the id too, since VS Code's filter would not find "SHA-256" by "sha256", and would find SHAKE256. */
export const searchableLabel = ({ id, label, weak }: Catalog['algorithms'][number]): string =>
  `${label}${label.toLowerCase() === id ? '' : ` (${id})`}${weak ? ' $(warning) weak' : ''}`;

export const unkeyedChoices = ({ algorithms }: Catalog): Choice[] =>
  algorithms
    .filter(({ needsKey }) => !needsKey)
    .map((algorithm) => ({ ...algorithm, label: searchableLabel(algorithm) }));

export const fileChoice = (uri: vscode.Uri): Choice => ({
  id: uri.toString(),
  label: inert(vscode.workspace.asRelativePath(uri)),
  detail: '',
});
