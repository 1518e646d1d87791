// A file's decrypted text while it is edited. It is no text document, which VS Code would back up as it stands.
import * as vscode from 'vscode';
import type { CommandArguments, DecryptedText, Result } from '../../shared/contract.ts';
import { inert, showWarning } from '../services/messages.ts';
import type { Server } from '../services/server.ts';
import type { FromPage, ToPage } from './messages.ts';

const PAUSE_MS = 200;

/** VS Code shows what a custom editor throws, and keeps the editor as it is. */
function orThrow<T>(result: Result<T>): T {
  if (result.ok) return result.value;
  throw result.error.code === 'cancelled'
    ? new vscode.CancellationError()
    : new Error(inert(result.error.message));
}

interface Backup {
  readonly base: string;
  readonly backup: string;
}

export class DecryptedDocument implements vscode.CustomDocument {
  private page: vscode.Webview | undefined;
  private version = 0;
  private marking: NodeJS.Timeout | undefined;
  private readonly watcher: vscode.Disposable;

  private constructor(
    readonly uri: vscode.Uri,
    private readonly server: Server,
    private readonly onEdit: (document: DecryptedDocument) => void,
    private content: DecryptedText,
    public isDirty: boolean,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*'),
    );
    const follow = (changed: vscode.Uri): void =>
      void (changed.toString() === uri.toString() && this.followDisk());
    this.watcher = vscode.Disposable.from(watcher, watcher.onDidChange(follow), watcher.onDidCreate(follow));
  }

  static async open(
    uri: vscode.Uri,
    server: Server,
    onEdit: (document: DecryptedDocument) => void,
    backupId?: string,
  ): Promise<DecryptedDocument> {
    const saved = backupId && (await vscode.workspace.fs.readFile(vscode.Uri.parse(backupId)));
    const backup = saved ? (JSON.parse(Buffer.from(saved).toString()) as Backup) : undefined;
    const content = orThrow(
      await server.request('hashlens/openDecrypted', { uri: uri.toString(), ...backup }),
    );
    return new DecryptedDocument(uri, server, onEdit, content, backup !== undefined);
  }

  private get draft(): CommandArguments {
    const { base, text, switched } = this.content;
    return { uri: this.uri.toString(), base, draft: text, switched };
  }

  private tell(message: ToPage): void {
    void this.page?.postMessage(message);
  }

  private load(): void {
    const { text, languageId, isWhole, warning } = this.content;
    this.version = 0;
    this.tell({ kind: 'load', text, languageId, isWhole, warning });
    void this.mark();
  }

  private async mark(): Promise<void> {
    const { version } = this;
    const marks = await this.server.request('hashlens/markDecrypted', this.draft);
    this.tell({
      kind: 'marks',
      version,
      ...(marks.ok ? { marks: marks.value } : { problem: marks.error.message }),
    });
  }

  private edit(change: Partial<DecryptedText>): void {
    this.content = { ...this.content, ...change };
    this.isDirty = true;
    this.onEdit(this);
    clearTimeout(this.marking);
    this.marking = setTimeout(() => void this.mark(), PAUSE_MS);
  }

  /** A switch that the file's format cannot express is not made. */
  private async switchValue(id: string, isSecret: boolean): Promise<void> {
    const switched = { ...this.content.switched, [id]: isSecret };
    const marks = await this.server.request('hashlens/markDecrypted', { ...this.draft, switched });
    if (marks.ok) this.edit({ switched });
    else this.tell({ kind: 'refusal', reason: marks.error.message });
  }

  show(page: vscode.Webview): void {
    page.onDidReceiveMessage((message: FromPage) => {
      // Nothing is sent to a page before it asks.
      this.page = page;
      if (message.kind === 'ready') this.load();
      if (message.kind === 'switch') void this.switchValue(message.id, message.isSecret);
      if (message.kind !== 'change') return;
      this.version = message.version;
      this.edit({ text: message.text });
    });
  }

  /** With no unsaved work, the editor shows what is on disk. */
  private async followDisk(): Promise<void> {
    const before = this.content;
    const saved = await vscode.workspace.fs.readFile(this.uri).then(
      (bytes) => Buffer.from(bytes).toString('base64'),
      () => before.base,
    );
    if (this.isDirty || saved === before.base) return;
    const opened = await this.server.request('hashlens/openDecrypted', {
      uri: this.uri.toString(),
      base: saved,
    });
    if (this.content !== before) return;
    if (opened.ok) {
      this.content = opened.value;
      this.load();
    } else {
      this.tell({ kind: 'refusal', reason: `The file has changed on disk. ${opened.error.message}` });
    }
  }

  async revert(): Promise<void> {
    this.content = orThrow(await this.server.request('hashlens/openDecrypted', { uri: this.uri.toString() }));
    this.isDirty = false;
    this.load();
  }

  async save(target = this.uri): Promise<void> {
    const sent = this.content;
    const saved = await this.server.request('hashlens/saveDecrypted', {
      ...this.draft,
      target: target.toString(),
    });
    if (!saved.ok && saved.error.code !== 'cancelled')
      this.tell({ kind: 'refusal', reason: `Not saved. ${saved.error.message}` });
    const { base, warning } = orThrow(saved);
    if (warning) showWarning(warning);
    if (target.toString() !== this.uri.toString()) return;
    // More may have been typed meanwhile.
    this.isDirty = this.content !== sent;
    this.content = {
      ...this.content,
      base,
      switched: this.content.switched === sent.switched ? {} : this.content.switched,
    };
    void this.mark();
  }

  async backUp(destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
    const { draft, content } = this;
    const backup: Backup = {
      base: content.base,
      backup: orThrow(await this.server.request('hashlens/backUpDecrypted', draft)),
    };
    await vscode.workspace.fs.writeFile(destination, Buffer.from(JSON.stringify(backup)));
    return {
      id: destination.toString(),
      delete: () => void vscode.workspace.fs.delete(destination).then(undefined, () => undefined),
    };
  }

  dispose(): void {
    clearTimeout(this.marking);
    this.page = undefined;
    this.watcher.dispose();
    this.server.request('hashlens/closeDecrypted', { uri: this.uri.toString() }).catch(() => undefined);
  }
}
