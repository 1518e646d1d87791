import { fail, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import { blake3 } from './blake3.ts';
import { crc32, native, noble, wasm } from './engines.ts';
import { fnv } from './fnv.ts';
import { gitBlob } from './git-blob.ts';
import type { Engine } from './hasher.ts';
import { siphash, SIPHASH_KEY_SIZE } from './siphash.ts';

export type AlgorithmClass = 'cryptographic' | 'broken' | 'checksum' | 'table hash';

export interface Algorithm {
  readonly id: string;
  readonly name: string;
  /** Names besides the id and `name`. Case and punctuation never matter. */
  readonly aliases?: readonly string[];
  /** The word that starts a BSD checksum line, where it is not the id in capitals. */
  readonly tag?: string;
  readonly class: AlgorithmClass;
  readonly size: number;
  readonly blockSize: number;
  /** Unix seconds since which collisions are affordable. */
  readonly deprecatedFrom?: number;
  /** Unix seconds since which second pre-images are affordable. */
  readonly obsoleteFrom?: number;
  /** The first byte of a KSI imprint, and the name in its text form. */
  readonly imprint?: { readonly id: number; readonly name: string };
  /** Set where the algorithm cannot run without a key of this many bytes. */
  readonly keySize?: number;
  /** Set where the digest's bytes are its number, least significant first. */
  readonly littleEndian?: true;
  /** Set where the input's length is hashed before the input. */
  readonly lengthFirst?: true;
  readonly engine: Engine;
}

/** 2016-07-01, as KSI has it. */
const SHA1_DEPRECATED = 1_467_331_200;
/** March 2011: RFC 6150 and RFC 6151. */
const MD_DEPRECATED = 1_298_937_600;

const sha2 = (): Promise<typeof import('@noble/hashes/sha2.js')> => import('@noble/hashes/sha2.js');
const sha3 = (): Promise<typeof import('@noble/hashes/sha3.js')> => import('@noble/hashes/sha3.js');

type Details = Partial<Algorithm>;

const inClass =
  (kind: AlgorithmClass) =>
  (
    id: string,
    name: string,
    size: number,
    blockSize: number,
    engine: Engine,
    details?: Details,
  ): Algorithm => ({
    id,
    name,
    class: kind,
    size,
    blockSize,
    engine,
    ...details,
  });

const cryptographic = inClass('cryptographic');
const broken = inClass('broken');
const checksum = inClass('checksum');
const tableHash = inClass('table hash');

const sha3Of = (bits: 224 | 256 | 384 | 512, imprintId: number): Algorithm =>
  cryptographic(
    `sha3-${bits}`,
    `SHA3-${bits}`,
    bits / 8,
    200 - bits / 4,
    native(
      `sha3-${bits}`,
      wasm((library) => library.createSHA3(bits)),
    ),
    { imprint: { id: imprintId, name: `SHA3-${bits}` } },
  );

const fnvOf = (variant: '1' | '1a', bits: 32 | 64 | 128): Algorithm =>
  tableHash(`fnv${variant}-${bits}`, `FNV-${variant} ${bits}`, bits / 8, 1, fnv(variant, bits), {
    aliases: [variant === '1' ? `fnv${bits}` : `fnv${bits}a`],
  });

/** In the order of the picker: the most used first. The sizes are the digest's and the block's, in bytes. */
// prettier-ignore
export const ALGORITHMS: readonly Algorithm[] = [
  cryptographic('sha256', 'SHA-256', 32, 64, native('sha256'),
    { aliases: ['sha2-256', 'sha2', 'default'], imprint: { id: 0x01, name: 'SHA-256' } }),
  broken('md5', 'MD5', 16, 64, native('md5', wasm((w) => w.createMD5())),
    { deprecatedFrom: MD_DEPRECATED }),
  broken('sha1', 'SHA-1', 20, 64, native('sha1'),
    { deprecatedFrom: SHA1_DEPRECATED, imprint: { id: 0x00, name: 'SHA-1' } }),
  cryptographic('sha512', 'SHA-512', 64, 128, native('sha512'),
    { aliases: ['sha2-512'], imprint: { id: 0x05, name: 'SHA-512' } }),
  cryptographic('sha384', 'SHA-384', 48, 128, native('sha384'),
    { aliases: ['sha2-384'], imprint: { id: 0x04, name: 'SHA-384' } }),
  cryptographic('sha224', 'SHA-224', 28, 64, native('sha224'),
    { aliases: ['sha2-224'] }),
  sha3Of(256, 0x08),
  sha3Of(512, 0x0a),
  sha3Of(384, 0x09),
  sha3Of(224, 0x07),
  cryptographic('keccak256', 'Keccak-256', 32, 136, wasm((w) => w.createKeccak(256)),
    { aliases: ['keccak'] }),
  cryptographic('blake3', 'BLAKE3', 32, 64, blake3(32),
    { aliases: ['b3'] }),
  cryptographic('blake2b', 'BLAKE2b', 64, 128, native('blake2b512', wasm((w) => w.createBLAKE2b())),
    { aliases: ['blake2b-512', 'blake2', 'b2'], tag: 'BLAKE2b' }),
  cryptographic('blake2s', 'BLAKE2s', 32, 64, native('blake2s256', wasm((w) => w.createBLAKE2s())),
    { aliases: ['blake2s-256'], tag: 'BLAKE2s' }),
  cryptographic('sha512-256', 'SHA-512/256', 32, 128,
    native('sha512-256', noble(async () => (await sha2()).sha512_256)),
    { aliases: ['sha2-512/256', 'sha512t256'], tag: 'SHA512/256' }),
  cryptographic('sha512-224', 'SHA-512/224', 28, 128,
    native('sha512-224', noble(async () => (await sha2()).sha512_224)),
    { aliases: ['sha2-512/224', 'sha512t224'], tag: 'SHA512/224' }),
  cryptographic('shake128', 'SHAKE128', 32, 168,
    native('shake128', noble(async () => (await sha3()).shake128_32), 32)),
  cryptographic('shake256', 'SHAKE256', 64, 136,
    native('shake256', noble(async () => (await sha3()).shake256_64), 64)),
  cryptographic('ripemd160', 'RIPEMD-160', 20, 64, wasm((w) => w.createRIPEMD160()),
    { aliases: ['rmd160'], tag: 'RMD160', imprint: { id: 0x02, name: 'RIPEMD-160' } }),
  cryptographic('sm3', 'SM3', 32, 64, native('sm3', wasm((w) => w.createSM3())),
    { imprint: { id: 0x0b, name: 'SM-3' } }),
  cryptographic('whirlpool', 'Whirlpool', 64, 64, wasm((w) => w.createWhirlpool())),
  broken('md4', 'MD4', 16, 64, wasm((w) => w.createMD4()),
    { deprecatedFrom: MD_DEPRECATED }),
  broken('git-blob', 'Git blob', 20, 64, gitBlob,
    { aliases: ['git', 'git-sha1'], deprecatedFrom: SHA1_DEPRECATED, lengthFirst: true }),

  checksum('crc32', 'CRC-32', 4, 1, crc32,
    { aliases: ['crc32-ieee', 'crc32b'] }),
  checksum('crc32c', 'CRC-32C', 4, 1, wasm((w) => w.createCRC32(0x82f63b78)),
    { aliases: ['crc32-castagnoli', 'castagnoli'] }),
  checksum('crc64-iso', 'CRC-64/ISO', 8, 1, wasm((w) => w.createCRC64('d800000000000000')),
    { aliases: ['crc64-go-iso'] }),
  checksum('crc64-ecma', 'CRC-64/ECMA', 8, 1, wasm((w) => w.createCRC64('c96c5795d7870f42')),
    { aliases: ['crc64-xz', 'crc64-go-ecma'] }),
  checksum('crc64-nvme', 'CRC-64/NVME', 8, 1, wasm((w) => w.createCRC64('9a6c9329ac4bc9b5'))),
  checksum('adler32', 'Adler-32', 4, 1, wasm((w) => w.createAdler32()),
    { aliases: ['adler'] }),

  tableHash('xxh32', 'XXH32', 4, 16, wasm((w) => w.createXXHash32()),
    { aliases: ['xxhash32'] }),
  tableHash('xxh64', 'XXH64', 8, 32, wasm((w) => w.createXXHash64()),
    { aliases: ['xxhash64', 'xxhash'] }),
  tableHash('xxh3', 'XXH3', 8, 64, async (options) => (await import('./xxh3.ts')).xxh3(64)(options),
    { aliases: ['xxhash3', 'xxh3-64'] }),
  tableHash('xxh128', 'XXH128', 16, 64, async (options) => (await import('./xxh3.ts')).xxh3(128)(options),
    { aliases: ['xxhash128', 'xxh3-128'] }),
  fnvOf('1a', 32),
  fnvOf('1a', 64),
  fnvOf('1a', 128),
  fnvOf('1', 32),
  fnvOf('1', 64),
  fnvOf('1', 128),
  tableHash('siphash', 'SipHash-2-4', 8, 8, siphash,
    { keySize: SIPHASH_KEY_SIZE, littleEndian: true }),
];

/** A name without its case and punctuation. */
export const foldName = (name: string): string => name.toLowerCase().replace(/[-_/ ]/g, '');

export const namesOf = ({ id, name, aliases = [] }: Algorithm): string[] => [id, name, ...aliases];

const BY_NAME = new Map(
  ALGORITHMS.flatMap((algorithm) => namesOf(algorithm).map((name) => [foldName(name), algorithm] as const)),
);

/** The algorithms whose digest may have any number of bytes, up to a most. */
const OF_ANY_LENGTH = new Map([
  ['blake2b', { most: 64, engine: (size: number) => wasm((w) => w.createBLAKE2b(8 * size)) }],
  ['blake3', { most: 1024, engine: blake3 }],
]);

/** The same algorithm with a digest of this many bytes, if it has one: `blake2b-256` for BLAKE2b. */
export function atSize(algorithm: Algorithm, size: number): Algorithm | undefined {
  if (algorithm.size === size) return algorithm;
  const { most = 0, engine } = OF_ANY_LENGTH.get(algorithm.id) ?? {};
  if (!engine || !Number.isInteger(size) || size < 1 || size > most) return undefined;
  const [id, name] = [`${algorithm.id}-${8 * size}`, `${algorithm.name}-${8 * size}`];
  const sized = BY_NAME.get(foldName(id)) ?? {
    ...algorithm,
    id,
    name,
    tag: name,
    aliases: [],
    size,
    engine: engine(size),
  };
  BY_NAME.set(foldName(id), sized);
  return sized;
}

/** Every algorithm with no key and a digest of this many bytes, the likeliest first. Below 16 bytes, a cut one would fit by chance. */
export const algorithmsOfSize = (size: number): Algorithm[] => [
  ...ALGORITHMS.filter((algorithm) => algorithm.size === size && !algorithm.keySize),
  ...ALGORITHMS.flatMap((algorithm) =>
    algorithm.size === size || size < 16 ? [] : (atSize(algorithm, size) ?? []),
  ),
];

export function algorithmNamed(name: string): Algorithm | undefined {
  const known = BY_NAME.get(foldName(name));
  if (known) return known;
  const [, family = '', bits] = /^(blake2b|blake3)([1-9]\d{0,3})$/.exec(foldName(name)) ?? [];
  const usual = BY_NAME.get(family);
  return usual && atSize(usual, Number(bits) / 8);
}

/** For a name that a user gave. */
export function findAlgorithm(name: string): Result<Algorithm> {
  const algorithm = algorithmNamed(name);
  return algorithm
    ? ok(algorithm)
    : fail('usage', `Unknown algorithm ${quote(name)}. "hashlens algorithms" lists them.`);
}

/** For an id that the code itself holds. */
export function algorithmById(id: string): Algorithm {
  const algorithm = algorithmNamed(id);
  if (!algorithm) throw new Error(`No algorithm has the id ${id}.`);
  return algorithm;
}

export const tagOf = (algorithm: Algorithm): string => algorithm.tag ?? algorithm.id.toUpperCase();

/** Checksums and table hashes are numbers; the rest were made to resist an adversary. */
export const isNumeric = (algorithm: Algorithm): boolean =>
  algorithm.class === 'checksum' || algorithm.class === 'table hash';
