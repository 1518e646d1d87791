// Tokens whose mark says what they are, and of which little more can be told without a key.
import { bech32 } from '@scure/base';
import { plural } from '../../base/quantities.ts';
import type { Fields, Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import type { TokenReader } from '../parts/reading.ts';

interface Mark {
  readonly pattern: RegExp;
  readonly kind: string;
  /** Gets the whole token, and then the pattern's groups. */
  describe(
    ...groups: string[]
  ): { title: string; summary?: string; detail?: string; fields?: Fields } | undefined;
}

const sizeOf = (base64: string): number => Buffer.byteLength(base64, 'base64');

const sealed = (title: string, detail: string) => () => ({ title, summary: 'encrypted', detail });

function ageKey(token: string, title: string, detail: string): ReturnType<Mark['describe']> {
  const isIntact = bech32.decodeUnsafe(token, false) !== undefined;
  return {
    title,
    summary: isIntact ? '' : 'its checksum is wrong',
    detail,
    fields: { checksum: isIntact ? 'right' : 'wrong' },
  };
}

/** An ephemeral key, a nonce and a tag come before a dotenvx value. */
const DOTENVX_OVERHEAD = 65 + 16 + 16;

// prettier-ignore
const MARKS: readonly Mark[] = [
  {
    pattern: /ENC\[AES256_GCM,data:([\w+/=]*),iv:[\w+/=]+,tag:[\w+/=]+,type:(\w{1,10})\]/,
    kind: 'sops-value',
    describe: (_, data, type) => ({
      title: 'SOPS value', summary: `encrypted · ${plural(sizeOf(data), 'byte')} of type ${type}`,
      detail: 'AES-256-GCM under the data key of its file. The "sops" section lists who can open that.', fields: { type, size: sizeOf(data) },
    }),
  },
  {
    pattern: /encrypted:(B[A-P][A-Za-z0-9+/]{128}[A-Za-z0-9+/]*=?=?)/,
    kind: 'dotenvx-value',
    describe: (_, data) => ({
      title: 'dotenvx value', summary: `encrypted · ${plural(sizeOf(data) - DOTENVX_OVERHEAD, 'byte')}`,
      detail: 'DOTENV_PRIVATE_KEY, from .env.keys or the environment, opens it.', fields: { size: sizeOf(data) - DOTENVX_OVERHEAD },
    }),
  },
  {
    pattern: /age1(?:[a-z]{2,20}1)?[02-9ac-hj-np-z]{58,2000}/,
    kind: 'age-recipient',
    describe: (token) => ageKey(token, 'age recipient (public key)', 'Anyone can encrypt to it. Only its identity can decrypt.'),
  },
  {
    pattern: /AGE-SECRET-KEY-(?:PQ-)?1[02-9AC-HJ-NP-Z]{58}/,
    kind: 'age-identity',
    describe: (token) => ageKey(token, 'age identity (private key)', 'It has no passphrase, and opens all that is encrypted to its recipient.'),
  },
  { pattern: /ENC\[(?:PKCS7|GPG),[\w+/=]{40,}\]/, kind: 'foreign-ciphertext', describe: sealed('hiera-eyaml value', 'Puppet opens it with its private key.') },
  { pattern: /\{cipher\}[\w+/=]{32,}/, kind: 'foreign-ciphertext', describe: sealed('Spring Cloud Config value', 'The config server opens it.') },
  { pattern: /2\.[\w+/]{22}==\|[\w+/=]{24,}\|[\w+/]{43}=/, kind: 'foreign-ciphertext', describe: sealed('Bitwarden string', 'An IV, AES-256-CBC and an HMAC.') },
  { pattern: /(?<![+/_])[A-Za-z0-9+/]{4}[A-Za-z0-9+/]*={0,2}--[\w+/]{16}--[\w+/]{22}==/, kind: 'foreign-ciphertext', describe: sealed('Rails message or credentials', 'AES-GCM, with its IV and tag after it.') },
  { pattern: /vault:v\d{1,6}:[\w+/=]{38,}/, kind: 'foreign-ciphertext', describe: sealed('HashiCorp Vault transit ciphertext', 'Only its Vault server opens it.') },
  {
    pattern: /\$krb5(?:tgs|asrep|pa)\$\d{1,2}\$[^\s"'`]{40,}/,
    kind: 'kerberos-hash',
    describe: () => ({ title: 'Kerberos ticket data', summary: 'as password auditing tools write it' }),
  },
  {
    pattern: /00-([0-9a-f]{32})-([0-9a-f]{16})-([0-9a-f]{2})/,
    kind: 'traceparent',
    describe(_, traceId, parentId, flags) {
      const sampled = (parseInt(flags, 16) & 1) === 1;
      return { title: 'W3C traceparent', summary: sampled ? 'sampled' : 'not sampled', detail: `Trace id ${traceId} · parent span id ${parentId}`, fields: { traceId, parentId, sampled } };
    },
  },
  {
    pattern: /\/(nix|gnu)\/store\/([0-9a-df-np-sv-z]{32})-([\w+.?=-]+)/,
    kind: 'nix-store-path',
    describe: (_, store, hash, name) => ({
      title: `${store === 'nix' ? 'Nix' : 'Guix'} store path`, summary: name,
      detail: 'Its first part is a 160-bit hash of what it is built from, in Nix base32.', fields: { hash, name },
    }),
  },
];

export const markedReader: TokenReader = {
  pattern: standingAlone(MARKS.map(({ pattern }) => pattern.source).join('|')),
  read: (token) =>
    MARKS.flatMap((mark) => {
      const groups = mark.pattern.exec(token);
      const { title, summary, detail, fields } =
        (groups?.[0] === token ? mark.describe(...groups) : undefined) ?? {};
      if (title === undefined) return [];
      const lines: Line[] = [
        [{ strong: title }, summary ? ` · ${summary}` : ''],
        ...(detail ? [[detail]] : []),
      ];
      return [{ kind: mark.kind, fields: { name: title, ...fields }, lines }];
    }),
};
