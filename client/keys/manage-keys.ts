import * as vscode from 'vscode';
import type { Choice, OwnRecipient, StoredKey } from '../../shared/contract.ts';
import { activeUri, type Command, type Services } from '../services/command.ts';
import { inert, showError, showStatus, warn } from '../services/messages.ts';
import { separator } from '../services/pick.ts';
import { addKey, WAYS_TO_ADD } from './add-key.ts';
import { exportKey } from './backup.ts';
import { forgetKey, WAYS_TO_RESTORE } from './lost-keys.ts';

interface Row extends vscode.QuickPickItem {
  readonly run?: () => Thenable<unknown>;
}

async function pickAndRun(title: string, rows: readonly Row[]): Promise<undefined> {
  await (await vscode.window.showQuickPick(rows, { title }))?.run?.();
  return undefined;
}

async function deleteKey({ keys }: Services, { name }: StoredKey): Promise<void> {
  const detail = 'Unless you have a copy, everything that it encrypted is lost for good.';
  if (!(await warn(`Delete the key "${name}"?`, detail, 'Delete'))) return;
  const removed = await keys.remove(name);
  if (!removed.ok) {
    showError(removed.error.message);
    return;
  }
  if (keys.preferred === name) await keys.prefer(undefined);
  showStatus(`Deleted the key "${name}".`);
}

function rowsForKey(services: Services, { id }: Choice, stored: StoredKey | undefined): Row[] {
  const makeDefault: Row = {
    label: '$(star) Make it the default in this workspace',
    run: () => services.keys.prefer(id).then(() => showStatus(`The default key is now "${id}".`)),
  };
  if (!stored) {
    return [
      makeDefault,
      {
        label: '$(gear) Open the setting',
        run: () => vscode.commands.executeCommand('workbench.action.openSettings', 'hashlens.keys'),
      },
    ];
  }
  return [
    makeDefault,
    {
      label: '$(export) Export',
      run: () =>
        exportKey(stored, `Export the key "${id}"?`, 'Whoever has it can read everything that it encrypted.'),
    },
    { label: '$(trash) Delete', run: () => deleteKey(services, stored) },
  ];
}

const rowsForLostKey = (services: Services, name: string): Row[] => [
  ...WAYS_TO_RESTORE.map((way): Row => ({ ...way, run: () => addKey(services, way, name) })),
  { label: '$(trash) Forget it', run: () => forgetKey(services, name) },
];

const rowForPublicKey = ({ recipient, keyName }: OwnRecipient): Row => ({
  label: `$(copy) Copy the public key of ${inert(keyName)}`,
  description: recipient,
  run: () =>
    vscode.env.clipboard
      .writeText(recipient)
      .then(() => showStatus('Copied the public key. It is safe to share.')),
});

export const manageKeys: Command = async (services) => {
  const catalog = await services.server.ask('hashlens/catalog', { uri: activeUri()?.toString() });
  const stored = await services.keys.read();
  if (!stored.ok) showError(stored.error.message);
  if (!catalog || !stored.ok) return undefined;
  const lost = await services.keys.lost();
  const keyRows = catalog.keys.map((key, index): Row => {
    const own = stored.value.find(({ name }) => name === key.storedAs);
    const lostName = own ? undefined : lost.find((name) => name === key.storedAs);
    return {
      label: `$(${lostName ? 'warning' : 'key'}) ${key.label}`,
      description: `${index === 0 ? 'default, ' : ''}${key.detail}`,
      run: () =>
        pickAndRun(key.label, lostName ? rowsForLostKey(services, lostName) : rowsForKey(services, key, own)),
    };
  });
  const addRows = WAYS_TO_ADD.map((way): Row => ({ ...way, run: () => addKey(services, way) }));
  const own = (await services.server.ask('hashlens/ownRecipients', { uri: activeUri()?.toString() })) ?? [];
  const publicRows = own.length > 0 ? [separator('public keys'), ...own.map(rowForPublicKey)] : [];
  return pickAndRun('Manage Keys', [...keyRows, ...publicRows, separator('add'), ...addRows]);
};
