import * as vscode from 'vscode';
import { contributes } from '../package.json';
import { PLUGIN_COMMANDS } from '../shared/contract.ts';
import { createChecksumFile, findDuplicateFiles, findFileByDigest } from './checksums/commands.ts';
import { compareDecrypted } from './decrypted/compare.ts';
import { openDecrypted, registerDecryptedEditor } from './decrypted/editor.ts';
import { DuplicatesView } from './services/duplicates-view.ts';
import { afterChoosing, type Command, onSelection, register, type Services } from './services/command.ts';
import {
  compareFileWithClipboard,
  compareWithClipboard,
  hashFile,
  hashSelection,
  makeTimeHashAt,
  repeatLastHash,
} from './hashing/commands.ts';
import { hashStructure, showDump } from './hashing/structure.ts';
import { KeyStore } from './services/key-store.ts';
import { warnOfLostKeys } from './keys/lost-keys.ts';
import { manageKeys } from './keys/manage-keys.ts';
import { showStatus } from './services/messages.ts';
import { pluginHandlers } from './plugin.ts';
import { PLAINTEXT_SCHEME, Results } from './services/results.ts';
import { openManual } from './manual.ts';
import { openSample } from './sample.ts';
import { encryptAs, reencrypt, reencryptAll } from './secrets/commands.ts';
import { encryptFile, encryptSecrets, manageRecipients } from './secrets/files.ts';
import { followSecrets } from './secrets/menus.ts';
import { Server } from './services/server.ts';

/** Each is `hashlens.` and its name here. The manifest's other commands go straight to the server's of that name. */
const COMMANDS: Record<string, Command> = {
  hashSelection,
  repeatLastHash,
  hashFile,
  compareWithClipboard,
  compareFileWithClipboard,
  hashPassword: afterChoosing('hashPassword', 'Hash as Password', 'scheme', 'passwordSchemes'),
  encode: afterChoosing('encode', 'Encode as', 'encoding', 'textEncodings'),
  makeTimeHashAt,
  replaceTimeHash: onSelection('decrypt', { format: 'time-hash' }),
  encryptAs,
  reencrypt,
  reencryptAll,
  encryptFile,
  encryptSecrets,
  openDecrypted,
  compareDecrypted,
  manageRecipients,
  manageKeys,
  hashStructure,
  showDump,
  createChecksumFile,
  findFileByDigest,
  findDuplicateFiles,
  openSample,
  openManual,
};

let server: Server | undefined;

async function copy(text: unknown): Promise<void> {
  await vscode.env.clipboard.writeText(String(text));
  showStatus('Copied.');
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  server = new Server(context);
  const services: Services = {
    context,
    server,
    keys: new KeyStore(context),
    results: new Results(context),
    plaintexts: new Results(context, PLAINTEXT_SCHEME),
    duplicates: new DuplicatesView(context),
  };
  context.subscriptions.push(
    ...contributes.commands.map(({ command: id }) => {
      const name = id.slice('hashlens.'.length);
      return register(services, id, COMMANDS[name] ?? onSelection(name));
    }),
    vscode.commands.registerCommand(PLUGIN_COMMANDS.copy, copy),
  );
  await server.start(pluginHandlers(services));
  context.subscriptions.push(registerDecryptedEditor(services), followSecrets(services));
  void warnOfLostKeys(services);
}

export const deactivate = (): Promise<void> | undefined => server?.stop();
