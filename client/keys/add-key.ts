import * as vscode from 'vscode';
import type { Services } from '../services/command.ts';
import { showError, showStatus } from '../services/messages.ts';
import { offerBackup } from './backup.ts';

const askHidden = (
  title: string,
  prompt: string,
  validateInput?: (text: string) => string | undefined,
): Thenable<string | undefined> =>
  vscode.window.showInputBox({ title, prompt, password: true, ignoreFocusOut: true, validateInput });

async function typedPassphrase({ server }: Services): Promise<string | undefined> {
  const text = await askHidden('Passphrase', 'If you forget it, nothing that it encrypted can be recovered.');
  const again =
    text &&
    (await askHidden('Passphrase, Again', 'Type it once more.', (typed) =>
      typed === text ? undefined : 'It differs from the first.',
    ));
  return again ? server.ask('hashlens/readKey', { text }) : undefined;
}

async function pastedKey({ server }: Services): Promise<string | undefined> {
  const text = await askHidden(
    'Import a Key',
    'Paste a JWK, as "hashlens keygen" prints it, or an age identity.',
  );
  return text ? server.ask('hashlens/readKey', { text }) : undefined;
}

/** More than any key file has; the server names the limit. */
const MOST_SENT = 128 * 1024;

async function keyFromFile({ server }: Services): Promise<string | undefined> {
  const [uri] = (await vscode.window.showOpenDialog({ title: 'Import a Key' })) ?? [];
  const saved = uri && (await vscode.workspace.fs.readFile(uri));
  return (
    saved &&
    server.ask('hashlens/readKey', { base64: Buffer.from(saved.subarray(0, MOST_SENT)).toString('base64') })
  );
}

export interface Way extends vscode.QuickPickItem {
  /** Set where the user has no copy of the result. */
  readonly needsBackup?: true;
  readonly suggestedName?: string;
  readonly obtain: (services: Services) => Promise<string | undefined>;
}

export const NEW_IDENTITY: Way = {
  label: '$(person-add) Generate an age identity',
  description: 'For SOPS and age; others get only its public key',
  needsBackup: true,
  suggestedName: 'age',
  obtain: ({ server }) => server.ask('hashlens/generateIdentity', {}),
};

export const WAYS_TO_ADD: readonly Way[] = [
  {
    label: '$(add) Generate a key',
    description: '256 random bits; the best choice',
    needsBackup: true,
    obtain: ({ server }) => server.ask('hashlens/generateKey', {}),
  },
  {
    label: '$(edit) Add a passphrase',
    description: 'For people to remember, or for Ansible, Jasypt and OpenSSL',
    obtain: typedPassphrase,
  },
  NEW_IDENTITY,
  {
    label: '$(folder-opened) Import a key file',
    description: 'Also an age identity or an SSH key',
    obtain: keyFromFile,
  },
  { label: '$(clippy) Import a pasted key', obtain: pastedKey },
];

function askName(taken: readonly string[]): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'Name of the Key',
    ignoreFocusOut: true,
    prompt: 'For an Ansible vault, use its vault id.',
    validateInput: (name) =>
      name.trim() === ''
        ? 'A key needs a name.'
        : taken.includes(name.trim())
          ? 'There is already a key of this name.'
          : undefined,
  });
}

/** Gives the new key's name. The first is not asked for one, and nor is one that comes back under its `oldName`. */
export async function addKey(
  services: Services,
  chosen?: Way,
  oldName?: string,
): Promise<string | undefined> {
  const taken = (await services.server.ask('hashlens/catalog', {}))?.keys.map(({ id }) => id) ?? [];
  const placeHolder =
    taken.length === 0 ? "There is no key yet. It will be kept in VS Code's secret storage." : undefined;
  const way = chosen ?? (await vscode.window.showQuickPick(WAYS_TO_ADD, { title: 'Add a Key', placeHolder }));
  const secret = await way?.obtain(services);
  const suggested = way?.suggestedName ?? (taken.length === 0 ? 'default' : undefined);
  const name =
    secret &&
    (oldName ?? (suggested && !taken.includes(suggested) ? suggested : (await askName(taken))?.trim()));
  if (!secret || !name) return undefined;

  const stored = await services.keys.add({ name, secret });
  if (!stored.ok) {
    showError(stored.error.message);
    return undefined;
  }
  if (way?.needsBackup) await offerBackup({ name, secret });
  showStatus(`Added the key "${name}".`);
  return name;
}

/** Where an identity is needed and none was found. */
export async function addIdentity(services: Services): Promise<string | undefined> {
  const ways = [
    NEW_IDENTITY,
    ...WAYS_TO_ADD.filter(({ obtain }) => obtain === keyFromFile || obtain === pastedKey),
  ];
  const way = await vscode.window.showQuickPick(ways, {
    title: 'Add an age Identity',
    placeHolder: "None was found. It will be kept in VS Code's secret storage.",
  });
  return way && addKey(services, way);
}
