import { algorithmById } from '../digests/algorithms.ts';
import { fromBase64, toHex, toUtf8 } from '../text/bytes.ts';
import { argon2Cost, bcryptCost, outdatedCost, roundsCost, scryptCost, yescryptCost } from './costs.ts';
import { MD5_CRYPT_ROUNDS } from './crypt.ts';
import { CRYPT64, looseBase64, type PasswordHash, type Scheme } from './password-hash.ts';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** bcrypt's alphabet is base64's, moved along by two. */
const fromBcrypt64 = (text: string): Buffer =>
  Buffer.from(
    text.replace(/./g, (char) => `${BASE64}+/`.charAt(`./${BASE64}`.indexOf(char))),
    'base64',
  );

/** Least significant digit first. */
const cryptNumber = (digits: string): number =>
  Array.from(digits).reduceRight((sum, digit) => sum * 64 + CRYPT64.indexOf(digit), 0);

function pbkdf2(
  scheme: string,
  maker: string,
  hash: string,
  count: string,
  salt: string,
  saltBytes: Uint8Array,
  expected: Uint8Array,
): PasswordHash {
  const rounds = Number(count);
  return {
    scheme,
    name: `PBKDF2-${algorithmById(hash).name}${maker && ` (${maker})`}`,
    cost: roundsCost(rounds, hash),
    salt,
    derivation: { kind: 'pbkdf2', hash, rounds, salt: saltBytes, expected },
  };
}

function scrypt(
  scheme: string,
  name: string,
  [N = 0, r = 0, p = 0]: number[],
  salt: string,
  saltBytes: Uint8Array,
  expected: Uint8Array,
): PasswordHash {
  return {
    scheme,
    name,
    cost: scryptCost(N, r, p),
    salt,
    derivation: { kind: 'scrypt', N, r, p, salt: saltBytes, expected },
  };
}

const asWritten = (salt: string, sum: string): { salt: Buffer; expected: Buffer } => ({
  salt: toUtf8(salt),
  expected: toUtf8(sum),
});

function shaCrypt(hash: 'sha256' | 'sha512', count: string, salt: string, sum: string): PasswordHash {
  // The specification raises fewer rounds to this many.
  const rounds = Math.max(1000, Number(count || 5000));
  return {
    scheme: `${hash}-crypt`,
    name: `${algorithmById(hash).name}-crypt`,
    cost: roundsCost(rounds, hash),
    salt,
    derivation: { kind: 'sha-crypt', hash, rounds, ...asWritten(salt, sum) },
  };
}

function phpass(
  scheme: string,
  name: string,
  hash: 'md5' | 'sha512',
  cost: string,
  salt: string,
  sum: string,
): PasswordHash {
  const rounds = 2 ** cryptNumber(cost);
  return {
    scheme,
    name,
    cost: outdatedCost(rounds),
    salt,
    derivation: { kind: 'phpass', hash, rounds, ...asWritten(salt, sum) },
  };
}

/** PBKDF2 whose salt and result are packed into one base64 string. */
const packed = (
  scheme: string,
  maker: string,
  hash: string,
  rounds: number,
  bytes: Buffer,
  saltSize = 16,
): PasswordHash =>
  pbkdf2(
    scheme,
    maker,
    hash,
    String(rounds),
    toHex(bytes.subarray(0, saltSize)),
    bytes.subarray(0, saltSize),
    bytes.subarray(saltSize),
  );

/** 01, then the hash function, the rounds and the salt's size as 32-bit numbers, then the salt and the result. */
function aspNetIdentity(base64: string): PasswordHash | undefined {
  const bytes = fromBase64(base64);
  if (!bytes) return undefined;
  const [hash, rounds, saltSize] = [
    ['sha1', 'sha256', 'sha512'][bytes.readUInt32BE(1)],
    bytes.readUInt32BE(5),
    bytes.readUInt32BE(9),
  ];
  return hash && rounds > 0 && saltSize >= 16 && bytes.length >= 13 + saltSize + 16
    ? packed('aspnet-identity-v3', 'ASP.NET Identity v3', hash, rounds, bytes.subarray(13), saltSize)
    : undefined;
}

