// The rule in a file's metadata that says which of its values are encrypted.
import { fail, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import type { Fields, Leaf } from './parts/layout.ts';

export const RULE_NAMES = [
  'unencrypted_suffix',
  'encrypted_suffix',
  'unencrypted_regex',
  'encrypted_regex',
  'unencrypted_comment_regex',
  'encrypted_comment_regex',
] as const;

export interface Rule {
  readonly name: (typeof RULE_NAMES)[number];
  readonly text: string;
}

const DEFAULT_RULE: Rule = { name: 'unencrypted_suffix', text: '_unencrypted' };

export function ruleIn(fields: Fields): Result<Rule> {
  const [rule = DEFAULT_RULE, another] = RULE_NAMES.flatMap((name) => {
    const text = fields[name];
    return typeof text === 'string' && text !== '' ? { name, text } : [];
  });
  return another
    ? fail('malformed', `sops takes only one of "${rule.name}" and "${another.name}".`)
    : ok(rule);
}

export const withRule = (fields: Fields, { name, text }: Rule): Fields => ({
  ...Object.fromEntries(
    Object.entries(fields).filter(([key]) => key === name || !RULE_NAMES.some((other) => other === key)),
  ),
  [name]: text,
});

/** In Go's dialect, and in linear time. `undefined` if it is no valid expression. */
export async function goRegex(source: string): Promise<((text: string) => boolean) | undefined> {
  const { RE2JS } = await import('re2js');
  try {
    const [pattern, known] = [RE2JS.compile(source), new Map<string, boolean>()];
    return (text) => known.get(text) ?? known.set(text, pattern.matcher(text).find()).get(text) === true;
  } catch {
    return undefined;
  }
}

export interface Selector {
  readonly isMarker: (comment: string) => boolean;
  readonly selects: (leaf: Leaf) => boolean;
}

const picksSecrets = ({ name }: Rule): boolean => name.startsWith('encrypted');

export async function selectorOf(rule: Rule): Promise<Selector> {
  const { name, text } = rule;
  const matches = name.endsWith('suffix')
    ? (key: string) => key.endsWith(text)
    : ((await goRegex(text)) ?? (() => false));
  if (!name.includes('comment'))
    return { isMarker: () => false, selects: ({ path }) => path.some(matches) === picksSecrets(rule) };
  // A marker itself always stays readable.
  return {
    isMarker: matches,
    selects: ({ isMarked, value }) =>
      picksSecrets(rule) ? isMarked : !isMarked && !(value?.type === 'comment' && matches(value.text)),
  };
}

const literally = (text: string): string => text.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&');
const anyOf = (keys: readonly string[]): string => `^(${[...new Set(keys)].map(literally).join('|')})$`;

/** A rule that names a key on the path of each of `picked`, and none on the path of any of `others`. */
function naming(name: Rule['name'], picked: readonly Leaf[], others: readonly Leaf[]): Rule {
  const taken = new Set(others.flatMap(({ path }) => path));
  const keys = picked.flatMap(({ path }) => path.find((key) => !taken.has(key)) ?? []);
  return picked.length === 0 && name === 'unencrypted_regex' ? DEFAULT_RULE : { name, text: anyOf(keys) };
}

/** The nearest rule to the present one under which exactly the wanted values are encrypted. */
export async function ruleFor(
  values: readonly Leaf[],
  isWanted: (leaf: Leaf) => boolean,
  present: Rule,
): Promise<Result<Rule>> {
  const { selects } = await selectorOf(present);
  const switched = values.filter((leaf) => selects(leaf) !== isWanted(leaf));
  const [first] = switched;
  if (!first) return ok(present);
  if (present.name.includes('comment'))
    return fail(
      'unsupported',
      `In this file a comment that matches ${quote(present.text)} decides what is encrypted. Add or remove one.`,
    );

  const [secret, clear] = [values.filter(isWanted), values.filter((leaf) => !isWanted(leaf))];
  const pattern = present.name.endsWith('suffix') ? `${literally(present.text)}$` : present.text;
  const candidates: Rule[] = [
    {
      name: picksSecrets(present) ? 'encrypted_regex' : 'unencrypted_regex',
      text: `${pattern}|${anyOf(switched.flatMap(({ path }) => path.slice(-1)))}`,
    },
    naming('unencrypted_regex', clear, secret),
    // Under this one a new key is not encrypted, so it is only for a file where that is so already.
    ...(picksSecrets(present) ? [naming('encrypted_regex', secret, clear)] : []),
  ];
  for (const rule of candidates) {
    const selector = await selectorOf(rule);
    if (values.every((leaf) => selector.selects(leaf) === isWanted(leaf))) return ok(rule);
  }
  return fail(
    'unsupported',
    `sops goes by the names of keys, and another value has the name ${quote(first.path.at(-1) ?? '')} too. Switch them all, or rename one.`,
  );
}
