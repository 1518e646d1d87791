import * as vscode from 'vscode';
import type { Services } from '../services/command.ts';
import { inert, showStatus, warn } from '../services/messages.ts';
import { WAYS_TO_ADD } from './add-key.ts';

const MANAGE = 'Restore from a Backup…';

export async function forgetKey({ keys }: Services, name: string): Promise<void> {
  if (
    !(await warn(
      `Forget the lost key "${name}"?`,
      'What it encrypted opens only with your backup of it.',
      'Forget',
    ))
  )
    return;
  await keys.remove(name);
  if (keys.preferred === name) await keys.prefer(undefined);
  showStatus(`Forgot the key "${name}".`);
}

/** A new random key under the old name would only hide the loss. */
export const WAYS_TO_RESTORE = WAYS_TO_ADD.filter(({ needsBackup }) => !needsBackup);

export async function warnOfLostKeys({ keys }: Services): Promise<void> {
  const lost = await keys.lost();
  if (lost.length === 0) return;
  const names = lost.map((name) => `"${name}"`).join(', ');
  const message = `VS Code's secret storage has lost the Hashlens ${lost.length > 1 ? 'keys' : 'key'} ${names}. Import the backup that you saved or copied. A new key will not open the old ciphertexts.`;
  if (await vscode.window.showWarningMessage(inert(message), MANAGE))
    await vscode.commands.executeCommand('hashlens.manageKeys');
}
