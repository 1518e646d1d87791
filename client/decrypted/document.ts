// A file's decrypted text while it is edited. It is no text document, which VS Code would back up as it stands.
import * as vscode from 'vscode';
import type { CommandArguments, DecryptedText, Result } from '../../shared/contract.ts';
import { inert, showWarning, warn } from '../services/messages.ts';
import type { Server } from '../services/server.ts';
import type { Backups } from './backups.ts';
import type { FromPage, ToPage } from './messages.ts';

const PAUSE_MS = 200;

const NOTICES = {
  restored: 'This is unsaved work from earlier. Revert File discards it.',
  gone: 'The file was deleted or moved.',
  changed:
    'The file on disk has changed since this version. Save As keeps yours; Revert File loads the other.',
  unreadable: 'The file on disk has changed since this version, and does not open.',
};

/** VS Code shows what a custom editor throws, and keeps the editor as it is. */
function orThrow<T>(result: Result<T>): T {
  if (result.ok) return result.value;
  throw result.error.code === 'cancelled'
    ? new vscode.CancellationError()
    : new Error(inert(result.error.message));
}

/** In base64, or nothing if the file is gone. */
const bytesOf = (file: vscode.Uri): Thenable<string | undefined> =>
  vscode.workspace.fs.readFile(file).then(
    (bytes) => Buffer.from(bytes).toString('base64'),
    () => undefined,
  );

type Opened = readonly [content: DecryptedText, isDirty: boolean];

/** The unsaved work if there is any, else the file. Work that no longer opens is dropped only with consent. */
async function contentOf(file: vscode.Uri, { server, backups }: Owner): Promise<Opened> {
  const [uri, backup] = [file.toString(), await backups.read(file)];
  const restored = await server.request('hashlens/openDecrypted', { uri, ...backup });
  if (!backup || restored.ok || restored.error.code === 'cancelled') return [orThrow(restored), !!backup];
  const saved = orThrow(await server.request('hashlens/openDecrypted', { uri }));
  const question = 'The unsaved work on this file cannot be opened. Discard it?';
  if (!(await warn(question, restored.error.message, 'Discard'))) throw new vscode.CancellationError();
  await backups.remove(file);
  return [saved, false];
}

export interface Owner {
  readonly server: Server;
  readonly backups: Backups;
  onEdit(document: DecryptedDocument): void;
  onClose(document: DecryptedDocument): void;
}

export class DecryptedDocument implements vscode.CustomDocument {
  private page: vscode.Webview | undefined;
  /** Quick Open and a restored window bring the editor back for a file's name, perhaps on a shared screen. */
  private isVeiled = true;
  private isRestored: boolean;
  private notice = '';
  /** Where the unsaved work went when the file was moved. */
  private successor: vscode.Uri | undefined;
  private version = 0;
  private edits = 0;
  private savesUnderWay = 0;
  private looksAtDisk = 0;
  private marking: NodeJS.Timeout | undefined;
  private readonly watcher: vscode.Disposable;

