// What a value is for, where its name says so.
import { nameOf, wordsOf } from './names.ts';
import type { TokenContext } from './reading.ts';

export interface Role {
  /** Public, in `hashlens inspect --json`. */
  readonly role: string;
  /** "API key". */
  readonly title: string;
  readonly name: string;
}

/** The last word of a name, and what it makes the value. */
const ROLES = new Map(
  Object.entries({
    key: 'key keys apikey appkey pubkey privkey privatekey publickey secretkey accesskey presharedkey psk pepper',
    secret: 'secret secrets credential credentials clientsecret appsecret',
    token: 'token tokens authtoken apitoken accesstoken bearer authorization cookie csrf xsrf',
    password: 'password passwd passphrase pass pwd pw',
    salt: 'salt salts',
    nonce: 'nonce',
    IV: 'iv',
    seed: 'seed',
    signature: 'signature sig',
    id: 'id ids identifier uid sid appid clientid traceid spanid sessionid jsessionid phpsessid jti kid',
    digest: 'hash hashes digest digests checksum checksums',
  }).flatMap(([role, words]) => words.split(' ').map((word) => [word, role] as const)),
);

/** These say how a value is written or where it is used, and not what it is. */
const SUFFIX =
  /^(?:\d+|b|base|hex|bytes|str|string|value|data|raw|encoded|dev|test|prod|production|staging|old|new|v|plain)$/;
const QUALIFIER =
  /^(?:api|access|secret|private|public|client|session|encryption|signing|refresh|trace|span|request|container|image|license|cache|key)$/;

export function roleOf(around: TokenContext): Role | undefined {
  const name = nameOf(around);
  const words = wordsOf(name ?? '');
  const last = words.findLastIndex((word) => !SUFFIX.test(word));
  const role = ROLES.get(words[last] ?? '');
  if (name === undefined || role === undefined) return undefined;
  const before = words.slice(0, last);
  const qualifiers = before.slice(before.findLastIndex((word) => !QUALIFIER.test(word)) + 1);
  const title = [...qualifiers, role].join(' ').replace('api', 'API');
  return { role, name, title: title.charAt(0).toUpperCase() + title.slice(1) };
}
