// A random value that is only what its name says: a key, a token, a salt, an id.
import { plural } from '../../base/quantities.ts';
import { fromAnyBase64, fromHex } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import type { Fields, Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { oddsOfWords } from '../../text/wordiness.ts';
import { conventionsAt } from '../parts/context.ts';
import { textBefore } from '../parts/names.ts';
import type { TokenContext, TokenReader } from '../parts/reading.ts';
import { type Role, roleOf } from '../parts/roles.ts';
import { encodedDigestReader, hexDigestReader } from './bare-digest.ts';

/** Values that their place names. */
// prettier-ignore
const PLACES: readonly [before: RegExp, role: string, title: string, whole?: RegExp][] = [
  [/gist\.github(?:usercontent)?\.com\/(?:[\w-]+\/)?$/, 'id', 'Gist id', /^[0-9a-f]+(?![\w-])/],
  [/\b(?:docker|containerd|cri-o):\/\/$|\/docker\/(?:containers\/)?$/, 'id', 'Container id'],
  [/PublicKeyToken="?$/i, 'id', '.NET public key token'],
  [/:\/\/[^\s/:@]*:$/, 'password', 'Password in a URL', /^[^@\s/]+@/],
  [/https?:\/\/$/, 'key', 'Key in a URL', /^\w+@/],
  [/\b(?:gpg|pgp|recv-keys?|keyserver|signingkey)\b.*$/i, 'id', 'OpenPGP key id', /^(?:0x)?[0-9A-F]{16}\b/],
];

function roleByPlace(around: TokenContext): (Omit<Role, 'name'> & Partial<Role>) | undefined {
  const before = textBefore(around);
  const onwards = around.text.slice(around.start, around.end + 1);
  const [, role, title] =
    PLACES.find(([pattern, , , whole]) => pattern.test(before) && whole?.test(onwards) !== false) ?? [];
  return role && title ? { role, title } : undefined;
}

/** `undefined` for words and placeholders. Letters and digits alone may be base64 or not, so they are only counted. */
function sizeOf(token: string): { text: string; fields: Fields } | undefined {
  if (new Set(token).size < 6 || /^\d+$/.test(token)) return undefined;
  const hex = fromHex(token.replace(/^0x/, ''));
  const isBase64 =
    token.length % 4 === 0 &&
    /[+/=]/.test(token) &&
    /[A-Z]/.test(token) &&
    !/[_.-]/.test(token) &&
    !/^[A-Z2-7]+=+$/.test(token);
  if (!hex && !(isBase64 && token.endsWith('=')) && isWords(token)) return undefined;
  const bytes = hex ?? (isBase64 ? fromAnyBase64(token) : undefined);
  if (!bytes) return { text: plural(token.length, 'character'), fields: { length: token.length } };
  const [bits, encoding] = [8 * bytes.length, hex ? 'hex' : 'base64'];
  return { text: `${bits} bits in ${encoding}`, fields: { length: token.length, bits, encoding } };
}

/** In one case, only digits among the letters tell a random string from a name. */
const isWords = (token: string): boolean =>
  /[a-z]/.test(token) && /[A-Z]/.test(token)
    ? oddsOfWords(token) > -4 &&
      token.split(/[_.-]/).every((part) => part.length < 12 || oddsOfWords(part) > -2)
    : !/(?:\d[a-z]+){3}/i.test(token) ||
      /[a-z]{4}[/_.-][a-z]{4}.*[/_.-]|^[a-z]{3,}\.|\.[a-z]{2,4}$/i.test(token);

export const namedValueReader: TokenReader = {
  // A value with other signs in it would be miscounted.
  pattern: standingAlone('[\\w+/~.-]{15,1000}[\\w+/~-]={0,6}(?![^\\s"\'`,;&<)\\]}@\\\\/.]|\\.\\w)', '\\w+-'),
  read(token, around) {
    const found =
      roleByPlace(around) ?? (around.text.charAt(around.end) === '@' ? undefined : roleOf(around));
    const size = found && found.role !== 'digest' && sizeOf(token);
    if (!size) return [];
    const isHex = size.fields.encoding === 'hex';
    const [asDigest] = (isHex ? hexDigestReader : encodedDigestReader).read(token, around);
    // A commit's "id" and a PGP "key" are better known than their names say.
    if (
      asDigest?.fields.certainty === 'context' &&
      conventionsAt(around).some(
        ({ title, file, algorithms }) =>
          title && !file && algorithms.includes(asDigest.fields.algorithm as string),
      )
    )
      return [];
    const { role, title, name } = found;
    const hashed = role === 'password' && isHex ? asDigest?.digest?.algorithms[0]?.name : undefined;
    const lines: Line[] = [
      [{ strong: title }, ` · ${size.text}`],
      name === undefined ? ['Known by its place'] : ['Known by its name, ', { code: quote(name) }],
      ...(hashed ? [[`If it is stored hashed, its length fits ${hashed}.`]] : []),
    ];
    const fields = { role, name, ...size.fields, certainty: 'context' };
    return [
      { kind: 'named-value', fields, lines, asDigest, gitId: role === 'id' ? asDigest?.gitId : undefined },
    ];
  },
};
