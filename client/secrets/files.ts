// The commands on all of a file: Encrypt File, Encrypt Secrets in File, and Manage Recipients.
import * as vscode from 'vscode';
import type { Choice, CommandArguments, Recipients } from '../../shared/contract.ts';
import { type Command, fileOf, rangeOf } from '../services/command.ts';
import { inert, showStatus, warn } from '../services/messages.ts';
import { pickChoice, separator } from '../services/pick.ts';

/** These edit the text document, so it has to be in view. */
async function shownFile(
  args: CommandArguments,
  clicked: readonly vscode.Uri[],
): Promise<{ document: vscode.TextDocument; place: CommandArguments } | undefined> {
  const uri = fileOf(args, clicked);
  const document = uri && (await vscode.window.showTextDocument(uri)).document;
  return (
    document && { document, place: { ...args, uri: document.uri.toString(), version: document.version } }
  );
}

const SOPS: Choice = { id: 'sops', label: 'SOPS', detail: 'Each value, for the recipients in .sops.yaml' };
const DOTENVX: Choice = {
  id: 'dotenvx',
  label: 'dotenvx',
  detail: 'Each value, for a key pair of this file',
};
const AGE: Choice = {
  id: 'age',
  label: 'age',
  detail: 'The whole file, for you or for those in .age-recipients',
};

export const encryptFile: Command = async ({ server }, args, clicked) => {
  const file = await shownFile(args, clicked);
  const isDotenv = /\/\.env[^/]*$|\.env$/.test(file?.document.uri.path ?? '');
  const format =
    file &&
    (args.format ?? (await pickChoice('Encrypt File', isDotenv ? [DOTENVX, SOPS, AGE] : [SOPS, AGE])));
  return format ? server.run('encryptFile', { ...file.place, format }) : undefined;
};

export const encryptSecrets: Command = async ({ server }, args, clicked) => {
  const file = await shownFile(args, clicked);
  const found = file && (await server.ask('hashlens/plainSecrets', file.place));
  if (!file || !found) return undefined;
  if (found.length === 0) {
    void vscode.window.showInformationMessage(
      'No value in this file looks like a secret that is not encrypted.',
    );
    return undefined;
  }
  const items = found.map(({ offset, name, reason }) => {
    const position = file.document.positionAt(offset);
    return {
      label: name,
      description: `line ${position.line + 1} · ${reason}`,
      picked: true,
      range: rangeOf(new vscode.Range(position, position)),
    };
  });
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Encrypt Secrets in File',
    canPickMany: true,
  });
  return picked?.length
    ? server.run('encrypt', { ...file.place, ranges: picked.map(({ range }) => range) })
    : undefined;
};

interface Row extends vscode.QuickPickItem {
  readonly change?: () => Promise<CommandArguments | undefined>;
}

async function added(group: number): Promise<CommandArguments | undefined> {
  const recipient = await vscode.window.showInputBox({
    title: 'Add a Recipient',
    prompt: 'Their public key: age1…, ssh-ed25519 … or ssh-rsa …',
    ignoreFocusOut: true,
  });
  return recipient ? { recipients: [recipient], group } : undefined;
}

async function copiedOrRemoved(recipient: string): Promise<CommandArguments | undefined> {
  const [copy, remove] = ['$(copy) Copy', '$(trash) Remove'];
  const choice = await vscode.window.showQuickPick([copy, remove], { title: inert(recipient) });
  if (choice === copy) {
    await vscode.env.clipboard.writeText(recipient);
    showStatus('Copied.');
  }
  const detail =
    'The file gets a new data key, so every value is encrypted anew. They can still read the old commits: change the secrets too.';
  return choice === remove && (await warn('Remove this recipient?', detail, 'Remove'))
    ? { remove: [recipient] }
    : undefined;
}

const rowsOf = ({ groups, threshold }: Recipients): Row[] =>
  groups.flatMap((members, index): Row[] => [
    ...(groups.length > 1
      ? [separator(`group ${index + 1}; it takes ${threshold} of ${groups.length}`)]
      : []),
    ...members.map(({ recipient, keyName }) => ({
      label: `$(key) ${inert(recipient)}`,
      detail: keyName && inert(`Yours, from ${keyName}`),
      change: () => copiedOrRemoved(recipient),
    })),
    { label: '$(add) Add a recipient…', change: () => added(index + 1) },
  ]);

export const manageRecipients: Command = async ({ server }, args, clicked) => {
  const file = await shownFile(args, clicked);
  if (file && (args.recipients ?? args.remove)) return server.run('changeRecipients', file.place);
  const recipients = file && (await server.ask('hashlens/recipients', file.place));
  const row =
    recipients && (await vscode.window.showQuickPick(rowsOf(recipients), { title: 'Manage Recipients' }));
  const change = await row?.change?.();
  return change && server.run('changeRecipients', { ...file?.place, ...change });
};
