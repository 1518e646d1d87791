import { listOf } from '../../../shared/base/quantities.ts';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import { VARIANTS_HELP } from '../../../shared/ciphers/formats.ts';
import type { CipherFormat } from '../../../shared/ciphers/parts/format.ts';
import { type Key, KEY_ENCODINGS, type KeyEncoding, parseKey } from '../../../shared/ciphers/parts/key.ts';
import { type KeySetting, readKeySetting } from '../../../shared/settings.ts';
import { ifText, loadKey } from '../../keys/key-source.ts';
import type { Invocation } from './command.ts';

export const KEY_OPTIONS = {
  'key-env': { value: 'VAR', help: 'Take the key from an environment variable' },
  'key-file': { value: 'PATH', help: 'Take the key from a file' },
  'key-encoding': {
    value: 'ENCODING',
    help: `${listOf(KEY_ENCODINGS, 'or')}. The default, utf8, is a passphrase or a JWK`,
  },
};

export const TUNING_OPTIONS = {
  variant: { value: 'NAME', help: VARIANTS_HELP },
  rounds: {
    value: 'N',
    help: "The derivation rounds of openssl and jasypt, where they are not the tools' defaults",
  },
};

export const YES_OPTION = {
  yes: { short: 'y', help: "Answer yes to every question, such as whether to run Ansible's password script" },
};

export const RECIPIENT_OPTION = {
  recipient: {
    short: 'r',
    value: 'PUBLIC-KEY',
    help: 'An age or SSH key to encrypt for. Give it once for each',
  },
};

export const namesKey = ({ flag }: Invocation): boolean => flag('key-env') || flag('key-file');

function settingOf(
  { text, flag }: Invocation,
  env: string | undefined,
  encoding: KeyEncoding | undefined,
): Result<KeySetting> {
  if (flag('key-env') && flag('key-file')) return fail('usage', 'Give --key-env or --key-file, not both.');
  const rounds = flag('rounds') ? Number(text('rounds')) : undefined;
  const setting = readKeySetting({
    env,
    file: text('key-file'),
    encoding: text('key-encoding') ?? encoding,
    rounds,
    variant: text('variant'),
  });
  return setting.ok ? setting : failAt('The key', setting);
}

export interface KeyNeed {
  readonly noun?: string;
  /** In place of utf8, unless an option says otherwise. */
  readonly encoding?: KeyEncoding | undefined;
  /** For a passphrase whose typo would lock data away. */
  readonly twice?: boolean;
  /** For a format whose tool takes a file of any bytes as the password. */
  readonly readsKeyFiles?: boolean | undefined;
}

async function typedKey(
  { encoding, rounds, variant }: Pick<KeySetting, 'encoding' | 'rounds' | 'variant'>,
  { noun = 'Key or passphrase', twice }: KeyNeed,
): Promise<Result<Key>> {
  const { askHidden } = await import('./prompt.ts');
  const [typed, again = typed] = (await askHidden([`${noun}: `, ...(twice ? ['Again: '] : [])])) ?? [];
  if (typed === undefined)
    return fail('no-key', `A ${noun.toLowerCase()} is needed. Name it with --key-env or --key-file.`);
  if (typed !== again) return fail('usage', 'The two entries differ.');
  const key = parseKey('typed', typed, encoding);
  return key.ok ? ok({ ...key.value, rounds, variant }) : failAt('The typed key', key);
}

export const typedPassphrase = (): Promise<Result<Key>> =>
  typedKey({ encoding: 'utf8' }, { noun: 'Passphrase of the identity' });

/** The key that the options name, or else one typed at the terminal. */
export async function requireKey(invocation: Invocation, need: KeyNeed = {}): Promise<Result<Key>> {
  const isNamed = namesKey(invocation);
  const setting = settingOf(invocation, isNamed ? invocation.text('key-env') : 'typed', need.encoding);
  if (!setting.ok) return setting;
  const { env, file } = setting.value;
  if (!isNamed) return typedKey(setting.value, need);
  const key = await loadKey(env ?? file ?? '', setting.value, '.', { streams: true });
  return need.readsKeyFiles ? key : ifText(key);
}

/** As `requireKey`, but a vault is first given the passwords that Ansible would find here. Scripts are not run. */
export async function requireKeys(
  invocation: Invocation,
  { id, readsKeyFiles }: CipherFormat,
  { toEncrypt = false } = {},
): Promise<Result<Key[]>> {
  const isForAnsible = id === 'ansible-vault' && !namesKey(invocation);
  const sources = isForAnsible
    ? await (await import('../../keys/ansible.ts')).ansibleKeys([process.cwd()])
    : [];
  // No other password may take the place of the one that Ansible encrypts with.
  const isPassedOver = toEncrypt && !invocation.flag('vault-id') && sources[0]?.script !== undefined;
  const loaded = await Promise.all(
    sources.filter(({ script }) => script === undefined && !isPassedOver).map((source) => source.load()),
  );
  const keys = loaded.flatMap((key) => (key.ok ? key.value : []));
  const [first] = loaded;
  if (first?.ok === false && (toEncrypt || keys.length === 0)) return first;
  if (keys.length > 0) return ok(keys);
  const key = await requireKey(invocation, { twice: toEncrypt, readsKeyFiles });
  if (key.ok) return ok([key.value]);
  return key.error.code === 'no-key' && sources.length > 0
    ? fail(
        'no-key',
        "Ansible's password is a script, which is not run unasked. Pass its output: --key-file <(SCRIPT).",
      )
    : key;
}
