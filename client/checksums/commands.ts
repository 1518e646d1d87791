import * as vscode from 'vscode';
import type { Report, Result } from '../../shared/contract.ts';
import { activeUri, type Command, type Services } from '../services/command.ts';
import { fileChoice, pickChoice, unkeyedChoices } from '../services/pick.ts';

/** The report's text has a line for each file that was passed over. Its message has only the first. */
async function showSkipped({ results }: Services, outcome: Result<Report>): Promise<void> {
  const text = outcome.ok ? (outcome.value.text ?? '') : '';
  if (text.trimEnd().includes('\n')) await results.show('Passed Over', text);
}

async function openOne(uris: readonly string[]): Promise<void> {
  const choices = uris.map((uri) => fileChoice(vscode.Uri.parse(uri)));
  const uri = choices.length > 0 ? await pickChoice('Files with This Content', choices) : undefined;
  if (uri) await vscode.commands.executeCommand('vscode.open', vscode.Uri.parse(uri));
}

async function runAndOpen(
  services: Services,
  ...request: Parameters<Services['server']['run']>
): ReturnType<Command> {
  const outcome = await services.server.run(...request);
  await showSkipped(services, outcome);
  if (outcome.ok) await openOne(outcome.value.uris ?? []);
  return outcome;
}

export const createChecksumFile: Command = async (services, args, clicked) => {
  const catalog =
    args.algorithm === undefined ? await services.server.ask('hashlens/catalog', {}) : undefined;
  const algorithm =
    args.algorithm ?? (catalog && (await pickChoice('Create Checksum File', unkeyedChoices(catalog))));
  return algorithm === undefined
    ? undefined
    : runAndOpen(services, 'createChecksumFile', { uris: clicked.map(String), ...args, algorithm });
};

export const findFileByDigest: Command = async (services, args) => {
  const editor = vscode.window.activeTextEditor;
  const word = editor?.selection.isEmpty
    ? editor.document.getWordRangeAtPosition(editor.selection.active, /[\w+/:-]{32,}=*/)
    : editor?.selection;
  const value = word && editor?.document.getText(word).slice(0, 300);
  const prompt = 'In hex, base64 or base32, with or without a label; or a git blob id.';
  const digest =
    args.digest ?? (await vscode.window.showInputBox({ title: 'Find File by Digest', prompt, value }));
  return digest
    ? runAndOpen(services, 'findFile', { uri: activeUri()?.toString(), ...args, digest })
    : undefined;
};

export const findDuplicateFiles: Command = async (services, args, clicked) => {
  const outcome = await services.server.run('findDuplicates', { uris: clicked.map(String), ...args });
  if (outcome.ok) await services.duplicates.show(outcome.value);
  return outcome;
};
