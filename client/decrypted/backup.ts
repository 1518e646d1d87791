// Where a file's unsaved work is kept, as ciphertext. VS Code notes a backup's place only when it stores the
// window's layout, so after a crash or a quick reload it names none, or one that is gone. This place is fixed.
import { posix } from 'node:path';
import * as vscode from 'vscode';

export interface Backup {
  readonly base: string;
  readonly backup: string;
}

const { fs } = vscode.workspace;

function unlessAbsent(error: unknown): undefined {
  if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
  throw error;
}

const escaped = (character: string): string => `%${character.charCodeAt(0).toString(16)}`;

/** A file's address as a relative path, without the characters that Windows refuses in a name. */
const folderFor = ({ scheme, authority, path }: vscode.Uri): string =>
  posix
    .join(scheme, posix.resolve('/', authority), posix.resolve('/', path))
    .replace(/["%*:<>?\\|]/g, escaped);

export class BackupFile {
  readonly uri: vscode.Uri;
  private last: Promise<unknown> = Promise.resolve();

  constructor({ storageUri, globalStorageUri }: vscode.ExtensionContext, file: vscode.Uri) {
    this.uri = vscode.Uri.joinPath(storageUri ?? globalStorageUri, 'unsaved', folderFor(file), 'work.json');
  }

  /** A write that overtook a removal would bring back work that was saved or given up. */
  private inTurn(step: () => Thenable<void>): Promise<void> {
    const done = this.last.then(step);
    this.last = done.catch(() => undefined);
    return done;
  }

  async read(): Promise<Backup | undefined> {
    const bytes = await fs.readFile(this.uri).then(undefined, unlessAbsent);
    try {
      return bytes && (JSON.parse(Buffer.from(bytes).toString()) as Backup);
    } catch {
      // A power cut can leave it empty, and that must not lock the user out of the file.
      return undefined;
    }
  }

  write(backup: Backup): Promise<void> {
    const partial = this.uri.with({ path: `${this.uri.path}.partial` });
    return this.inTurn(async () => {
      await fs.writeFile(partial, Buffer.from(JSON.stringify(backup)));
      await fs.rename(partial, this.uri, { overwrite: true });
    });
  }

  moveTo(other: BackupFile): Promise<void> {
    return this.inTurn(() => fs.rename(this.uri, other.uri, { overwrite: true }));
  }

  remove(): Promise<void> {
    return this.inTurn(() => fs.delete(this.uri).then(undefined, unlessAbsent));
  }
}
