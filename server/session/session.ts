import type { Result } from '../../shared/base/result.ts';
import type { Key } from '../../shared/ciphers/parts/key.ts';
import type { CommandArguments, PluginRequests, Report } from '../../shared/contract.ts';
import type { SourceText } from '../../shared/literals/source-text.ts';
import type { Settings } from '../../shared/settings.ts';
import type { Replacement, Span } from '../../shared/text/span.ts';
import type { Run } from '../workers/work.ts';

/** A document at one version. It never changes. */
export interface Document extends SourceText {
  readonly uri: string;
  readonly version: number;
  /** More than 0 where the text is only an excerpt, as it is for hovers, hints and code actions in a large document. */
  readonly linesBefore: number;
}

export interface Place {
  readonly document: Document;
  readonly spans: readonly Span[];
}

/** Asks for what only an editor with a Hashlens plugin can do. */
export type Plugin = <Method extends keyof PluginRequests>(
  method: Method,
  params: PluginRequests[Method]['params'],
) => Promise<PluginRequests[Method]['answer']>;

/** All that a job knows of the editor, or of the command line, and of the workspace. */
export interface Session {
  readonly plugin: Plugin | undefined;
  /** The commands that a plugin lists. One that lists none has only those of the first release. */
  readonly pluginCommands?: readonly unknown[];
  /** Runs slow work off the main thread. In a command, it shows progress and can be cancelled. */
  readonly run: Run;
  /** The keys that a command line names. With `areAll`, no other is looked for. */
  readonly givenKeys?: { readonly keys: readonly Key[]; readonly areAll: boolean };
  /** The paths of the workspace's folders. */
  folders(): string[];
  /** False only where the editor says that the user does not trust the workspace. */
  isTrusted(): Promise<boolean>;
  settingsFor(uri: string | undefined): Promise<Settings>;
  /** The globs of `files.exclude`. */
  excludedIn(folder: string): Promise<string[]>;
  /** The encoding that the editor will save a document in, as VS Code names it, and whether that is only its default. */
  encodingOf(uri: string): Promise<{ readonly name: string; readonly isDefault: boolean } | undefined>;
  /** Has the editor ask again for all that it shows on a document. */
  refresh(uri: string): void;
  documentAt(uri: string): Document | undefined;

  /** The document and selections that a command's arguments name. */
  placeOf(args: CommandArguments): Result<Place>;
  /** All or nothing, as one undo step, and only if the document is still at that version. It succeeds once the document shows it. */
  edit(document: Document, label: string, replacements: readonly Replacement[]): Promise<Result<void>>;
  /** Shows a plaintext, as privately as the editor can. */
  reveal(title: string, text: string, place: CommandArguments): Promise<void>;
  /** `undefined` if the editor gave no answer. */
  confirm(question: string, action: string): Promise<boolean | undefined>;
}

export type Command = (session: Session, args: CommandArguments) => Promise<Result<Report>>;