// prettier-ignore
export const SCHEMES: readonly Scheme[] = [
  {
    pattern: /(\{(?:bcrypt|BCRYPT|CRYPT)\}|bcrypt(?:_sha256)?\$|\$wp)?\$(2[abxy]?)\$(\d\d)\$([./A-Za-z0-9]{22})([./A-Za-z0-9]{31})/,
    read(wrapper, prefix, digits, salt, hash) {
      const cost = Number(digits);
      const prehash = wrapper === '$wp' ? 'wordpress' : wrapper.includes('sha256') ? 'django' : undefined;
      if (cost < 4 || cost > 31) return undefined;
      const derivation = { kind: 'bcrypt', cost, prefix, prehash, salt: fromBcrypt64(salt), expected: fromBcrypt64(hash) } as const;
      const name = prehash === 'wordpress' ? 'bcrypt (WordPress)' : `bcrypt ($${prefix}$${prehash ? ', over SHA-256' : ''})`;
      return { scheme: 'bcrypt', name, cost: bcryptCost(cost), salt, derivation };
    },
  },
  {
    pattern: /(?:\{(?:argon2|ARGON2)\}|argon2)?\$argon2(id|i|d)\$(?:v=(16|19)\$)?((?:[mtp]=\d{1,10},?){3})\$([A-Za-z0-9+/]{11,})=?=?\$([A-Za-z0-9+/]{6,})=?=?/,
    read(variant, version, parameters, salt, hash) {
      const [m = 0, t = 0, p = 0] = ['m', 't', 'p'].map((name) => Number(new RegExp(`${name}=(\\d+)`).exec(parameters)?.[1] ?? 0));
      if (t < 1 || p < 1 || m < 8 * p) return undefined;
      const type = variant === 'id' ? 'id' : variant === 'i' ? 'i' : 'd';
      const derivation = { kind: 'argon2', type, version: Number(version || 16), m, t, p, salt: looseBase64(salt), expected: looseBase64(hash) } as const;
      return { scheme: `argon2${type}`, name: `Argon2${type}`, cost: argon2Cost(m, t, p), salt, derivation };
    },
  },
  {
    pattern: /\$scrypt\$(ln|n)=(\d{1,10}),r=(\d{1,9}),p=(\d{1,9})\$([A-Za-z0-9+/.]*)=?=?\$([A-Za-z0-9+/.]{16,})=?=?/,
    read: (form, n, r, p, salt, hash) =>
      scrypt('scrypt', 'scrypt', [form === 'ln' ? 2 ** Math.min(Number(n), 64) : Number(n), Number(r), Number(p)], salt, looseBase64(salt), looseBase64(hash)),
  },
  {
    pattern: /scrypt:(\d{1,10}):(\d{1,9}):(\d{1,9})\$([A-Za-z0-9]+)\$([0-9a-f]{128})/,
    read: (N, r, p, salt, hash) => scrypt('werkzeug-scrypt', 'scrypt (Werkzeug)', [N, r, p].map(Number), salt, toUtf8(salt), Buffer.from(hash, 'hex')),
  },
  {
    pattern: /\$7\$([./A-Za-z0-9])([./A-Za-z0-9]{5})([./A-Za-z0-9]{5})([./A-Za-z0-9]{0,86})\$[./A-Za-z0-9]{43}/,
    read: (n, r, p, salt) => ({ scheme: 'scrypt', name: 'scrypt ($7$)', cost: scryptCost(2 ** cryptNumber(n), cryptNumber(r), cryptNumber(p)), salt }),
  },
  {
    pattern: /\$(g?y)\$[./A-Za-z0-9]([./A-Za-z0-9])([./A-Za-z0-9])[./A-Za-z0-9]{0,20}\$([./A-Za-z0-9]{0,86})\$[./A-Za-z0-9]{43}/,
    read(prefix, n, r, salt) {
      const name = prefix === 'y' ? 'yescrypt' : 'gost-yescrypt';
      return { scheme: name, name, cost: yescryptCost(2 ** (cryptNumber(n) + 1), cryptNumber(r) + 1), salt };
    },
  },
  {
    pattern: /\$pbkdf2(?:-(sha(?:1|224|256|384|512)))?\$(?:i=)?(\d{1,10})(?:,l=\d{1,4})?\$([A-Za-z0-9+/.]*)=?=?\$([A-Za-z0-9+/.]{16,})=?=?/,
    read: (hash, rounds, salt, sum) => pbkdf2('pbkdf2', '', hash || 'sha1', rounds, salt, looseBase64(salt), looseBase64(sum)),
  },
  {
    pattern: /pbkdf2_(sha(?:1|256|512))\$(\d{1,10})\$([\w+/.=-]+)\$([A-Za-z0-9+/]{27,})=?=?/,
    read: (hash, rounds, salt, sum) => pbkdf2('django-pbkdf2', 'Django', hash, rounds, salt, toUtf8(salt), looseBase64(sum)),
  },
  {
    pattern: /pbkdf2:(sha(?:1|224|256|384|512)):(\d{1,10})\$([A-Za-z0-9]+)\$((?:[0-9a-f]{2}){20,64})/,
    read: (hash, rounds, salt, sum) => pbkdf2('werkzeug-pbkdf2', 'Werkzeug', hash, rounds, salt, toUtf8(salt), Buffer.from(sum, 'hex')),
  },
  {
    pattern: /(?:\{CRYPT\})?\$5\$(?:rounds=(\d{1,9})\$)?([^\s$:"']{0,16})\$([./A-Za-z0-9]{43})/,
    read: (rounds, salt, sum) => shaCrypt('sha256', rounds, salt, sum),
  },
  {
    pattern: /(?:\{CRYPT\})?\$6\$(?:rounds=(\d{1,9})\$)?([^\s$:"']{0,16})\$([./A-Za-z0-9]{86})/,
    read: (rounds, salt, sum) => shaCrypt('sha512', rounds, salt, sum),
  },
  {
    pattern: /(?:\{CRYPT\})?\$(1|apr1)\$([^\s$:"']{0,8})\$([./A-Za-z0-9]{22})/,
    read: (prefix, salt, sum) => ({
      ...(prefix === '1' ? { scheme: 'md5-crypt', name: 'MD5-crypt' } : { scheme: 'apr1', name: "Apache's apr1" }),
      cost: outdatedCost(MD5_CRYPT_ROUNDS), salt, derivation: { kind: 'md5-crypt', prefix: `$${prefix}$`, ...asWritten(salt, sum) },
    }),
  },
  {
    pattern: /\$[PH]\$([5-9A-S])([./A-Za-z0-9]{8})([./A-Za-z0-9]{22})/,
    read: (cost, salt, sum) => phpass('phpass', 'phpass', 'md5', cost, salt, sum),
  },
  {
    pattern: /\$S\$([5-9A-S])([./A-Za-z0-9]{8})([./A-Za-z0-9]{43})/,
    read: (cost, salt, sum) => phpass('drupal', 'phpass with SHA-512 (Drupal)', 'sha512', cost, salt, sum),
  },
  {
    pattern: /\{PKCS5S2\}([A-Za-z0-9+/]{64})/,
    read: (base64) => packed('pkcs5s2', 'Atlassian', 'sha1', 10_000, Buffer.from(base64, 'base64')),
  },
  { pattern: /(AQAAAA[AEI][A-Za-z0-9+/]{53,400}=?=?)/, read: aspNetIdentity },
  {
    pattern: /(A[A-P][A-Za-z0-9+/]{64}==)/,
    read: (base64) => ({ ...packed('aspnet-identity-v2', 'ASP.NET Identity v2', 'sha1', 1000, Buffer.from(base64, 'base64').subarray(1)), isUnmarked: true }),
  },
  {
    pattern: /\{([Ss]?)(SHA(?:256|384|512)?|MD5|sha(?:256|384|512)?|md5)\}([A-Za-z0-9+/]{22,}=?=?)/,
    read(salted, label, base64) {
      const { id, size } = algorithmById(/^sha$/i.test(label) ? 'sha1' : label);
      const bytes = fromBase64(base64);
      if (!bytes || (salted ? bytes.length <= size : bytes.length !== size)) return undefined;
      const derivation = { kind: 'salted', hash: id, salt: bytes.subarray(size), expected: bytes.subarray(0, size) } as const;
      const tag = (salted + label).toUpperCase();
      return { scheme: `ldap-${tag.toLowerCase()}`, name: `LDAP {${tag}}`, cost: outdatedCost(1), salt: toHex(derivation.salt), derivation };
    },
  },
  {
    pattern: /(sha1|md5)\$([A-Za-z0-9]{1,32})\$(?:[0-9a-f]{40}|[0-9a-f]{32})/,
    read: (hash, salt) => ({ scheme: `django-salted-${hash}`, name: `Salted ${algorithmById(hash).name} (Django)`, cost: outdatedCost(1), salt }),
  },
  {
    pattern: /SCRAM-SHA-256\$(\d{1,10}):([A-Za-z0-9+/]+=?=?)\$[A-Za-z0-9+/]{43}=:[A-Za-z0-9+/]{43}=/,
    read: (rounds, salt) => ({ scheme: 'postgresql-scram', name: 'PostgreSQL SCRAM-SHA-256', cost: roundsCost(Number(rounds), 'sha256'), salt }),
  },
  {
    pattern: /md5[0-9a-f]{32}/,
    read: () => ({ scheme: 'postgresql-md5', name: 'PostgreSQL MD5', cost: outdatedCost(1) }),
  },
  {
    pattern: /\*[0-9A-F]{40}/,
    read: () => ({ scheme: 'mysql', name: 'MySQL native password (SHA-1 twice)', cost: outdatedCost(2) }),
  },
  {
    pattern: /\$A\$([0-9A-F]{3})\$(\S{20})[./A-Za-z0-9]{43}/,
    read: (thousands, salt) => ({ scheme: 'mysql-caching-sha2', name: 'MySQL caching_sha2_password', cost: roundsCost(1000 * parseInt(thousands, 16), 'sha256'), salt }),
  },
];

const WHOLE = SCHEMES.map((scheme) => ({ scheme, pattern: new RegExp(`^${scheme.pattern.source}$`) }));

/** Compose files double each `$`, and shells put a backslash before it. */
export const ESCAPED_DOLLAR = String.raw`(?:\$\$?|\\\$)`;

export function readPasswordHash(token: string): PasswordHash | undefined {
  for (const text of new Set([token, token.replace(new RegExp(ESCAPED_DOLLAR, 'g'), '$$')])) {
    for (const { scheme, pattern } of WHOLE) {
      const groups: (string | undefined)[] | undefined = pattern.exec(text)?.slice(1);
      if (groups) return scheme.read(...groups.map((group) => group ?? ''));
    }
  }
  return undefined;
}
