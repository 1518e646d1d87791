import * as vscode from 'vscode';
import {
  CancellationToken,
  type WorkspaceMiddleware,
  type ClientCapabilities,
  LanguageClient,
  MessageType,
  ShowMessageNotification,
  type StaticFeature,
  TransportKind,
} from 'vscode-languageclient/node';
import {
  type CommandArguments,
  PLUGIN_COMMANDS,
  type PluginRequests,
  type Report,
  type Result,
  serverCommandId,
  type ServerRequests,
} from '../../shared/contract.ts';
import { showError, showInformation, showWarning } from './messages.ts';
import { progressInNotifications } from './progress.ts';
import { RESULTS_SCHEME } from './results.ts';
import { onlyTrustedSettings } from './trust.ts';

/** Not `*`: that takes in output channels, and tracing a change to one would change it again. */
const SCHEMES = [
  'file',
  'untitled',
  'vscode-notebook-cell',
  'git',
  'vscode-vfs',
  'vscode-userdata',
  'vscode-local-history',
  RESULTS_SCHEME,
];

export type PluginHandlers = {
  readonly [Method in keyof PluginRequests]: (
    params: PluginRequests[Method]['params'],
  ) => Thenable<PluginRequests[Method]['answer']>;
};

const declaresPlugin: StaticFeature = {
  fillClientCapabilities(capabilities: ClientCapabilities) {
    capabilities.experimental = {
      ...(capabilities.experimental as object | undefined),
      hashlens: { documentEncoding: true, commands: Object.values(PLUGIN_COMMANDS) },
    };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

/** A trace would print every message's content, keys and documents included. This one prints only their names. */
function withoutPayloads(client: LanguageClient): void {
  const channel = (): vscode.LogOutputChannel => client.traceOutputChannel;
  Object.assign(client, {
    trace: (message: string) => channel().trace(message.replace(/ Request failed:.*/s, ' Request failed.')),
    traceObject: ({ type, message }: { type?: string; message?: { method?: string } }) =>
      channel().trace(`${type ?? ''} ${message?.method ?? ''}`),
  });
}

/** VS Code would change a read-only document on screen, with no way to save or undo that. */
const unlessReadOnly: NonNullable<WorkspaceMiddleware['handleApplyEdit']> = (params, next) => {
  const isReadOnly = params.edit.documentChanges?.some((change) => {
    const { scheme } = vscode.Uri.parse('textDocument' in change ? change.textDocument.uri : '');
    return scheme === RESULTS_SCHEME || vscode.workspace.fs.isWritableFileSystem(scheme) === false;
  });
  return isReadOnly ? { applied: false } : next(params, CancellationToken.None);
};

/** The language server. The library restarts it if it dies. */
export class Server {
  private readonly client: LanguageClient;
  private readonly schemes: readonly string[];

  constructor(context: vscode.ExtensionContext) {
    const folderSchemes = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.scheme) ?? [];
    this.schemes = [...new Set([...SCHEMES, ...folderSchemes])];
    const outputChannel = vscode.window.createOutputChannel('Hashlens', { log: true });
    context.subscriptions.push(outputChannel);
    this.client = new LanguageClient(
      'hashlens',
      'Hashlens',
      { module: context.asAbsolutePath('dist/cli.js'), args: ['lsp'], transport: TransportKind.ipc },
      {
        documentSelector: this.schemes.map((scheme) => ({ scheme })),
        markdown: {
          isTrusted: {
            enabledCommands: [
              PLUGIN_COMMANDS.copy,
              PLUGIN_COMMANDS.verifyPassword,
              PLUGIN_COMMANDS.verifyJwt,
            ],
          },
        },
        outputChannel,
        middleware: {
          handleWorkDoneProgress: progressInNotifications(() => this.client),
          workspace: { handleApplyEdit: unlessReadOnly, configuration: onlyTrustedSettings(context) },
        },
      },
    );
    this.client.registerFeature(declaresPlugin);
    withoutPayloads(this.client);
    context.subscriptions.push(
      // VS Code announces only the settings that it had held back itself.
      vscode.workspace.onDidGrantWorkspaceTrust(() =>
        this.client.sendNotification('workspace/didChangeConfiguration', { settings: null }),
      ),
    );
  }

  async start(handlers: PluginHandlers): Promise<void> {
    for (const [method, handler] of Object.entries(handlers))
      this.client.onRequest<unknown, unknown>(method, (params: unknown) => handler(params as never));
    this.client.onNotification(ShowMessageNotification.type, ({ type, message }) =>
      (type === MessageType.Error ? showError : type === MessageType.Warning ? showWarning : showInformation)(
        message,
      ),
    );
    await this.client.start();
  }

  stop(): Promise<void> {
    return this.client.dispose();
  }

  shares({ uri }: vscode.TextDocument): boolean {
    return this.schemes.includes(uri.scheme);
  }

  /** The server tells the user how it went. */
  run(command: string, args: CommandArguments): Promise<Result<Report>> {
    return this.client.sendRequest('workspace/executeCommand', {
      command: serverCommandId(command),
      arguments: [args],
    });
  }

  request<Method extends keyof ServerRequests>(
    method: Method,
    params: ServerRequests[Method]['params'],
  ): Promise<Result<Answer<Method>>> {
    return this.client.sendRequest(method, params);
  }

  /** `undefined`, after a message to the user, if the answer is a failure. */
  async ask<Method extends keyof ServerRequests>(
    method: Method,
    params: ServerRequests[Method]['params'],
  ): Promise<Answer<Method> | undefined> {
    const answer = await this.request(method, params);
    if (answer.ok) return answer.value;
    if (answer.error.code !== 'cancelled') showError(answer.error.message);
    return undefined;
  }
}

type Answer<Method extends keyof ServerRequests> = Extract<
  ServerRequests[Method]['answer'],
  { ok: true }
>['value'];
