import { listOf } from '../../shared/base/quantities.ts';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { type CommandArguments, OUTPUTS } from '../../shared/contract.ts';
import { isRecord } from '../../shared/text/json-object.ts';

type Check = readonly [expected: string, accepts: (value: unknown) => boolean];

const isPosition = (value: unknown): boolean =>
  isRecord(value) && Number.isInteger(value.line) && Number.isInteger(value.character);

const TEXT: Check = ['a string', (value) => typeof value === 'string'];
const FLAG: Check = ['true or false', (value) => typeof value === 'boolean'];
const INTEGER: Check = ['a whole number', Number.isSafeInteger];
const TEXTS: Check = ['a list of strings', (value) => Array.isArray(value) && value.every(TEXT[1])];

const CHECKS: Record<keyof CommandArguments, Check> = {
  uri: TEXT,
  version: INTEGER,
  ranges: [
    'a list of ranges',
    (value) =>
      Array.isArray(value) &&
      value.every((range) => isRecord(range) && isPosition(range.start) && isPosition(range.end)),
  ],
  saved: FLAG,
  uris: TEXTS,
  algorithm: TEXT,
  algorithms: TEXTS,
  encoding: TEXT,
  output: [listOf(OUTPUTS, 'or'), (value) => OUTPUTS.some((output) => output === value)],
  atCursor: FLAG,
  verbatim: FLAG,
  key: TEXT,
  format: TEXT,
  variant: TEXT,
  vaultId: TEXT,
  recipients: TEXTS,
  remove: TEXTS,
  group: INTEGER,
  base: TEXT,
  draft: TEXT,
  switched: ['a map of true or false', (value) => isRecord(value) && Object.values(value).every(FLAG[1])],
  backup: TEXT,
  target: TEXT,
  scheme: TEXT,
  time: ['a whole number or a string', (value) => TEXT[1](value) || INTEGER[1](value)],
  all: FLAG,
  digest: TEXT,
  token: TEXT,
  atVersion: INTEGER,
  canonical: FLAG,
  types: TEXT,
  type: TEXT,
};

/** Arguments come from key bindings and other extensions, so nothing about them is taken on trust. */
export function readArguments(given: unknown = {}): Result<CommandArguments> {
  if (!isRecord(given)) return fail('usage', "A command's argument must be an object.");
  const entries = Object.entries(CHECKS).filter(
    ([name]) => given[name] !== undefined && given[name] !== null,
  );
  const wrong = entries.find(([name, [, accepts]]) => !accepts(given[name]));
  if (wrong) return fail('usage', `The argument "${wrong[0]}" must be ${wrong[1][0]}.`);
  return ok(Object.fromEntries(entries.map(([name]) => [name, given[name]])));
}
