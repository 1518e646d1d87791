// Jasypt's StandardPBEStringEncryptor: ENC( base64 or hex of: salt, IV if one is generated, CBC blocks ).
import { randomBytes } from 'node:crypto';
import { fail, type Failed, ok, type Result } from '../../base/result.ts';
import { fromBase64, fromHex, fromUtf8, toBase64, toHex, toUtf8 } from '../../text/bytes.ts';
import { type BlockCipher, encipher, isWholeBlocks, openCbc } from '../parts/block-cipher.ts';
import { tryVariants } from '../parts/evidence.ts';
import type { Attempt, CipherFormat, Envelope, Tuning } from '../parts/format.ts';
import type { Key } from '../parts/key.ts';
import {
  type Algorithm,
  algorithmNamed,
  ALGORITHMS,
  MD5_AND_DES,
  SHA512_AND_AES,
} from './jasypt-algorithms.ts';

const DEFAULT_ROUNDS = 1000;
const WITH_IV = '+random-iv';

/** What an application's configuration says of its encryptor. What it leaves out is guessed. */
export interface JasyptSetup {
  readonly algorithm?: Algorithm | undefined;
  readonly hasIv?: boolean | undefined;
  readonly hasZeroSalt?: boolean | undefined;
  readonly rounds?: number | undefined;
  readonly encoding?: string | undefined;
  readonly prefix?: string | undefined;
  readonly suffix?: string | undefined;
  /** Whether its jasypt-spring-boot is so old that DES with no IV is the default. */
  readonly isBeforeVersion3?: boolean;
  /** Why nothing can be written that this encryptor would open. */
  readonly problem?: Failed | undefined;
}

interface Variant {
  readonly algorithm: Algorithm;
  readonly hasIv: boolean;
}

interface Candidate extends Variant {
  readonly rounds: number;
  readonly saltSize: number;
}

const nameOf = ({ algorithm, hasIv }: Variant): string =>
  algorithm.name + (hasIv && !algorithm.needsIv ? WITH_IV : '');

function variantNamed(name = ''): Variant | undefined {
  const hasIv = name.toLowerCase().endsWith(WITH_IV);
  const algorithm = algorithmNamed(hasIv ? name.slice(0, -WITH_IV.length) : name);
  return algorithm && { algorithm, hasIv: hasIv || algorithm.needsIv === true };
}

const variantsOf = (algorithm: Algorithm): Variant[] =>
  (algorithm.needsIv ? [true] : [false, true]).map((hasIv) => ({ algorithm, hasIv }));

const headerSizeOf = ({ algorithm, hasIv, saltSize }: Candidate): number =>
  saltSize + (hasIv ? algorithm.blockSize : 0);

function cipherFor(
  { algorithm, rounds, saltSize }: Candidate,
  { password }: Key,
  header: Buffer,
): BlockCipher {
  const text = fromUtf8(password);
  const salt = saltSize > 0 ? header.subarray(0, saltSize) : Buffer.alloc(algorithm.blockSize);
  const { key, iv } = algorithm.derive(
    text === undefined ? password : toUtf8(text.normalize('NFC')),
    salt,
    rounds,
  );
  return { name: algorithm.cipher, key, iv: iv ?? header.subarray(saltSize) };
}

const candidateOf = (variant: Variant, rounds: number, { hasZeroSalt }: JasyptSetup = {}): Candidate => ({
  ...variant,
  rounds,
  saltSize: hasZeroSalt ? 0 : variant.algorithm.blockSize,
});

const USUAL: readonly Variant[] = [
  { algorithm: SHA512_AND_AES, hasIv: true },
  { algorithm: MD5_AND_DES, hasIv: false },
];

/** What was named, then the two defaults, then all the rest. */
function tiersFor(setup: JasyptSetup, key: Pick<Key, 'variant' | 'rounds'>): Candidate[][] {
  const rounds = setup.rounds ?? key.rounds ?? DEFAULT_ROUNDS;
  const named = [variantNamed(key.variant) ?? [], setup.algorithm ? variantsOf(setup.algorithm) : []].flat();
  const others = ALGORITHMS.filter((algorithm) => algorithm.isAvailable?.() !== false).flatMap(variantsOf);
  const tiers = [
    named.map((variant) => candidateOf(variant, rounds, setup)),
    USUAL.flatMap((variant) => [
      candidateOf(variant, rounds, setup),
      // A value may be older than the settings.
      candidateOf(variant, key.rounds ?? DEFAULT_ROUNDS),
    ]),
    others.map((variant) => candidateOf(variant, rounds, setup)),
  ];
  const seen = new Set<string>();
  const isNew = (each: Candidate): boolean =>
    seen.size < seen.add(`${nameOf(each)} ${each.rounds} ${each.saltSize}`).size;
  return tiers.map((tier) => tier.filter(isNew));
}

const fits = (bytes: Buffer, candidate: Candidate): boolean =>
  isWholeBlocks(bytes.length - headerSizeOf(candidate), candidate.algorithm.blockSize);

