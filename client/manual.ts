import * as vscode from 'vscode';
import type { Command } from './services/command.ts';
import { pickChoice } from './services/pick.ts';

const FIRST = ['recipes.md', 'identify.md', 'secrets.md', 'checksums.md', 'hashing.md'];
const rankOf = (page: string): number => (FIRST.includes(page) ? FIRST.indexOf(page) : FIRST.length);

/** The manual is in the package, so that it can be read offline. */
export const openManual: Command = async ({ context }) => {
  const folder = vscode.Uri.joinPath(context.extensionUri, 'docs');
  const pages = await Promise.all(
    (await vscode.workspace.fs.readDirectory(folder)).map(async ([id]) => {
      const text = Buffer.from(
        await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, id)),
      ).toString();
      const [label = id, ...sections] = text.match(/(?<=^##? ).*/gm) ?? [];
      return { id, label, detail: sections.join(' · ') };
    }),
  );
  const page = await pickChoice(
    'Hashlens Manual',
    pages.sort((a, b) => rankOf(a.id) - rankOf(b.id) || a.label.localeCompare(b.label)),
  );
  if (page) await vscode.commands.executeCommand('markdown.showPreview', vscode.Uri.joinPath(folder, page));
  return undefined;
};
