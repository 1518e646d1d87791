// Compare Decrypted. A read-only document is never dirty, so VS Code makes no backup of it.
import * as vscode from 'vscode';
import { type Command, fileOf } from '../services/command.ts';
import { showStatus, showWarning } from '../services/messages.ts';
import { decryptedTabOf } from './editor.ts';

export const compareDecrypted: Command = async ({ server, plaintexts }, args, clicked) => {
  const uri = fileOf(args, clicked);
  const texts = uri && (await server.ask('hashlens/compareDecrypted', { uri: uri.toString() }));
  if (!uri || !texts) return undefined;
  const name = (uri.path.split('/').at(-1) ?? '').replace(/(?<=.)\.age$/, '');
  const [before, after] = [plaintexts.add(name, texts.before), plaintexts.add(name, texts.after)];
  await vscode.commands.executeCommand(
    'vscode.diff',
    before,
    after,
    `${name} (HEAD ↔ working file, decrypted)`,
  );
  if (decryptedTabOf(uri)?.isDirty) showWarning('This leaves out your unsaved changes.');
  else if (texts.before === texts.after) showStatus('No value differs from the last commit.');
  return undefined;
};
