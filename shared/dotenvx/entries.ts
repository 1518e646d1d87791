// A .env file as dotenvx reads it. The quotes carry meaning: only single ones keep it from expanding $NAME and running $(command).
import type { Span } from '../text/span.ts';

export const TOKEN_PREFIX = 'encrypted:';
/** A pattern for as much as even the shortest ciphertext has. */
export const TOKEN_START = String.raw`${TOKEN_PREFIX}B[\w+/]{120}`;
export const PUBLIC_KEY_NAME = 'DOTENV_PUBLIC_KEY';
export const PRIVATE_KEY_NAME = 'DOTENV_PRIVATE_KEY';
export const KEYS_FILE = '.env.keys';

/** Its span is the value's, with the quotes. */
export interface Entry extends Span {
  readonly name: string;
  readonly quote: string;
  /** Unquoted, and not expanded. */
  readonly value: string;
}

const quoted = (mark: string): string => String.raw`${mark}[^${mark}]*(?:(?<=\\)${mark}[^${mark}]*)*${mark}`;
const ASSIGNMENT = new RegExp(
  String.raw`^[ \t\ufeff]*(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:(?=[ \t]))[ \t]*((?:${["'", '"', '`'].map(quoted).join('|')})(?=[ \t]*(?:#|$))|[^#\r\n]*)`,
  'gm',
);
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function unquote(source: string): { quote: string; value: string } {
  const quote = /^['"`]/.exec(source)?.[0] ?? '';
  const body = source.replace(/\r\n?/g, '\n').replace(/^(['"`])([^]*)\1$/gm, '$2');
  if (quote === "'") return { quote, value: body.replaceAll("\\'", "'") };
  return {
    quote,
    value: quote === '"' ? body.replace(/\\([nrt])/g, (_, letter: string) => ESCAPES[letter] ?? '') : body,
  };
}

export const entriesIn = (text: string): Entry[] =>
  Array.from(text.matchAll(ASSIGNMENT), ({ index, 0: line, 1: name = '', 2: source = '' }) => {
    const start = index + line.length - source.length;
    return { name, start, end: start + source.trimEnd().length, ...unquote(source.trimEnd()) };
  });

export const isToken = ({ value }: Entry): boolean => value.startsWith(TOKEN_PREFIX);

const LONG_ENOUGH = new RegExp(`^${TOKEN_START}`);

/** Too short to be one, so it is text that dotenvx would fail on until it is encrypted. */
export const isFalseToken = (entry: Entry): boolean => isToken(entry) && !LONG_ENOUGH.test(entry.value);

/** dotenvx leaves these names in the clear. */
export const staysClear = (name: string): boolean =>
  name.startsWith(PUBLIC_KEY_NAME) || name.endsWith('_PLAIN');

export const publicKeyIn = (entries: readonly Entry[]): string | undefined =>
  entries.find(({ name }) => name.startsWith(PUBLIC_KEY_NAME))?.value.toLowerCase();

export const mayExpand = ({ quote, value }: Pick<Entry, 'quote' | 'value'>): boolean =>
  quote !== "'" && value.includes('$');

/** In its own quotes, or in others that mean the same. `undefined` where none can hold it. */
export function spell(entry: Pick<Entry, 'quote' | 'value'>): string | undefined {
  const { value } = entry;
  const escaped = (mark: string): string =>
    mark === '"'
      ? value.replaceAll('\r', '\\r').replaceAll('\n', '\\n')
      : mark === "'"
        ? value.replaceAll("'", "\\'")
        : value;
  return [entry.quote, '"', "'", '`', '']
    .filter((quote) => mayExpand({ quote, value }) === mayExpand(entry))
    .map((quote) => quote + escaped(quote) + quote)
    .find((source) => {
      // The second line shows a quote that would reach on into the file.
      const [read, next] = entriesIn(`A=${source}\nB=${source.charAt(0)}`);
      return read?.value === value && next?.name === 'B' && mayExpand(read) === mayExpand(entry);
    });
}

/** What dotenvx adds to the names of a file's keys: `_PRODUCTION` for `.env.production`. */
export function keySuffixOf(fileName: string): string {
  const name = fileName.toLowerCase().replace(/\.txt$/, '');
  if (name === '.env') return '';
  const parts = name.split('.').slice(2, 4);
  return `_${parts.length > 0 ? parts.join('_') : name.replace('.env', 'development')}`.toUpperCase();
}
