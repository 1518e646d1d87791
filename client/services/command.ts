import * as vscode from 'vscode';
import type { CommandArguments, Range, Report, Result } from '../../shared/contract.ts';
import type { DuplicatesView } from './duplicates-view.ts';
import type { KeyStore } from './key-store.ts';
import { showError } from './messages.ts';
import { pickChoice } from './pick.ts';
import type { Results } from './results.ts';
import type { Server } from './server.ts';

export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly server: Server;
  readonly keys: KeyStore;
  readonly results: Results;
  readonly plaintexts: Results;
  readonly duplicates: DuplicatesView;
}

/** `args` come from a key binding or a code action, and `files` from the Explorer or a tab. */
export type Command = (
  services: Services,
  args: CommandArguments,
  files: readonly vscode.Uri[],
) => Promise<Result<Report> | undefined>;

export function register(services: Services, id: string, command: Command): vscode.Disposable {
  return vscode.commands.registerCommand(id, (first?: unknown, second?: unknown) => {
    if (!(first instanceof vscode.Uri))
      return command(services, typeof first === 'object' ? { ...first } : {}, []);
    const selected = Array.isArray(second) ? second.filter((uri) => uri instanceof vscode.Uri) : [];
    return command(services, {}, selected.length > 0 ? selected : [first]);
  });
}

/** Also a picture, or a text too large for VS Code to share with extensions. */
export function activeUri(): vscode.Uri | undefined {
  const { input } = vscode.window.tabGroups.activeTabGroup.activeTab ?? {};
  const hasFile = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  return vscode.window.activeTextEditor?.document.uri ?? (hasFile ? input.uri : undefined);
}

/** The one file that a command is about. `undefined`, after a message, if there is none. */
export function fileOf(args: CommandArguments, clicked: readonly vscode.Uri[]): vscode.Uri | undefined {
  const uri = args.uri === undefined ? (clicked[0] ?? activeUri()) : vscode.Uri.parse(args.uri);
  if (!uri) showError('Open a file first.');
  return uri;
}

export const rangeOf = ({ start, end }: vscode.Range): Range => ({
  start: { line: start.line, character: start.character },
  end: { line: end.line, character: end.character },
});

/** The arguments, with the active editor's document and selections unless they name their own. */
export function withPlace({ server }: Services, args: CommandArguments): CommandArguments | undefined {
  if (args.uri !== undefined) return args;
  const editor = vscode.window.activeTextEditor;
  if (editor && server.shares(editor.document)) {
    const { uri, version, isDirty, isUntitled } = editor.document;
    const saved = !isDirty && !isUntitled && uri.scheme === 'file';
    return { uri: uri.toString(), version, saved, ranges: editor.selections.map(rangeOf), ...args };
  }
  const uri = activeUri();
  if (uri && !editor) return { ...args, uri: uri.toString() };
  showError(
    editor
      ? `Hashlens cannot see "${editor.document.uri.scheme}:" documents. Open their folder as the workspace, or copy the text to a new file.`
      : 'Open a document first.',
  );
  return undefined;
}

/** The files that a command is about: those named, those clicked, the open one, or else those that the user picks. */
export async function chosenFiles(
  args: CommandArguments,
  clicked: readonly vscode.Uri[],
): Promise<readonly string[] | undefined> {
  if (args.uris) return args.uris;
  const active = activeUri();
  const files =
    clicked.length > 0
      ? clicked
      : active && active.scheme !== 'untitled'
        ? [active]
        : await vscode.window.showOpenDialog({ canSelectMany: true });
  return files?.map(String);
}

/** A command that only sends the selection to the server. */
export const onSelection =
  (name: string, fixed: CommandArguments = {}): Command =>
  async (services, args) => {
    const place = withPlace(services, { ...fixed, ...args });
    return place && services.server.run(name, place);
  };

/** A command that sends the selection to the server with one choice from the catalog, unless its arguments have made it. */
export const afterChoosing =
  (
    name: string,
    title: string,
    argument: 'encoding' | 'scheme',
    list: 'textEncodings' | 'passwordSchemes',
  ): Command =>
  async (services, args) => {
    const place = withPlace(services, args);
    const catalog =
      place && args[argument] === undefined ? await services.server.ask('hashlens/catalog', {}) : undefined;
    const choice = args[argument] ?? (catalog && (await pickChoice(title, catalog[list])));
    return place && choice !== undefined
      ? services.server.run(name, { ...place, [argument]: choice })
      : undefined;
  };

/** A mistyped text comes back for mending, while the server's message says what is wrong with it. */
export async function untilAccepted(
  box: vscode.InputBoxOptions,
  use: (typed: string) => Promise<Result<Report>>,
): ReturnType<Command> {
  const typed = await vscode.window.showInputBox({ ...box, ignoreFocusOut: true });
  const outcome = typed ? await use(typed) : undefined;
  const isMistyped = outcome?.ok === false && ['usage', 'malformed'].includes(outcome.error.code);
  return (isMistyped ? await untilAccepted({ ...box, value: typed }, use) : undefined) ?? outcome;
}
