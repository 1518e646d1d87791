import type * as vscode from 'vscode';
import type { Result, StoredKey } from '../../shared/contract.ts';

const ENTRY = 'keys';
const PREFERRED = 'defaultKey';
const KNOWN_NAMES = 'storedKeyNames';
const VERSION = 1;

const UNREADABLE: Result<never> = {
  ok: false,
  error: {
    code: 'unreadable',
    message: 'The keys in secret storage are damaged or from a newer Hashlens. They were left as they are.',
  },
};

const isStoredKey = (value: Partial<StoredKey> | null): value is StoredKey =>
  typeof value?.name === 'string' && typeof value.secret === 'string';

/** The keys in VS Code's secret storage. They are one entry, since that storage cannot list its entries. */
export class KeyStore {
  constructor(
    private readonly context: Pick<vscode.ExtensionContext, 'secrets' | 'workspaceState' | 'globalState'>,
  ) {}

  /** The name of this workspace's default key, which may also be one from the settings. */
  get preferred(): string | undefined {
    return this.context.workspaceState.get(PREFERRED);
  }

  async prefer(name: string | undefined): Promise<void> {
    await this.context.workspaceState.update(PREFERRED, name);
  }

  async read(): Promise<Result<readonly StoredKey[]>> {
    try {
      const stored = await this.context.secrets.get(ENTRY);
      if (stored === undefined) return { ok: true, value: [] };
      const { version, keys } = JSON.parse(stored) as {
        version: unknown;
        keys: (Partial<StoredKey> | null)[];
      };
      return version === VERSION && keys.every(isStoredKey) ? { ok: true, value: keys } : UNREADABLE;
    } catch {
      return UNREADABLE;
    }
  }

  /**
   * VS Code deletes an entry that it cannot decrypt, as after a change of keyring, and then reports none. So the
   * names are kept apart too, and these are the ones whose keys are gone.
   */
  async lost(): Promise<string[]> {
    const keys = await this.read();
    if (!keys.ok) return [];
    const present = keys.value.map(({ name }) => name);
    await this.noteNames([...this.knownNames, ...present]);
    return this.knownNames.filter((name) => !present.includes(name));
  }

  async add(key: StoredKey): Promise<Result<void>> {
    // Read again, since another window may have added one meanwhile.
    const keys = await this.read();
    if (!keys.ok) return keys;
    if (keys.value.every(({ name }) => name !== key.name)) return this.write([...keys.value, key]);
    return { ok: false, error: { code: 'usage', message: `There is already a key named "${key.name}".` } };
  }

  async remove(name: string): Promise<Result<void>> {
    const keys = await this.read();
    if (!keys.ok) return keys;
    const removed = await this.write(keys.value.filter((key) => key.name !== name));
    await this.noteNames(this.knownNames.filter((known) => known !== name));
    return removed;
  }

  private get knownNames(): readonly string[] {
    return this.context.globalState.get(KNOWN_NAMES) ?? [];
  }

  private async noteNames(names: readonly string[]): Promise<void> {
    const distinct = [...new Set(names)];
    if (distinct.length !== this.knownNames.length)
      await this.context.globalState.update(KNOWN_NAMES, distinct);
  }

  private async write(keys: readonly StoredKey[]): Promise<Result<void>> {
    await this.context.secrets.store(ENTRY, JSON.stringify({ version: VERSION, keys }));
    await this.noteNames([...this.knownNames, ...keys.map(({ name }) => name)]);
    return { ok: true, value: undefined };
  }
}
