import { writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import type { StoredKey } from '../../shared/contract.ts';
import { showError, showStatus, warn } from '../services/messages.ts';

const SAVE = 'Save to a File…';
const COPY = 'Copy to the Clipboard';

async function saveToFile({ name, secret }: StoredKey): Promise<boolean> {
  // Not in the workspace, where it would be one commit away from being published.
  const defaultUri = vscode.Uri.joinPath(
    vscode.Uri.file(homedir()),
    `hashlens-${name.replace(/[^\w-]+/g, '-')}.key`,
  );
  const uri = await vscode.window.showSaveDialog({ title: 'Save the Key', defaultUri });
  if (!uri) return false;
  try {
    if (uri.scheme === 'file') await writeFile(uri.fsPath, `${secret}\n`, { mode: 0o600 });
    else await vscode.workspace.fs.writeFile(uri, Buffer.from(`${secret}\n`));
  } catch (error) {
    showError(
      `The key could not be saved there (${(error as NodeJS.ErrnoException).code ?? 'unknown cause'}).`,
    );
    return false;
  }
  showStatus(`Saved the key to ${uri.fsPath}.`);
  return true;
}

/** Asks again if saving fails or is abandoned, until the question itself is dismissed. */
export async function exportKey(key: StoredKey, question: string, detail: string): Promise<void> {
  const answer = await warn(question, detail, SAVE, COPY);
  if (answer === SAVE && !(await saveToFile(key))) await exportKey(key, question, detail);
  if (answer !== COPY) return;
  await vscode.env.clipboard.writeText(key.secret);
  showStatus('Copied the key. Paste it into your password manager.');
}

export function offerBackup(key: StoredKey): Promise<void> {
  const place =
    vscode.env.uiKind === vscode.UIKind.Web
      ? "this browser's storage, which may last only until the page is reloaded"
      : "this machine's secret storage";
  return exportKey(
    key,
    `Back up the key "${key.name}" now.`,
    `Its only copy is in ${place}. If the key is lost, so is everything that it encrypted.`,
  );
}
