// `openssl enc -a`: base64 of "Salted__", 8 bytes of salt, and the ciphertext. Nothing records the options.
import { pbkdf2Sync, randomBytes } from 'node:crypto';
import { fail, ok, type Result } from '../../base/result.ts';
import { fromBase64, toBase64, toUtf8, view } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import { standingAlone } from '../../text/matching.ts';
import {
  AES_BLOCK,
  type BlockCipher,
  decipher,
  DES_BLOCK,
  encipher,
  isWholeBlocks,
  openCbc,
} from '../parts/block-cipher.ts';
import { bytesToKey } from '../parts/derivations.ts';
import { tryVariants } from '../parts/evidence.ts';
import type { Attempt, CipherFormat } from '../parts/format.ts';
import { distinctPasswords, type Key } from '../parts/key.ts';

const MAGIC = toUtf8('Salted__');
/** What the magic always starts with in base64. */
const MARK = 'U2FsdGVkX1';
const HEADER_SIZE = 16;
const DEFAULT_ROUNDS = 10_000;
/** What guides most often give for `-iter`. */
const COMMON_ROUNDS = [100_000, 1000];
/** Enough for any cipher here. A shorter key and IV are the start of the same bytes. */
const DERIVED_SIZE = 48;

interface Cipher {
  readonly name: string;
  readonly keySize: number;
  readonly ivSize: number;
}

interface Variant {
  readonly cipher: Cipher;
  readonly isPbkdf2: boolean;
  readonly hash: string;
}

interface Candidate extends Variant {
  readonly rounds: number;
  readonly password: Uint8Array;
}

const aes = (bits: number, mode: string): Cipher => ({
  name: `aes-${bits}-${mode}`,
  keySize: bits / 8,
  ivSize: AES_BLOCK,
});

const AES_256_CBC = aes(256, 'cbc');
const AES_256_CTR = aes(256, 'ctr');
const CIPHERS = [
  AES_256_CBC,
  AES_256_CTR,
  ...[128, 192].flatMap((bits) => [aes(bits, 'cbc'), aes(bits, 'ctr')]),
  { name: 'des-ede3-cbc', keySize: 24, ivSize: DES_BLOCK },
];
const HASHES = ['sha256', 'sha512', 'md5', 'sha1'];
const ALIASES: Record<string, string> = {
  des3: 'des-ede3-cbc',
  aes128: 'aes-128-cbc',
  aes192: 'aes-192-cbc',
  aes256: 'aes-256-cbc',
};

const DEFAULT: Variant = { cipher: AES_256_CBC, isPbkdf2: true, hash: 'sha256' };
const VARIANTS: readonly Variant[] = CIPHERS.flatMap((cipher) =>
  [true, false].flatMap((isPbkdf2) => HASHES.map((hash) => ({ cipher, isPbkdf2, hash }))),
);

/** `-pbkdf2`; the default since OpenSSL 1.1.0; the default before that, and CryptoJS's. */
const USUAL = ['pbkdf2', 'sha256', 'md5'];

/** The options of `openssl enc` that differ from AES-256-CBC and, under PBKDF2, from SHA-256. */
const nameOf = ({ cipher, isPbkdf2, hash }: Variant): string =>
  [cipher !== AES_256_CBC && cipher.name, isPbkdf2 && 'pbkdf2', !(isPbkdf2 && hash === 'sha256') && hash]
    .filter(Boolean)
    .join('+');

function variantNamed(name = ''): Variant | undefined {
  const words = new Set(
    name
      .toLowerCase()
      .split('+')
      .map((word) => ALIASES[word] ?? word),
  );
  const variant = {
    cipher: CIPHERS.find((cipher) => words.delete(cipher.name)) ?? AES_256_CBC,
    isPbkdf2: words.delete('pbkdf2'),
    hash: HASHES.find((hash) => words.delete(hash)) ?? 'sha256',
  };
  return words.size === 0 ? variant : undefined;
}

/** `-pass file:` takes the first line as a C string of at most 1,023 bytes. A CR or a BOM stays in it. */
function firstLineOf({ savedAs }: Key): Uint8Array | undefined {
  if (!savedAs) return undefined;
  const start = view(savedAs).subarray(0, 1023);
  return start.subarray(0, start.toString('latin1').search(/[\n\0]|$/));
}

/** The password that `openssl` would take, unless that is a scrap of the key and so no protection. */
function passwordToWriteWith(key: Key): Result<Uint8Array> {
  const line = firstLineOf(key);
  if (!line) return ok(key.password);
  const isScrap =
    view(line).toString().trim() === '' ||
    key.savedAs?.[line.length] === 0 ||
    (key.kind === 'random' && line.length < key.password.length);
  return isScrap
    ? fail(
        'unfit-key',
        `openssl reads a password file only up to its first line break or zero byte, which leaves too little of ${quote(key.name)}. Save the key on the first line, in UTF-8.`,
      )
    : ok(line);
}

const derive = ({ isPbkdf2, hash, rounds, password }: Candidate, salt: Uint8Array): Buffer =>
  isPbkdf2
    ? pbkdf2Sync(password, salt, rounds, DERIVED_SIZE, hash)
    : bytesToKey(hash, password, salt, DERIVED_SIZE);

const cipherFor = ({ name, keySize, ivSize }: Cipher, derived: Buffer): BlockCipher => ({
  name,
  key: derived.subarray(0, keySize),
  iv: derived.subarray(keySize, keySize + ivSize),
});

const isStream = ({ name }: Cipher): boolean => name.endsWith('ctr');

