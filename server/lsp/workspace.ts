import type { InitializeParams, WorkspaceFolder } from 'vscode-languageserver-protocol';
import { readSettings, type Settings } from '../../shared/settings.ts';
import { isRecord } from '../../shared/text/json-object.ts';
import { folderHolding, pathOf, uriOf } from '../session/locations.ts';
import type { Connection } from './connection.ts';

const SECTION = 'hashlens';
const CONFIGURATION_CHANGE = 'workspace/didChangeConfiguration';

const sectionOf = (settings: unknown): unknown =>
  isRecord(settings) ? (settings[SECTION] ?? settings) : undefined;

/** The folders, and the settings of each. */
export class Workspace {
  folders: string[];
  private readonly byFolder = new Map<string | undefined, Promise<Settings>>();
  private readonly reported = new Set<string>();
  private pushed: unknown;

  constructor(
    private readonly connection: Connection,
    private readonly client: InitializeParams,
    private readonly warn: (message: string) => void,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- some editors send nothing else
    const uris = client.workspaceFolders?.map(({ uri }) => uri) ?? [client.rootUri ?? undefined];
    this.folders = uris.flatMap((uri) => pathOf(uri) ?? []);
  }

  /** To be called once the client is initialized. */
  watch(onChange: () => void): void {
    const { connection } = this;
    const capabilities = this.client.capabilities.workspace;
    const changed = (): void => {
      this.byFolder.clear();
      onChange();
    };
    connection.on(CONFIGURATION_CHANGE, ({ settings }) => {
      this.pushed = sectionOf(settings) ?? this.pushed;
      changed();
    });
    if (capabilities?.didChangeConfiguration?.dynamicRegistration) {
      const registrations = [{ id: SECTION, method: CONFIGURATION_CHANGE, registerOptions: {} }];
      void connection.ask('client/registerCapability', { registrations });
    }
    if (!capabilities?.workspaceFolders) return;
    const pathsOf = (folders: WorkspaceFolder[]): string[] => folders.flatMap(({ uri }) => pathOf(uri) ?? []);
    connection.on('workspace/didChangeWorkspaceFolders', ({ event: { added, removed } }) => {
      this.folders = [
        ...this.folders.filter((folder) => !pathsOf(removed).includes(folder)),
        ...pathsOf(added),
      ];
      changed();
    });
  }

  settingsFor(uri: string | undefined): Promise<Settings> {
    const folder = folderHolding(this.folders, pathOf(uri));
    const settings = this.byFolder.get(folder) ?? this.read(folder);
    this.byFolder.set(folder, settings);
    return settings;
  }

  async excludedIn(folder: string): Promise<string[]> {
    const files = await this.section('files', folder);
    const globs = isRecord(files) && isRecord(files.exclude) ? files.exclude : {};
    return Object.keys(globs).filter((glob) => globs[glob] === true);
  }

  async defaultEncodingFor(uri: string): Promise<string | undefined> {
    const files = await this.section('files', folderHolding(this.folders, pathOf(uri)));
    return isRecord(files) && typeof files.encoding === 'string' ? files.encoding : undefined;
  }

  private async section(section: string, folder: string | undefined): Promise<unknown> {
    if (!this.client.capabilities.workspace?.configuration) return undefined;
    const item = folder === undefined ? { section } : { section, scopeUri: uriOf(folder) };
    return (await this.connection.ask('workspace/configuration', { items: [item] }))?.[0];
  }

  private async read(folder: string | undefined): Promise<Settings> {
    const pulled = await this.section(SECTION, folder);
    const { settings, problems } = readSettings(
      pulled,
      this.pushed,
      sectionOf(this.client.initializationOptions),
    );
    for (const problem of problems.filter((each) => !this.reported.has(each))) {
      this.reported.add(problem);
      this.warn(problem);
    }
    return settings;
  }
}
