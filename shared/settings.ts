import { LIMITS } from './base/limits.ts';
import { formatCount, listOf } from './base/quantities.ts';
import { fail, ok, type Result } from './base/result.ts';
import { CIPHER_FORMATS, FORMAT_IDS, VARIANTS_HELP } from './ciphers/formats.ts';
import { KEY_ENCODINGS, type KeyEncoding } from './ciphers/parts/key.ts';
import { algorithmNamed } from './digests/algorithms.ts';
import { ENCODINGS } from './digests/encodings.ts';
import { isRecord } from './text/json-object.ts';

interface Setting<T> {
  readonly fallback: T;
  readonly expected: string;
  accepts(value: unknown): boolean;
}

const flag = (fallback: boolean): Setting<boolean> => ({
  fallback,
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
});

const text = (fallback: string, expected: string, accepts: (value: string) => boolean): Setting<string> => ({
  fallback,
  expected,
  accepts: (value) => typeof value === 'string' && accepts(value),
});

const amount = (fallback: number): Setting<number> => ({
  fallback,
  expected: 'a number, 0 or more',
  accepts: (value) => typeof value === 'number' && value >= 0,
});

const FORMAT_CHOICES = ['auto', ...FORMAT_IDS];

/** Entries are checked one by one when a key is needed, so that a bad first one never makes the second the default. */
const keyList: Setting<readonly unknown[]> = { fallback: [], expected: 'a list', accepts: Array.isArray };

/** The `hashlens` section. A test keeps package.json and docs/settings.md in step with it. */
export const SETTINGS = {
  keys: keyList,
  'hash.algorithm': text('sha256', 'the name of an algorithm', (name) => algorithmNamed(name) !== undefined),
  'hash.encoding': text(
    'hex',
    'an encoding or a template',
    (value) => value.includes('{') || ENCODINGS.some(({ id }) => id === value.toLowerCase()),
  ),
  'encrypt.format': text('auto', listOf(FORMAT_CHOICES, 'or'), (id) => FORMAT_CHOICES.includes(id)),
  'hover.showPlaintext': flag(false),
  'hover.git': flag(true),
  'inlayHints.enabled': flag(true),
  'inlayHints.times': flag(false),
  'diagnostics.digestLength': flag(true),
  'diagnostics.publicationCrc': flag(true),
  'diagnostics.deprecatedImprint': flag(true),
  'diagnostics.certificateExpiry': flag(false),
  'diagnostics.integrity': flag(true),
  'checksums.enabled': flag(true),
  'checksums.automaticLimit': amount(256),
};

export type Settings = { readonly [Name in keyof typeof SETTINGS]: (typeof SETTINGS)[Name]['fallback'] };

/** Editors nest dotted names, and people also write them flat. */
const lookUp = (section: unknown, name: string): unknown =>
  (isRecord(section) ? section[name] : undefined) ??
  name.split('.').reduce((value, part) => (isRecord(value) ? value[part] : undefined), section);

/** Each setting comes from the first section that has it. A bad value is reported and leaves the default. */
export function readSettings(...sections: unknown[]): { settings: Settings; problems: string[] } {
  const problems: string[] = [];
  const entries = Object.entries(SETTINGS).map(([name, setting]) => {
    const value =
      sections.reduce((found, section) => found ?? lookUp(section, name), undefined) ?? setting.fallback;
    if (setting.accepts(value)) return [name, value];
    problems.push(`The setting hashlens.${name} must be ${setting.expected}. Its default is used.`);
    return [name, setting.fallback];
  });
  return { settings: Object.fromEntries(entries) as Settings, problems };
}

export interface KeySetting {
  readonly env?: string | undefined;
  readonly file?: string | undefined;
  readonly encoding?: KeyEncoding | undefined;
  readonly rounds?: number | undefined;
  readonly variant?: string | undefined;
}

const isFilled = (value: unknown): value is string => typeof value === 'string' && value !== '';

export function keySettingName(entry: unknown, index: number): string {
  const names = isRecord(entry) ? [entry.name, entry.env, entry.file] : [];
  return names.find(isFilled) ?? `key ${index + 1}`;
}

export function readKeySetting(entry: unknown): Result<KeySetting> {
  const { env, file, encoding = 'utf8', rounds, variant } = isRecord(entry) ? entry : {};
  if (isFilled(env) === isFilled(file)) return fail('usage', 'It needs either "env" or "file".');
  const known = KEY_ENCODINGS.find((candidate) => candidate === encoding);
  if (!known) return fail('usage', `Its encoding must be ${listOf(KEY_ENCODINGS, 'or')}.`);
  const isCount = typeof rounds === 'number' && Number.isInteger(rounds) && rounds >= 1;
  if (rounds !== undefined && !(isCount && rounds <= LIMITS.pbkdf2Rounds)) {
    return fail('usage', `Its rounds must be a whole number from 1 to ${formatCount(LIMITS.pbkdf2Rounds)}.`);
  }
  const isVariant = isFilled(variant) && CIPHER_FORMATS.some(({ variants }) => variants?.canonical(variant));
  if (variant !== undefined && !isVariant) return fail('usage', `Its variant is unknown. ${VARIANTS_HELP}.`);
  return ok({ ...(isFilled(env) ? { env } : isFilled(file) && { file }), encoding: known, rounds, variant });
}