/** CTR opens under any key, so its first bytes have to look like text before the rest is worth the work. */
function openAsText(cipher: BlockCipher, body: Buffer): Attempt[] {
  const start = decipher(cipher, body.subarray(0, 256)).toString('latin1');
  // eslint-disable-next-line no-control-regex
  return /[\0-\x08\x0e-\x1f]/.test(start) ? [] : [{ plaintext: decipher(cipher, body), checkedBits: 0 }];
}

function open(salt: Buffer, body: Buffer, key: Key): Attempt[] {
  const passwords = distinctPasswords(firstLineOf(key), key.password);
  const named = variantNamed(key.variant);
  const rounds = key.rounds ?? DEFAULT_ROUNDS;
  const seen = new Set<string>();
  const candidates = (variants: readonly Variant[], counts = [rounds]): Candidate[] =>
    variants
      .filter(({ cipher }) => isStream(cipher) || isWholeBlocks(body.length, cipher.ivSize))
      .flatMap((variant) => counts.map((count) => ({ ...variant, rounds: variant.isPbkdf2 ? count : 1 })))
      .filter((each) => seen.size < seen.add(`${nameOf(each)} ${each.rounds}`).size)
      .flatMap((each) => passwords.map((password) => ({ ...each, password })));
  const tiers = [
    { variants: candidates(named ? [named] : []) },
    { variants: candidates(USUAL.flatMap((name) => variantNamed(name) ?? [])) },
    { variants: candidates([{ ...DEFAULT, cipher: AES_256_CTR }]), isLongShot: true },
    { variants: candidates(VARIANTS), isLongShot: true },
    {
      variants: candidates(
        VARIANTS.filter(({ hash }) => hash === 'sha256' || hash === 'sha512'),
        [DEFAULT_ROUNDS, ...COMMON_ROUNDS],
      ),
      isLongShot: true,
    },
  ];

  const derivations = new Map<string, Buffer>();
  return tryVariants(tiers, (candidate) => {
    const id = [
      candidate.isPbkdf2,
      candidate.hash,
      candidate.rounds,
      passwords.indexOf(candidate.password),
    ].join();
    const derived = derivations.get(id) ?? derive(candidate, salt);
    derivations.set(id, derived);
    const cipher = cipherFor(candidate.cipher, derived);
    const attempts = !isStream(candidate.cipher)
      ? openCbc(cipher, body)
      : tiers[0]?.variants.includes(candidate)
        ? [{ plaintext: decipher(cipher, body), checkedBits: 0 }]
        : openAsText(cipher, body);
    const guessed = candidate.isPbkdf2 && candidate.rounds !== rounds ? candidate.rounds : undefined;
    return attempts.map((attempt) => ({ ...attempt, variant: nameOf(candidate), rounds: guessed }));
  });
}

const DIGIT = '[A-Za-z0-9+/]';
const PADDED = `(?:${DIGIT}{4}){0,15}(?:${DIGIT}{3}=|${DIGIT}{2}==)(?![\\w=+/])`;
/** With no padding to mark it, a last line must stand alone and not look like a word. */
const UNPADDED = `(?!(?:[A-Z]?[a-z]+|[A-Z]+|\\d+)(?!${DIGIT}))(?:${DIGIT}{4}){1,16}(?=[ \\t]*(?:[\\r\\n]|$)|["'\`<\\\\])`;
/** `openssl enc -a` wraps at 64 characters. */
const WRAPPED = `(?:${DIGIT}{64}(?:\\r?\\n|\\\\n)[ \\t]*(?!${MARK}))+(?:${DIGIT}{64}|${PADDED}|${UNPADDED})`;

export const openssl: CipherFormat = {
  id: 'openssl',
  name: 'OpenSSL',
  summary: 'U2FsdGVkX1…, for openssl enc and CryptoJS',
  authenticated: false,
  readsKeyFiles: true,
  pattern: standingAlone(`(?=${MARK})(?:${WRAPPED}|${DIGIT}{23}${DIGIT}*(?:\\\\?=){0,2})`),
  variants: {
    help: 'the options of openssl enc joined by "+", such as pbkdf2, md5 or aes-128-ctr+pbkdf2+sha512',
    settings: '"variant" and "rounds" in hashlens.keys',
    canonical(name) {
      const variant = variantNamed(name);
      return variant && nameOf(variant);
    },
  },
  parse(text) {
    if (!text.startsWith(MARK)) return undefined;
    const bytes = fromBase64(text.replace(/\s|\\n|\\(?==)/g, ''));
    if (!bytes?.subarray(0, MAGIC.length).equals(MAGIC) || bytes.length <= HEADER_SIZE)
      return fail(
        'malformed',
        'The OpenSSL ciphertext is damaged: it is not a salt and some data in base64.',
      );
    return ok({
      description: 'Salted, as openssl enc and CryptoJS write it',
      derivesKey: true,
      open: (key) => ok(open(bytes.subarray(MAGIC.length, HEADER_SIZE), bytes.subarray(HEADER_SIZE), key)),
    });
  },
  seal(plaintext, key, { variant }) {
    const password = passwordToWriteWith(key);
    if (!password.ok) return password;
    const chosen = variantNamed(variant) ?? DEFAULT;
    const salt = randomBytes(HEADER_SIZE - MAGIC.length);
    const derived = derive(
      { ...chosen, rounds: key.rounds ?? DEFAULT_ROUNDS, password: password.value },
      salt,
    );
    return ok(toBase64(Buffer.concat([MAGIC, salt, encipher(cipherFor(chosen.cipher, derived), plaintext)])));
  },
};
