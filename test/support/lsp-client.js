import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const CAPABILITIES = {
  workspace: {
    applyEdit: true,
    configuration: true,
    workspaceFolders: true,
    workspaceEdit: { documentChanges: true },
  },
  window: { workDoneProgress: true },
};

const blankState = () => ({
  messages: [],
  questions: [],
  progress: [],
  published: new Map(),
  documents: new Map(),
  /** Every message from the server, as JSON. */
  traffic: [],
  /** The handler of `window/showMessageRequest`. */
  onQuestion: () => null,
});

/** A plain LSP editor around a server process. `plugin` holds handlers for the `hashlens/…` requests. */
export class LspClient {
  constructor(args, { folder, settings = {}, env, plugin }) {
    Object.assign(this, blankState(), { folder, settings, plugin });
    this.process = spawn(process.execPath, args, {
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onRequest((method, params) => this.#receive(method, params));
    this.connection.onNotification((method, params) => this.#receive(method, params));
    this.connection.onUnhandledProgress((progress) => this.progress.push(progress));
    this.connection.listen();
  }

  async initialize({ capabilities, ...params } = {}) {
    const experimental = this.plugin && {
      hashlens: this.plugin.documentEncoding ? { documentEncoding: true } : true,
    };
    const answer = await this.request('initialize', {
      processId: null,
      rootUri: this.folder ? pathToFileURL(this.folder).href : null,
      capabilities: { ...CAPABILITIES, experimental, ...capabilities },
      ...params,
    });
    await this.notify('initialized', {});
    return answer;
  }

  #receive(method, params) {
    this.traffic.push(JSON.stringify({ method, params }));
    if (method === 'workspace/configuration') return params.items.map((item) => this.#section(item));
    if (method === 'workspace/applyEdit') return this.applyEdit(params.edit);
    if (method === 'window/showMessageRequest') {
      this.questions.push(params.message);
      return this.onQuestion(params);
    }
    if (method === 'window/showMessage' || method === 'hashlens/status') this.messages.push(params.message);
    if (method === 'textDocument/publishDiagnostics') this.published.set(params.uri, params.diagnostics);
    return this.plugin?.[method.replace('hashlens/', '')]?.(params) ?? null;
  }

  #section({ section, scopeUri }) {
    if (section !== 'hashlens') return this.sections?.[section] ?? null;
    return typeof this.settings === 'function' ? this.settings(scopeUri) : this.settings;
  }

  async applyEdit({ documentChanges, changes }) {
    const [[uri, plainEdits] = []] = Object.entries(changes ?? {});
    const [{ textDocument = { uri }, edits = plainEdits } = {}] = documentChanges ?? [];
    const document = this.documents.get(textDocument.uri);
    if (document.version !== (textDocument.version ?? document.version)) return { applied: false };
    await this.change(document.uri, TextDocument.applyEdits(document, edits));
    return { applied: true };
  }

  request(method, params, ...cancellation) {
    return this.connection.sendRequest(method, params, ...cancellation);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  uriOf(name) {
    return /^\w+:/.test(name) ? name : pathToFileURL(join(this.folder ?? '/nowhere', name)).href;
  }

  async open(name, text, languageId = 'plaintext') {
    const uri = this.uriOf(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    await this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
    return uri;
  }

  change(uri, text) {
    const document = this.documents.get(uri);
    const version = document.version + 1;
    TextDocument.update(document, [{ text }], version);
    return this.notify('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
  }

  async configure(settings) {
    this.settings = settings;
    await this.notify('workspace/didChangeConfiguration', { settings: null });
  }

  /** Closes all documents, forgets what was seen, and opens another folder in place of this one. */
  async moveTo(folder, settings) {
    for (const uri of this.documents.keys())
      await this.notify('textDocument/didClose', { textDocument: { uri } });
    const [added, removed] = [folder, this.folder].map((path) => [
      { uri: pathToFileURL(path).href, name: '' },
    ]);
    await this.notify('workspace/didChangeWorkspaceFolders', { event: { added, removed } });
    await this.configure(settings);
    Object.assign(this, blankState(), { folder });
  }

  stop() {
    this.connection.dispose();
    this.process.kill();
  }
}
