import * as vscode from 'vscode';
import { besideColumn } from './services/beside.ts';
import type { Command } from './services/command.ts';

const SAMPLE = `# Hover over each string.
token: FHh7hxUawctHCIYFeUYqtvQ0FK6PQ2
flavour: marmalade
cache_key: ca15ebf2ad44962132b8d244291ea4bc

# Select the greeting, and run "Hashlens: Hash Selection".
greeting: hello

# Put the cursor on the password, and choose Encrypt from the light bulb.
password: "correct horse"
`;

/** For the walkthrough: something to try Hashlens on that is nobody's file. */
export const openSample: Command = async () => {
  const document = await vscode.workspace.openTextDocument({ language: 'yaml', content: SAMPLE });
  await vscode.window.showTextDocument(document, besideColumn());
  return undefined;
};
