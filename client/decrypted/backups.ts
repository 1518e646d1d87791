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

const NAME = 'work.json';

/** The paths below `folder`, as they were before `folderFor`, of the files that have a backup there. */
async function pathsIn(folder: vscode.Uri): Promise<string[]> {
  const entries = await fs.readDirectory(folder);
  const below = entries.map(async ([name, type]) => {
    if (type === vscode.FileType.File) return name === NAME ? [''] : [];
    const paths = await pathsIn(vscode.Uri.joinPath(folder, name));
    return paths.map((path) => `/${decodeURIComponent(name)}${path}`);
  });
  return (await Promise.all(below)).flat();
}

/** They lie in a tree like that of their files, so that a folder's backups move as one. */
export class Backups {
  private readonly root: vscode.Uri;
  private last: Promise<unknown> = Promise.resolve();

  constructor({ storageUri, globalStorageUri }: vscode.ExtensionContext) {
    this.root = vscode.Uri.joinPath(storageUri ?? globalStorageUri, 'unsaved');
  }

  private placeOf(file: vscode.Uri, ...names: string[]): vscode.Uri {
    return vscode.Uri.joinPath(this.root, folderFor(file), ...names);
  }

  /** A write that overtook a removal would bring back work that was saved or given up. */
  private inTurn<T>(step: () => Thenable<T>): Promise<T> {
    const done = this.last.then(step);
    this.last = done.catch(() => undefined);
    return done;
  }

  async read(file: vscode.Uri): Promise<Backup | undefined> {
    const bytes = await this.inTurn(() => fs.readFile(this.placeOf(file, NAME))).catch(unlessAbsent);
    try {
      return bytes && (JSON.parse(Buffer.from(bytes).toString()) as Backup);
    } catch {
      // A power cut can leave it empty, and that must not lock the user out of the file.
      return undefined;
    }
  }

  write(file: vscode.Uri, backup: Backup): Promise<void> {
    const partial = this.placeOf(file, 'partial');
    return this.inTurn(async () => {
      await fs.writeFile(partial, Buffer.from(JSON.stringify(backup)));
      await fs.rename(partial, this.placeOf(file, NAME), { overwrite: true });
    });
  }

  /** For a file or a folder. Gives the new addresses of the files whose backups moved. */
  move(from: vscode.Uri, to: vscode.Uri): Promise<vscode.Uri[]> {
    return this.inTurn(async () => {
      const paths = (await pathsIn(this.placeOf(from)).catch(unlessAbsent)) ?? [];
      if (paths.length > 0) await fs.rename(this.placeOf(from), this.placeOf(to), { overwrite: true });
      return paths.map((path) => to.with({ path: to.path + path }));
    });
  }

  remove(file: vscode.Uri): Promise<void> {
    return this.inTurn(() => fs.delete(this.placeOf(file), { recursive: true })).catch(unlessAbsent);
  }
}
