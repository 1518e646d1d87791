// A file's decrypted text while it is edited. It is no text document, which VS Code would back up as it stands.
import * as vscode from 'vscode';
import type { CommandArguments, DecryptedText, Result } from '../../shared/contract.ts';
import { inert, showWarning, warn } from '../services/messages.ts';
import type { Server } from '../services/server.ts';
import type { BackupFile } from './backup.ts';
import type { FromPage, ToPage } from './messages.ts';

const PAUSE_MS = 200;

/** VS Code shows what a custom editor throws, and keeps the editor as it is. */
function orThrow<T>(result: Result<T>): T {
  if (result.ok) return result.value;
  throw result.error.code === 'cancelled'
    ? new vscode.CancellationError()
    : new Error(inert(result.error.message));
}

type Opened = readonly [content: DecryptedText, isDirty: boolean];

/** The unsaved work if there is any, else the file. Work that no longer opens is dropped only with consent. */
async function contentOf(uri: string, server: Server, backups: BackupFile): Promise<Opened> {
  const backup = await backups.read();
  const restored = await server.request('hashlens/openDecrypted', { uri, ...backup });
  if (!backup || restored.ok || restored.error.code === 'cancelled') return [orThrow(restored), !!backup];
  const saved = orThrow(await server.request('hashlens/openDecrypted', { uri }));
  const question = 'The unsaved work on this file cannot be opened. Discard it?';
  if (!(await warn(question, restored.error.message, 'Discard'))) throw new vscode.CancellationError();
  await backups.remove();
  return [saved, false];
}

export interface Owner {
  readonly server: Server;
  onEdit(document: DecryptedDocument): void;
  onClose(document: DecryptedDocument): void;
}

export class DecryptedDocument implements vscode.CustomDocument {
  private page: vscode.Webview | undefined;
  /** Quick Open and a restored window bring the editor back for a file's name, perhaps on a shared screen. */
  private isVeiled = true;
  private version = 0;
  private marking: NodeJS.Timeout | undefined;
  private readonly watcher: vscode.Disposable;

  private constructor(
    readonly uri: vscode.Uri,
    private readonly owner: Owner,
    private readonly backups: BackupFile,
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

  static async open(uri: vscode.Uri, owner: Owner, backups: BackupFile): Promise<DecryptedDocument> {
    const opened = await contentOf(uri.toString(), owner.server, backups);
    return new DecryptedDocument(uri, owner, backups, ...opened);
  }

  private get draft(): CommandArguments {
    const { base, text, switched } = this.content;
    return { uri: this.uri.toString(), base, draft: text, switched };
  }

  private tell(message: ToPage): void {
    void this.page?.postMessage(this.isVeiled ? ({ kind: 'veil' } satisfies ToPage) : message);
  }

  unveil(): void {
    if (!this.isVeiled) return;
    this.isVeiled = false;
    this.load();
  }

  private load(): void {
    if (!this.page) return;
    const { text, languageId, isWhole, warning } = this.content;
    this.version = 0;
    this.tell({ kind: 'load', text, languageId, isWhole, warning });
    void this.mark();
  }

  private async mark(): Promise<void> {
    const { version } = this;
    const marks = await this.owner.server.request('hashlens/markDecrypted', this.draft);
    this.tell({
      kind: 'marks',
      version,
      ...(marks.ok ? { marks: marks.value } : { problem: marks.error.message }),
    });
  }

  private edit(change: Partial<DecryptedText>): void {
    this.content = { ...this.content, ...change };
    this.isDirty = true;
    this.owner.onEdit(this);
    clearTimeout(this.marking);
    this.marking = setTimeout(() => void this.mark(), PAUSE_MS);
  }

  /** A switch that the file's format cannot express is not made. */
  private async switchValue(id: string, isSecret: boolean): Promise<void> {
    const switched = { ...this.content.switched, [id]: isSecret };
    const marks = await this.owner.server.request('hashlens/markDecrypted', { ...this.draft, switched });
    if (marks.ok) this.edit({ switched });
    else this.tell({ kind: 'refusal', reason: marks.error.message });
  }

  show(page: vscode.Webview): void {
    page.onDidReceiveMessage((message: FromPage) => {
      // Nothing is sent to a page before it asks.
      this.page = page;
      if (message.kind === 'ready') this.load();
      if (message.kind === 'unveil') this.unveil();
      if (message.kind === 'switch') void this.switchValue(message.id, message.isSecret);
      if (message.kind !== 'change') return;
      this.version = message.version;
      this.edit({ text: message.text });
    });
    // VS Code may not know of the work that was restored.
    if (this.isDirty) this.owner.onEdit(this);
  }

  /** With no unsaved work, the editor shows what is on disk. */
  private async followDisk(): Promise<void> {
    const before = this.content;
    const saved = await vscode.workspace.fs.readFile(this.uri).then(
      (bytes) => Buffer.from(bytes).toString('base64'),
      () => before.base,
    );
    if (this.isDirty || saved === before.base) return;
    const opened = await this.owner.server.request('hashlens/openDecrypted', {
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
    const saved = await this.owner.server.request('hashlens/openDecrypted', { uri: this.uri.toString() });
    if (saved.ok) [this.content, this.isDirty] = [saved.value, false];
    // "Don't Save" closes the editor even if the file no longer opens.
    await this.backups.remove();
    orThrow(saved);
    this.load();
  }

  async save(target = this.uri): Promise<void> {
    const sent = this.content;
    const saved = await this.owner.server.request('hashlens/saveDecrypted', {
      ...this.draft,
      target: target.toString(),
    });
    if (!saved.ok && saved.error.code !== 'cancelled')
      this.tell({ kind: 'refusal', reason: `Not saved. ${saved.error.message}` });
    const { base, warning } = orThrow(saved);
    if (warning) showWarning(warning);
    if (target.toString() !== this.uri.toString()) return this.backups.remove();
    // More may have been typed meanwhile.
    this.isDirty = this.content !== sent;
    this.content = {
      ...this.content,
      base,
      switched: this.content.switched === sent.switched ? {} : this.content.switched,
    };
    void this.mark();
    await this.backups.remove();
    // VS Code takes the editor for saved once this returns, whatever was typed since it asked.
    if (this.isDirty) setTimeout(() => this.owner.onEdit(this));
  }

  async backUp(): Promise<vscode.CustomDocumentBackup> {
    const { draft, content } = this;
    const backup = orThrow(await this.owner.server.request('hashlens/backUpDecrypted', draft));
    const wasSavedMeanwhile = !this.isDirty || this.content.base !== content.base;
    if (!wasSavedMeanwhile) await this.backups.write({ base: content.base, backup });
    // VS Code deletes each backup after the next one, which is the same file.
    return { id: this.backups.uri.toString(), delete: () => undefined };
  }

  dispose(): void {
    clearTimeout(this.marking);
    this.page = undefined;
    this.watcher.dispose();
    this.owner.onClose(this);
    this.owner.server.request('hashlens/closeDecrypted', { uri: this.uri.toString() }).catch(() => undefined);
  }
}
