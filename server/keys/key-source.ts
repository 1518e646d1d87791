import { LIMITS } from '../../shared/base/limits.ts';
import { fail, failAt, ok, type Result } from '../../shared/base/result.ts';
import { type Key, parseKey, parsePasswordFile } from '../../shared/ciphers/parts/key.ts';
import type { KeySetting } from '../../shared/settings.ts';
import { view } from '../../shared/text/bytes.ts';
import { quote } from '../../shared/text/display.ts';
import { resolvePath } from '../files/paths.ts';
import { readSmallFile } from '../files/read-small.ts';

/** A key that is known by name. It is read only when it is needed, and never kept. */
export interface KeySource {
  readonly name: string;
  /** Where it comes from, for a picker. */
  readonly origin: string;
  /** Its name in the editor's secret storage. */
  readonly storedAs?: string;
  /** Set where it is another tool's password, which is for that tool's format alone. */
  readonly onlyFor?: string;
  /** A guess comes after the user's own keys. A retired key is never offered, and only opens old values. */
  readonly standing?: 'guess' | 'retired';
  /** Set where loading it runs this program, which needs the user's consent. */
  readonly script?: string | undefined;
  /** Set where the user's own environment names that program, which is consent enough. */
  readonly isOwnScript?: true;
  load(): Promise<Result<Key>>;
}

export const originOf = ({ env, file = '' }: KeySetting): string =>
  env === undefined ? `the file ${quote(file, 200)}` : `the variable ${quote(env)}`;

/** A password may start with "#!" too, but not with an interpreter's path and more lines after it. */
const SCRIPT = /^#! ?\/.*[\r\n]\s*\S/;

export const IS_SOURCE_TEXT = fail(
  'unfit-key',
  `It is a script that ${
    process.platform === 'win32' ? 'cannot be run on Windows' : 'is not run'
  }, and its source text is no secret. Add the password that it prints as a key, and encrypt with that.`,
);

/** A relative path starts from `folder`. */
export async function loadKey(
  name: string,
  setting: KeySetting,
  folder: string,
  { streams = false } = {},
): Promise<Result<Key>> {
  const { env, file = '', encoding, rounds, variant } = setting;
  let key: Result<Key>;
  if (env === undefined) {
    const saved = await readSmallFile(resolvePath(file, folder), LIMITS.keyFile, { streams });
    key = saved.ok ? parsePasswordFile(name, saved.value, encoding) : fail('unreadable', saved.error.message);
  } else {
    const text = process.env[env];
    key = typeof text === 'string' ? parseKey(name, text, encoding) : fail('unreadable', 'It is not set.');
  }
  if (!key.ok) return failAt(`The key in ${originOf(setting)}`, key);
  const isScript = env === undefined && SCRIPT.test(view(key.value.password).toString());
  return ok({ ...key.value, rounds, variant, retired: isScript ? IS_SOURCE_TEXT : undefined });
}

/** For every use but Ansible's and OpenSSL's formats, where a file that is not text would be a guess. */
export const ifText = (key: Result<Key>): Result<Key> =>
  key.ok && key.value.notText ? failAt(`The key ${quote(key.value.name, 200)}`, key.value.notText) : key;
