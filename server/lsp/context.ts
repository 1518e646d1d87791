// The state of one connection, and the Session made of it.
import { ErrorCodes, ResponseError } from 'vscode-jsonrpc/node';
import type { ClientCapabilities, InitializeParams } from 'vscode-languageserver-protocol';
import { bugReport } from '../../shared/base/bug-report.ts';
import type { Session } from '../session/session.ts';
import { type ClientTraits, traitsOf } from './client-traits.ts';
import type { Connection } from './connection.ts';
import { Documents } from './documents.ts';
import { Edits } from './edits.ts';
import { Messages } from './messages.ts';
import { Tasks } from './progress.ts';
import { Workspace } from './workspace.ts';

/** Says that what is shown on a document is out of date although its text is the same. With no URI, on all of them. */
class Changes {
  private readonly listeners: ((uri: string | undefined) => void)[] = [];

  on(listener: (uri: string | undefined) => void): void {
    this.listeners.push(listener);
  }

  announce(uri?: string): void {
    for (const listener of this.listeners) listener(uri);
  }
}

/** What the handlers of one connection share. */
export interface Context {
  readonly connection: Connection;
  readonly capabilities: ClientCapabilities;
  readonly traits: ClientTraits;
  readonly documents: Documents;
  readonly edits: Edits;
  readonly workspace: Workspace;
  readonly messages: Messages;
  readonly tasks: Tasks;
  readonly changes: Changes;
  /** Its work shows no progress. A command's session replaces `run`. */
  readonly session: Session;
}

export function createContext(connection: Connection, params: InitializeParams): Context {
  const { capabilities } = params;
  const traits = traitsOf(params);
  const documents = new Documents(connection, traits);
  const edits = new Edits(connection, documents, traits);
  const messages = new Messages(connection, traits);
  const workspace = new Workspace(connection, params, (message) => messages.say('warning', message));
  const changes = new Changes();
  // An editor restarts its extensions to take trust away.
  let isTrusted = false;
  const session: Session = {
    plugin: messages.plugin,
    pluginCommands: traits.pluginCommands,
    run: async (work, input, options) =>
      (await import('../workers/pool.ts')).runInWorker(work, input, options),
    folders: () => workspace.folders,
    isTrusted: async () =>
      (isTrusted ||= (await messages.plugin?.('hashlens/keyStore', {}))?.trusted !== false),
    settingsFor: (uri) => workspace.settingsFor(uri),
    excludedIn: (folder) => workspace.excludedIn(folder),
    async encodingOf(uri) {
      const told = traits.tellsEncoding
        ? await messages.plugin?.('hashlens/documentEncoding', { uri })
        : undefined;
      const name = told ?? (await workspace.defaultEncodingFor(uri));
      return name === undefined ? undefined : { name, isDefault: !told };
    },
    refresh: (uri) => changes.announce(uri),
    documentAt: (uri) => documents.snapshot(uri),
    placeOf: (args) => documents.placeOf(args),
    edit: (document, label, replacements) => edits.apply(document, label, replacements),
    reveal: (title, text, place) => messages.reveal(title, text, place),
    confirm: (question, action) => messages.confirm(question, action),
  };
  const tasks = new Tasks(connection, capabilities.window?.workDoneProgress === true);
  return { connection, capabilities, traits, documents, edits, workspace, messages, tasks, changes, session };
}

/** A bug or a malformed request costs that one request, and its error repeats none of the user's text. */
export const guarded =
  <Args extends unknown[], Answer>(handler: (...args: Args) => Answer | Promise<Answer>) =>
  async (...args: Args): Promise<Answer | ResponseError<never>> => {
    try {
      return await handler(...args);
    } catch (error) {
      return new ResponseError<never>(ErrorCodes.InternalError, bugReport(error).error.message);
    }
  };
