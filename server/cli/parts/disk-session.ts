// The command line's Session: its documents are files on disk, and its edits stay in memory until they are saved.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { LIMITS } from '../../../shared/base/limits.ts';
import { DONE, fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { CommandArguments } from '../../../shared/contract.ts';
import { editableFile } from '../../../shared/sealed/parts/saved-file.ts';
import { readSettings } from '../../../shared/settings.ts';
import { UNKNOWN_ENCODING } from '../../../shared/text/charsets.ts';
import type { EditableText } from '../../../shared/text/saved-text.ts';
import { applyReplacements } from '../../../shared/text/span.ts';
import { isFolder, isInside, realPath } from '../../files/paths.ts';
import { readSmallFile } from '../../files/read-small.ts';
import { writeAtomically } from '../../files/write-atomically.ts';
import { fileNameOf, folderNameOf, uriOf } from '../../session/locations.ts';
import type { Document, Session } from '../../session/session.ts';
import { runShowing } from './progress.ts';

interface OpenFile extends Omit<EditableText, 'text'> {
  /** As the user wrote it. */
  readonly path: string;
  readonly original: Buffer;
  document: Document;
}

const { settings: DEFAULTS } = readSettings();

/** The current folder is the workspace. What is outside it has its own, unless Ansible would be run here. */
function foldersFor(paths: readonly string[]): string[] {
  const cwd = process.cwd();
  const outside = existsSync(join(cwd, 'ansible.cfg'))
    ? []
    : paths.filter((path) => !isInside(cwd, resolve(path)));
  return [...new Set([cwd, ...outside.map((path) => resolve(isFolder(path) ? path : dirname(path)))])];
}

export class DiskFiles {
  private readonly files = new Map<string, OpenFile>();

  /** `languageId` is for a file whose name may not tell its syntax. `bytes` stand for its content. */
  async open(
    path: string,
    {
      languageId = '',
      limit = LIMITS.ciphertext,
      streams = false,
      bytes,
    }: { languageId?: string; limit?: number; streams?: boolean; bytes?: Buffer | undefined } = {},
  ): Promise<Result<Document>> {
    const saved = bytes ? ok(bytes) : await readSmallFile(path, limit, { streams });
    if (!saved.ok) return failAt(path, saved);
    const editable = editableFile(saved.value);
    if (!editable.ok) return failAt(path, editable);
    const uri = uriOf(resolve(path));
    const { text, ...coding } = editable.value;
    const document = {
      uri,
      text,
      languageId,
      fileName: fileNameOf(uri),
      folder: folderNameOf(uri),
      version: 0,
      linesBefore: 0,
    };
    this.files.set(uri, { ...coding, path, original: saved.value, document });
    return ok(document);
  }

  close({ uri }: Document): void {
    this.files.delete(uri);
  }

  /** With its edits, in its own encoding. */
  bytesOf({ uri }: Document): Buffer | undefined {
    const file = this.files.get(uri);
    return file?.encode(file.document.text);
  }

  /** Every edited file, or none. One that was named by two paths is written once. */
  save(): Promise<Result<void>> {
    const edited = [...this.files.values()].filter(({ document }) => document.version > 0);
    const distinct = new Map(edited.map((file) => [realPath(file.path), file]));
    return writeAtomically(
      Array.from(distinct.values(), ({ path, original, encode, document }) => ({
        path,
        original,
        content: encode(document.text),
      })),
    );
  }

  session(paths: readonly string[], more: Partial<Pick<Session, 'givenKeys' | 'confirm'>> = {}): Session {
    const { files } = this;
    const folders = foldersFor(paths);
    return {
      plugin: undefined,
      run: runShowing,
      folders: () => folders,
      isTrusted: () => Promise.resolve(true),
      settingsFor: () => Promise.resolve(DEFAULTS),
      excludedIn: () => Promise.resolve([]),
      encodingOf: (uri) =>
        Promise.resolve({ name: files.get(uri)?.isLegacy ? UNKNOWN_ENCODING : 'utf8', isDefault: false }),
      refresh: () => undefined,
      documentAt: (uri) => files.get(uri)?.document,
      placeOf({ uri = '' }: CommandArguments) {
        const document = files.get(uri)?.document;
        return document ? ok({ document, spans: [] }) : fail('not-found', 'The file is not open.');
      },
      edit({ uri, text, version }, _label, replacements) {
        const file = files.get(uri);
        if (file?.document.version !== version)
          return Promise.resolve(fail('changed', 'The file was edited twice at once.'));
        file.document = {
          ...file.document,
          text: applyReplacements(text, replacements),
          version: version + 1,
        };
        return Promise.resolve(DONE);
      },
      reveal: () => Promise.reject(new Error('The command line prints a plaintext itself.')),
      confirm: () => Promise.resolve(undefined),
      ...more,
    };
  }
}
