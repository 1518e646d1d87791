import {
  IPCMessageReader,
  IPCMessageWriter,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node';
import type { ServerCapabilities } from 'vscode-languageserver-protocol';
import { name, version } from '../../package.json';
import { bugReport } from '../../shared/base/bug-report.ts';
import { ACTION_KINDS } from '../session/action.ts';
import { handleChecksumLists, handleDefinition } from './checksums.ts';
import { handleCodeActions } from './code-actions.ts';
import { handleCodeLenses } from './code-lenses.ts';
import { COMMAND_IDS, handleCommands } from './commands.ts';
import { Connection } from './connection.ts';
import { createContext } from './context.ts';
import { handleHover, handleInlayHints } from './decoding.ts';
import { handleDiagnostics } from './diagnostics.ts';
import { Lifecycle } from './lifecycle.ts';

const HANDLERS = [
  handleHover,
  handleInlayHints,
  handleCodeActions,
  handleCodeLenses,
  handleCommands,
  handleDiagnostics,
  handleChecksumLists,
  handleDefinition,
];

const INCREMENTAL = 2;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: INCREMENTAL, save: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  hoverProvider: true,
  inlayHintProvider: true,
  definitionProvider: true,
  codeLensProvider: {},
  documentLinkProvider: {},
  codeActionProvider: { codeActionKinds: Object.values(ACTION_KINDS) },
  executeCommandProvider: { commands: COMMAND_IDS, workDoneProgress: true },
};

export function startServer(transport: 'stdio' | 'ipc', clientProcessId: number | undefined): void {
  const lifecycle = new Lifecycle();
  const connection =
    transport === 'ipc'
      ? new Connection(new IPCMessageReader(process), new IPCMessageWriter(process), lifecycle)
      : new Connection(
          new StreamMessageReader(process.stdin),
          new StreamMessageWriter(process.stdout),
          lifecycle,
        );
  lifecycle.listen(connection);
  lifecycle.endWith(clientProcessId);
  process.on('unhandledRejection', (error) => connection.log('error', bugReport(error).error.message));

  connection.answer('initialize', (params) => {
    const context = createContext(connection, params);
    for (const handle of HANDLERS) handle(context);
    connection.on('initialized', () => context.workspace.watch(() => context.changes.announce()));
    if (clientProcessId === undefined) lifecycle.endWith(params.processId);
    lifecycle.start();
    const diagnosticProvider = context.traits.pullsDiagnostics
      ? { interFileDependencies: false, workspaceDiagnostics: false }
      : undefined;
    return { capabilities: { ...CAPABILITIES, diagnosticProvider }, serverInfo: { name, version } };
  });
  connection.rpc.listen();
}