function open(bytes: Buffer, setup: JasyptSetup, key: Key): Attempt[] {
  const tiers = tiersFor(setup, key).map((tier, rank) => ({
    variants: tier.filter((candidate) => fits(bytes, candidate)),
    isLongShot: rank === 2,
  }));
  return tryVariants(tiers, (candidate) => {
    const start = headerSizeOf(candidate);
    const attempts = openCbc(cipherFor(candidate, key, bytes.subarray(0, start)), bytes.subarray(start));
    return attempts.map((attempt) => ({ ...attempt, variant: nameOf(candidate) }));
  });
}

function envelopeOf(body: string, setup: JasyptSetup): Result<Envelope> {
  const hex = fromHex(body);
  const bytes = hex ?? fromBase64(body.replaceAll('\\=', '='));
  const fitting = tiersFor(setup, {}).map((tier) => tier.filter((each) => bytes && fits(bytes, each)));
  const likeliest = fitting.find((tier) => tier.length > 0);
  if (!bytes || !likeliest)
    return fail('malformed', 'The Jasypt value is damaged: it is not whole cipher blocks in base64 or hex.');
  return ok({
    description: [...new Set(likeliest.map(({ algorithm }) => algorithm.name))].join(' or '),
    isGuessed: true,
    encoding: hex ? 'hex' : 'base64',
    derivesKey: true,
    open: (key) => ok(open(bytes, setup, key)),
  });
}

/** The settings decide. What they leave out is as another value has it, or else as the library's default. */
function obey(setup: JasyptSetup, like: Tuning): Result<Tuning> {
  if (setup.problem) return setup.problem;
  const old = variantNamed(like.variant);
  const algorithm =
    setup.algorithm ?? old?.algorithm ?? (setup.isBeforeVersion3 ? MD5_AND_DES : SHA512_AND_AES);
  const hasIv =
    setup.hasIv ??
    (old?.algorithm === algorithm ? old.hasIv : (algorithm.needsIv ?? !setup.isBeforeVersion3));
  if (algorithm.needsIv && !hasIv)
    return fail('unsupported', `Jasypt cannot use ${algorithm.name} with the NoIvGenerator that is set.`);
  return ok({
    variant: nameOf({ algorithm, hasIv }),
    rounds: setup.rounds ?? like.rounds,
    encoding: setup.encoding ?? like.encoding,
  });
}

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** The format as one application has it. `ENC(…)` is read whatever marks that one writes. */
export function jasyptWith(setup: JasyptSetup): CipherFormat {
  const { prefix = 'ENC(', suffix = ')' } = setup;
  const marks = [[prefix, suffix] as const, ['ENC(', ')'] as const];
  // In a .properties file, Java writes "=" as "\=".
  const body = String.raw`[A-Za-z0-9+/]{${setup.hasZeroSalt ? 11 : 22}}[A-Za-z0-9+/]*(?:\\?=){0,2}`;
  const patterns = marks.map(([start, end]) => `(?<!\\w)${literally(start)}${body}${literally(end)}`);
  return {
    id: 'jasypt',
    name: 'Jasypt',
    summary: 'ENC(…), for Spring Boot',
    authenticated: false,
    pattern: new RegExp([...new Set(patterns)].join('|'), 'g'),
    encodings: ['base64', 'hex'],
    variants: {
      help: `an algorithm such as ${SHA512_AND_AES.name} or ${MD5_AND_DES.name}, with ${WITH_IV} after it for a RandomIvGenerator`,
      settings: 'jasypt.encryptor.* properties, or "variant" and "rounds" in hashlens.keys',
      canonical(name) {
        const variant = variantNamed(name);
        return variant && nameOf(variant);
      },
    },
    obey: (like) => obey(setup, like),
    parse(text) {
      const marked = marks.find(([start, end]) => text.startsWith(start) && text.endsWith(end));
      if (marked) return envelopeOf(text.slice(marked[0].length, text.length - marked[1].length), setup);
      return text.startsWith('ENC(') ? envelopeOf('', setup) : undefined;
    },
    seal(plaintext, key, { variant, encoding }) {
      const chosen = variantNamed(variant) ?? { algorithm: SHA512_AND_AES, hasIv: true };
      if (chosen.algorithm.needsAscii && key.password.some((byte) => byte < 0x20 || byte > 0x7e))
        return fail('unfit-key', 'Jasypt needs a passphrase of printable ASCII: Java refuses any other.');
      const candidate = candidateOf(chosen, setup.rounds ?? key.rounds ?? DEFAULT_ROUNDS, setup);
      const header = randomBytes(headerSizeOf(candidate));
      const bytes = Buffer.concat([header, encipher(cipherFor(candidate, key, header), plaintext)]);
      return ok(prefix + (encoding === 'hex' ? toHex(bytes).toUpperCase() : toBase64(bytes)) + suffix);
    },
  };
}

export const jasypt = jasyptWith({});
