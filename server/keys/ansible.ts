// The vault passwords that Ansible would find, read as Ansible reads them.
import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, parse, resolve } from 'node:path';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { decrypt } from '../../shared/ciphers/decrypt.ts';
import { ansibleVault, isVault, stripped } from '../../shared/ciphers/formats/ansible-vault.ts';
import type { Key } from '../../shared/ciphers/parts/key.ts';
import { quote } from '../../shared/text/display.ts';
import { resolvePath } from '../files/paths.ts';
import { type AnsibleConfig, defaultsIn, findConfig } from './ansible-config.ts';
import { IS_SOURCE_TEXT, type KeySource, loadKey } from './key-source.ts';
import { runScript, type Script, withoutLineEnds } from './password-script.ts';

/** A password file, with its vault id and the way to run it should it be a program. */
interface Identity extends Script {
  readonly id: string | undefined;
}

const NOT_ANSIBLES = fail(
  'unfit-key',
  "Ansible does not use this password here. Re-encrypt the value with Ansible's key.",
);
const STAYS_VAULTED = fail('unfit-key', 'It is itself a vault, which none of the passwords before it opens.');
/** Windows has no mode that marks a program. */
const PROGRAM_NAME = /\.(?:sh|bash|py|rb|pl|js|ps1|bat|cmd|exe)$/i;

