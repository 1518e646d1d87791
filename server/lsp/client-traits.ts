// What a client declared, and the habits of the known ones that no capability tells.
import type { InitializeParams } from 'vscode-languageserver-protocol';
import { isRecord } from '../../shared/text/json-object.ts';

export interface ClientTraits {
  readonly hasPlugin: boolean;
  readonly pluginCommands: readonly unknown[];
  readonly tellsEncoding: boolean;
  readonly answersQuestions: boolean;
  readonly edits: 'versioned' | 'plain' | undefined;
  /** Whether it sends changes only when it is idle, and so not before a command has answered. */
  readonly tellsChangesLate: boolean;
  /** What it makes of a lone CR among other line breaks. LSP says a break, but several editors differ. */
  readonly loneCr: 'break' | 'text' | undefined;
  /**
   * `always`: its cursor is a selection, of the character under it.
   * `short`: a selection stops within its last character, and never takes in the file's last line break.
   */
  readonly selects: 'always' | 'short' | undefined;
  readonly takesMarkdown: boolean;
  readonly takesActionLiterals: boolean;
  /** One that pulls but cannot be told to pull again would keep stale marks, so it counts as not pulling. */
  readonly pullsDiagnostics: boolean;
}

export function traitsOf({ capabilities, clientInfo }: InitializeParams): ClientTraits {
  const { workspace, textDocument, window } = capabilities;
  const experimental: unknown = capabilities.experimental;
  const plugin = isRecord(experimental) ? experimental.hashlens : undefined;
  // Progress came in LSP 3.15, long after these two. Such a client that says nothing of a feature has always had them.
  const isRecent = window?.workDoneProgress === true;
  const { hover, codeAction } = textDocument ?? {};
  // Neovim declares only the operations on files, which can be sent in no other form.
  const takesVersions =
    workspace?.workspaceEdit?.documentChanges ?? workspace?.workspaceEdit?.resourceOperations;
  return {
    hasPlugin: Boolean(plugin),
    pluginCommands: isRecord(plugin) && Array.isArray(plugin.commands) ? plugin.commands : [],
    tellsEncoding: isRecord(plugin) && plugin.documentEncoding === true,
    answersQuestions: Boolean(window?.showMessage),
    edits: workspace?.applyEdit ? (takesVersions ? 'versioned' : 'plain') : undefined,
    tellsChangesLate: clientInfo?.name === 'Eglot',
    loneCr: clientInfo?.name === 'Neovim' ? 'text' : plugin ? 'break' : undefined,
    selects: clientInfo?.name === 'helix' ? 'always' : clientInfo?.name === 'Neovim' ? 'short' : undefined,
    takesMarkdown: hover ? (hover.contentFormat?.includes('markdown') ?? false) : isRecent,
    takesActionLiterals: codeAction ? Boolean(codeAction.codeActionLiteralSupport) : isRecent,
    pullsDiagnostics: Boolean(textDocument?.diagnostic && workspace?.diagnostics?.refreshSupport),
  };
}
