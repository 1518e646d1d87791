// The password-based ciphers of the JDK and of BouncyCastle, under the names that Jasypt is given.
import { createHash, pbkdf2Sync } from 'node:crypto';
import { AES_BLOCK, DES_BLOCK } from '../parts/block-cipher.ts';
import { bytesToKey, pbkdf1, pkcs12, sunTripleDes } from '../parts/derivations.ts';

export interface Algorithm {
  readonly name: string;
  /** As `node:crypto` names it. */
  readonly cipher: string;
  /** Also the size of the salt and of the IV. */
  readonly blockSize: number;
  /** The JDK refuses any other password for its own algorithms. */
  readonly needsAscii: boolean;
  /** Set where it derives no IV. The others ignore one that they are given. */
  readonly needsIv?: true;
  isAvailable?(): boolean;
  derive(password: Uint8Array, salt: Buffer, rounds: number): { key: Buffer; iv?: Buffer };
}

const DES = { cipher: 'des-ede3-cbc', blockSize: DES_BLOCK, needsAscii: true };

const split = (derived: Buffer, keySize: number): { key: Buffer; iv: Buffer } => ({
  key: derived.subarray(0, keySize),
  iv: derived.subarray(keySize),
});

const byPkcs12 =
  (hash: string, keySize: number): Algorithm['derive'] =>
  (password, salt, rounds) => {
    const text = Buffer.from(password).toString();
    return {
      key: pkcs12(hash, text, salt, rounds, { purpose: 'key', size: keySize }),
      iv: pkcs12(hash, text, salt, rounds, { purpose: 'iv', size: salt.length }),
    };
  };

const knownHashes = new Map<string, boolean>();

/** Electron lacks SHA-512/224. */
function hasHash(hash: string): boolean {
  try {
    if (!knownHashes.has(hash)) knownHashes.set(hash, Boolean(createHash(hash)));
  } catch {
    knownHashes.set(hash, false);
  }
  return knownHashes.get(hash) === true;
}

function pbes2(sha: string, bits: number): Algorithm {
  const hash = `sha${sha.replace('/', '-')}`;
  return {
    name: `PBEWITHHMACSHA${sha}ANDAES_${bits}`,
    cipher: `aes-${bits}-cbc`,
    blockSize: AES_BLOCK,
    needsAscii: true,
    needsIv: true,
    isAvailable: () => hasHash(hash),
    derive: (password, salt, rounds) => ({ key: pbkdf2Sync(password, salt, rounds, bits / 8, hash) }),
  };
}

function bouncyCastle(bits: number): Algorithm[] {
  const aes = { cipher: `aes-${bits}-cbc`, blockSize: AES_BLOCK, needsAscii: false };
  const keySize = bits / 8;
  return [
    { ...aes, name: `PBEWITHSHA256AND${bits}BITAES-CBC-BC`, derive: byPkcs12('sha256', keySize) },
    { ...aes, name: `PBEWITHSHAAND${bits}BITAES-CBC-BC`, derive: byPkcs12('sha1', keySize) },
    {
      ...aes,
      name: `PBEWITHMD5AND${bits}BITAES-CBC-OPENSSL`,
      derive(password, salt) {
        // BouncyCastle keeps the low byte of each character.
        const lowBytes = Buffer.from(Buffer.from(password).toString(), 'latin1');
        return split(bytesToKey('md5', lowBytes, salt, keySize + AES_BLOCK), keySize);
      },
    },
  ];
}

/** The default of jasypt-spring-boot since version 3. */
export const SHA512_AND_AES = pbes2('512', 256);

/** The default of Jasypt itself, and of jasypt-spring-boot before that. */
export const MD5_AND_DES: Algorithm = {
  ...DES,
  name: 'PBEWithMD5AndDES',
  derive(password, salt, rounds) {
    const { key, iv } = split(pbkdf1('md5', password, salt, rounds), 8);
    // OpenSSL 3 has no single DES, which is triple DES with one key three times.
    return { key: Buffer.alloc(24, key), iv };
  },
};

export const ALGORITHMS: readonly Algorithm[] = [
  SHA512_AND_AES,
  MD5_AND_DES,
  { ...DES, name: 'PBEWithMD5AndTripleDES', derive: (...given) => split(sunTripleDes(...given), 24) },
  { ...DES, name: 'PBEWithSHA1AndDESede', derive: byPkcs12('sha1', 24) },
  pbes2('512', 128),
  ...['256', '384', '224', '1', '512/256', '512/224'].flatMap((sha) => [pbes2(sha, 256), pbes2(sha, 128)]),
  ...[256, 192, 128].flatMap(bouncyCastle),
];

/** Java ignores case, and BouncyCastle has several spellings of each hash. */
const fold = (name: string): string =>
  name
    .toUpperCase()
    .replace('SHA-', 'SHA')
    .replace(/^PBEWITHSHA1AND(?=\d)/, 'PBEWITHSHAAND');

export const algorithmNamed = (name: string): Algorithm | undefined =>
  ALGORITHMS.find((each) => fold(each.name) === fold(name) && each.isAvailable?.() !== false);
