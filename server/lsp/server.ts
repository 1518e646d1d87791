import {
  createConnection,
  IPCMessageReader,
  IPCMessageWriter,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { name, version } from '../../package.json';
import { bugReport } from '../../shared/base/bug-report.ts';
import { ACTION_KINDS } from '../session/action.ts';
import { handleChecksumLists, handleDefinition } from './checksums.ts';
import { handleCodeActions } from './code-actions.ts';
import { handleCodeLenses } from './code-lenses.ts';
import { COMMAND_IDS, handleCommands } from './commands.ts';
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

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  hoverProvider: true,
  inlayHintProvider: true,
  definitionProvider: true,
  codeLensProvider: {},
  documentLinkProvider: {},
  codeActionProvider: { codeActionKinds: Object.values(ACTION_KINDS) },
  executeCommandProvider: { commands: COMMAND_IDS, workDoneProgress: true },
};

export function startServer(transport: 'stdio' | 'ipc'): void {
  const lifecycle = new Lifecycle();
  const options = { messageStrategy: lifecycle };
  const connection =
    transport === 'ipc'
      ? createConnection(new IPCMessageReader(process), new IPCMessageWriter(process), options)
      : createConnection(process.stdin, process.stdout, options);
  lifecycle.listen(connection);
  process.on('unhandledRejection', (error) => connection.console.error(bugReport(error).error.message));

  connection.onInitialize((params) => {
    const context = createContext(connection, params);
    for (const handle of HANDLERS) handle(context);
    connection.onInitialized(() => {
      context.tasks.listen();
      context.workspace.watch(() => context.changes.announce());
    });
    lifecycle.start();
    const diagnosticProvider = context.traits.pullsDiagnostics
      ? { interFileDependencies: false, workspaceDiagnostics: false }
      : undefined;
    return { capabilities: { ...CAPABILITIES, diagnosticProvider }, serverInfo: { name, version } };
  });
  connection.listen();
}
