// The commands on all of a file: Encrypt File, Encrypt Secrets in File, and Manage Recipients.
import * as vscode from 'vscode';
import {
  type Choice,
  type CommandArguments,
  isNamedAsDotenv,
  type Recipients,
  type Report,
  type Result,
} from '../../shared/contract.ts';
import { type Command, fileOf, rangeOf, untilAccepted } from '../services/command.ts';
import { inert, showInformation, showStatus, warn } from '../services/messages.ts';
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
  const isDotenv = isNamedAsDotenv(file?.document.uri.path ?? '');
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
    showInformation('No value in this file looks like a secret that is not encrypted.');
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

type Change = (args: CommandArguments) => Promise<Result<Report>>;

interface Row extends vscode.QuickPickItem {
  readonly choose?: (change: Change) => ReturnType<Command>;
}

const NEW_RECIPIENT = {
  title: 'Add a Recipient',
  prompt: 'Their public key: age1…, ssh-ed25519 … or ssh-rsa …',
};

async function copyOrRemove(recipient: string, change: Change): ReturnType<Command> {
  const [copy, remove] = ['$(copy) Copy', '$(trash) Remove'];
  const choice = await vscode.window.showQuickPick([copy, remove], { title: inert(recipient) });
  if (choice === copy) {
    await vscode.env.clipboard.writeText(recipient);
    showStatus('Copied.');
  }
  const detail =
    'The file gets a new data key, so every value is encrypted anew. They can still read the old commits: change the secrets too.';
  return choice === remove && (await warn('Remove this recipient?', detail, 'Remove'))
    ? change({ remove: [recipient] })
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
      choose: (change: Change) => copyOrRemove(recipient, change),
    })),
    {
      label: '$(add) Add a recipient…',
      choose: (change) =>
        untilAccepted(NEW_RECIPIENT, (typed) => change({ recipients: [typed], group: index + 1 })),
    },
  ]);

export const manageRecipients: Command = async ({ server }, args, clicked) => {
  const file = await shownFile(args, clicked);
  if (file && (args.recipients ?? args.remove)) return server.run('changeRecipients', file.place);
  const recipients = file && (await server.ask('hashlens/recipients', file.place));
  const row =
    recipients && (await vscode.window.showQuickPick(rowsOf(recipients), { title: 'Manage Recipients' }));
  return row?.choose?.((change) => server.run('changeRecipients', { ...file?.place, ...change }));
};