  private constructor(
    readonly uri: vscode.Uri,
    private readonly owner: Owner,
    private content: DecryptedText,
    private isDirty: boolean,
  ) {
    this.isRestored = isDirty;
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*'),
    );
    const follow = (changed: vscode.Uri): void =>
      void (changed.toString() === uri.toString() && this.followDisk());
    this.watcher = vscode.Disposable.from(
      watcher,
      watcher.onDidChange(follow),
      watcher.onDidCreate(follow),
      watcher.onDidDelete(follow),
    );
  }

  static async open(uri: vscode.Uri, owner: Owner): Promise<DecryptedDocument> {
    return new DecryptedDocument(uri, owner, ...(await contentOf(uri, owner)));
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
    this.notify(this.notice);
    void this.mark();
  }

  private notify(text: string): void {
    this.notice = text;
    this.tell({ kind: 'notice', text });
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
    [this.isDirty, this.successor] = [true, undefined];
    this.edits++;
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
    if (!this.isDirty) return;
    // VS Code may not know of the work that was restored.
    this.owner.onEdit(this);
    void this.followDisk();
  }

  private reopen(base?: string): Promise<Result<DecryptedText>> {
    return this.owner.server.request('hashlens/openDecrypted', {
      uri: this.uri.toString(),
      ...(base !== undefined && { base }),
    });
  }

  /** The editor shows what is on disk, or says why not. */
  private async followDisk(): Promise<void> {
    const [look, { edits }] = [++this.looksAtDisk, this];
    const saved = await bytesOf(this.uri);
    const isToBeLoaded = saved !== undefined && saved !== this.content.base && !this.isDirty;
    const opened = isToBeLoaded ? await this.reopen(saved) : undefined;
    if (look !== this.looksAtDisk || this.savesUnderWay > 0) return;
    if (opened?.ok && this.edits === edits) {
      [this.content, this.notice] = [opened.value, ''];
      this.load();
    } else if (opened?.ok === false) {
      this.notify(`${NOTICES.unreadable} ${opened.error.message}`);
    } else {
      this.notify(this.noticeAbout(saved));
    }
  }

  private noticeAbout(saved: string | undefined): string {
    if (saved === undefined) return NOTICES.gone;
    if (saved !== this.content.base) return NOTICES.changed;
    return this.isRestored ? NOTICES.restored : '';
  }

  /** VS Code takes the editor for clean whatever happens here, so a file that does not open gives way to its last version. */
  async revert(): Promise<void> {
    if (this.successor) return;
    this.isDirty = this.isRestored = false;
    await this.owner.backups.remove(this.uri);
    const onDisk = await this.reopen();
    this.content = orThrow(onDisk.ok ? onDisk : await this.reopen(this.content.base));
    this.load();
    void this.followDisk();
  }

  async save(target = this.uri): Promise<void> {
    if (this.successor && target === this.uri) {
      await vscode.workspace.save(this.successor);
      return;
    }
    this.savesUnderWay++;
    try {
      await this.write(target);
    } finally {
      this.savesUnderWay--;
      void this.followDisk();
    }
  }

  private async write(target: vscode.Uri): Promise<void> {
    const { content: sent, edits } = this;
    const saved = await this.owner.server.request('hashlens/saveDecrypted', {
      ...this.draft,
      target: target.toString(),
    });
    if (!saved.ok && saved.error.code !== 'cancelled') {
      const wasOvertakenByOwnSave = saved.error.code === 'changed' && this.content.base !== sent.base;
      if (wasOvertakenByOwnSave) return this.write(target);
      this.tell({ kind: 'refusal', reason: `Not saved. ${saved.error.message}` });
    }
    const { base, warning } = orThrow(saved);
    if (warning) showWarning(warning);
    if (target.toString() === this.uri.toString()) {
      // More may have been typed meanwhile.
      [this.isDirty, this.isRestored] = [this.edits !== edits, false];
      const switched = this.content.switched === sent.switched ? {} : this.content.switched;
      this.content = { ...this.content, base, switched };
      void this.mark();
    } else {
      await this.owner.backups.remove(target);
    }
    await this.owner.backups.remove(this.uri);
    // VS Code takes the editor for saved once this returns, whatever was typed since it asked.
    if (this.edits !== edits) setTimeout(() => this.owner.onEdit(this));
  }

  async backUp(): Promise<vscode.CustomDocumentBackup> {
    const { draft, content } = this;
    const backup = orThrow(await this.owner.server.request('hashlens/backUpDecrypted', draft));
    const isStillWanted = this.isDirty && !this.successor && this.content.base === content.base;
    if (isStillWanted) await this.owner.backups.write(this.uri, { base: content.base, backup });
    // VS Code deletes each backup after the next one, which is the same file.
    return { id: this.uri.toString(), delete: () => undefined };
  }

  /** Before its backup moves. VS Code may yet ask about this editor, and neither answer must lose the work. */
  async handOver(successor: vscode.Uri): Promise<void> {
    if (!this.isDirty) return;
    await this.backUp();
    this.successor = successor;
  }

  dispose(): void {
    clearTimeout(this.marking);
    this.page = undefined;
    this.watcher.dispose();
    this.owner.onClose(this);
    this.owner.server.request('hashlens/closeDecrypted', { uri: this.uri.toString() }).catch(() => undefined);
  }
}