const unquoted = (value: string): string => value.trim().replace(/^(["'])(.*)\1$/, '$2');

const expandVariables = (path: string): string =>
  path.replace(
    /\$(?:(\w+)|\{(\w+)\})/g,
    (whole, bare?: string, braced?: string) => process.env[bare ?? braced ?? ''] ?? whole,
  );

/**
 * In Ansible's order, with the one that it encrypts with. `asFirstReleased` is how Hashlens 0.1.0 read the same
 * settings, and so what it may have encrypted with.
 */
function identitiesIn(
  config: AnsibleConfig | undefined,
  root: string,
  asFirstReleased = false,
): { identities: Identity[]; preferred: Identity | undefined } {
  const values = defaultsIn(config?.text ?? '', { joinsLines: !asFirstReleased });
  const cwd = config?.isLocal ? config.folder : root;
  const fromEnvironment = (name: string): string | undefined =>
    process.env[`ANSIBLE_${name.toUpperCase()}`] || undefined;
  const option = (name: string): string => fromEnvironment(name) ?? unquoted(values.get(name) ?? '');
  const defaultId = option('vault_identity') || 'default';

  const identity = (setting: string, written: string, base: string, id?: string): Identity => {
    const path = resolvePath(
      expandVariables(written.replaceAll('{{CWD}}', () => cwd)),
      fromEnvironment(setting) ? root : base,
    );
    const askedId = id ?? (asFirstReleased || setting === 'vault_identity_list' ? undefined : defaultId);
    return {
      path,
      id: id ?? (defaultId === 'default' ? undefined : defaultId),
      args: askedId !== undefined && parse(path).name.endsWith('-client') ? ['--vault-id', askedId] : [],
      cwd: asFirstReleased ? dirname(path) : cwd,
    };
  };
  const listed = option('vault_identity_list')
    .split(',')
    .flatMap((entry) => {
      const [, id, path = ''] = /^(?:([^@]+)@)?(.*)/.exec(entry.trim().replace(/^["']|["']$/g, '')) ?? [];
      const base = asFirstReleased ? (config?.folder ?? root) : cwd;
      return /^(?:prompt(?:_ask_vault_pass)?)?$/.test(path)
        ? []
        : identity('vault_identity_list', path, base, id);
    });
  const file = option('vault_password_file');
  const single = file ? [identity('vault_password_file', file, config?.folder ?? root)] : [];
  const identities = [...listed, ...single];
  const wanted = option('vault_encrypt_identity');
  // Where that names a password which is typed, no other may take its place.
  return {
    identities,
    preferred: wanted ? identities.find(({ id = 'default' }) => id === wanted) : (single[0] ?? listed[0]),
  };
}

async function isExecutable(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return process.platform !== 'win32' && stats?.isFile() === true && (stats.mode & 0o111) !== 0;
}

const vaultIn = ({ savedAs }: Key): string | undefined =>
  [savedAs && stripped(savedAs).toString()].find((text) => text && isVault(text));

/** A password file may be a vault, which one of the passwords before it opens. */
async function unvaulted(key: Key, earlier: readonly KeySource[]): Promise<Key> {
  const vault = vaultIn(key);
  if (vault === undefined) return key;
  for (const source of earlier) {
    const other = await source.load();
    const opened = other.ok ? decrypt(vault, [other.value]) : other;
    if (opened.ok) return { ...key, vaultPassword: withoutLineEnds(opened.value.plaintext) };
  }
  return { ...key, retired: STAYS_VAULTED };
}

async function sourceFor(identity: Identity, earlier: readonly KeySource[]): Promise<KeySource> {
  const { id, path } = identity;
  const name = id ?? basename(path);
  const isScript = await isExecutable(path);
  const readFile = (): Promise<Result<Key>> => loadKey(name, { file: path }, '.');
  const scriptBefore = earlier.find(({ script }) => script !== undefined)?.script;
  const saved = !isScript && scriptBefore ? await readFile() : undefined;
  // Only the one script that the user is asked about may be run.
  const openers = earlier.filter(({ script }) => script === undefined || script === scriptBefore);
  const script = isScript ? path : saved?.ok && vaultIn(saved.value) ? scriptBefore : undefined;
  return {
    name,
    origin: `Ansible's password ${isScript ? 'script' : 'file'} ${quote(path, 200)}`,
    onlyFor: ansibleVault.id,
    script,
    async load() {
      const key = await (isScript ? runScript(name, identity) : readFile());
      if (!key.ok) return key;
      if (process.platform === 'win32' && PROGRAM_NAME.test(path))
        return ok({ ...key.value, retired: IS_SOURCE_TEXT });
      return ok({
        ...(await unvaulted(
          key.value,
          openers.filter((each) => each.script === undefined || script),
        )),
        id,
      });
    },
  };
}

function retire(source: KeySource): KeySource {
  const load = async (): Promise<Result<Key>> => {
    const key = await source.load();
    return key.ok ? ok({ ...key.value, retired: NOT_ANSIBLES }) : key;
  };
  return { ...source, standing: 'retired', load };
}

/** Stands first where Ansible is told to encrypt with a password that it has no file for. */
const unlisted = (): KeySource => ({
  name: 'vault_encrypt_identity',
  origin: "Ansible's configuration",
  onlyFor: ansibleVault.id,
  load: () =>
    Promise.resolve(
      fail(
        'no-key',
        "Ansible's vault_encrypt_identity names an id that has no password file. Choose a key for it.",
      ),
    ),
});

/**
 * The one to encrypt with comes first. Ansible is taken to run in the nearest folder that has its configuration:
 * one of `folders`, the last of which is the project's root, or else one `above` that.
 */
export async function ansibleKeys(
  folders: readonly string[],
  above: readonly string[] = [],
): Promise<KeySource[]> {
  const root = resolve(folders.at(-1) ?? homedir());
  const { identities, preferred } = identitiesIn(await findConfig(folders, above), root);
  const sources: KeySource[] = [];
  for (const identity of identities) sources.push(await sourceFor(identity, [...sources]));

  const retired: KeySource[] = [];
  for (const old of identitiesIn(await findConfig(folders, []), root, true).identities) {
    const isScript = await isExecutable(old.path);
    const isSame = ({ path, cwd, args }: Identity): boolean =>
      path === old.path && (!isScript || (cwd === old.cwd && args.join() === old.args.join()));
    if (!identities.some(isSame)) retired.push(retire(await sourceFor(old, [])));
  }
  const first = preferred
    ? sources.splice(identities.indexOf(preferred), 1)
    : sources.length > 0
      ? [unlisted()]
      : [];
  return [...first, ...sources, ...retired];
}
