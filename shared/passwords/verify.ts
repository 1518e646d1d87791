import { createHash, createHmac, pbkdf2Sync, scryptSync } from 'node:crypto';
import { LIMITS, tooLarge } from '../base/limits.ts';
import { formatCount, formatSize } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { algorithmById } from '../digests/algorithms.ts';
import { sameBytes } from '../digests/hashing.ts';
import { toUtf8 } from '../text/bytes.ts';
import { md5Crypt, phpass, shaCrypt } from './crypt.ts';
import type { Derivation } from './password-hash.ts';
import { readPasswordHash } from './schemes.ts';

export const BCRYPT_PASSWORD_SIZE = 72;
export const VERIFIED_SCHEMES =
  'bcrypt, Argon2, $scrypt$, PBKDF2, $1$, $5$, $6$, apr1, phpass, ASP.NET Identity and LDAP hashes';
const MEMORY_LIMITS = `${formatSize(LIMITS.passwordMemory)} of memory, and ${formatSize(LIMITS.passwordWork)} over all passes`;
const ROUNDS_LIMIT = `${formatCount(LIMITS.pbkdf2Rounds)} rounds`;

const fitsMemory = (memory: number, passes: number): boolean =>
  memory <= LIMITS.passwordMemory && memory * passes <= LIMITS.passwordWork;

/** The limit that the cost is over, if any. */
function exceededLimit(derivation: Derivation): string | undefined {
  switch (derivation.kind) {
    case 'bcrypt':
      return derivation.cost > LIMITS.bcryptCost ? `cost ${LIMITS.bcryptCost}` : undefined;
    case 'argon2':
      return fitsMemory(derivation.m * 1024, derivation.t) ? undefined : MEMORY_LIMITS;
    case 'scrypt':
      return fitsMemory(128 * derivation.r * (derivation.N + derivation.p), derivation.p)
        ? undefined
        : MEMORY_LIMITS;
    case 'pbkdf2': {
      const blocks = Math.ceil(derivation.expected.length / algorithmById(derivation.hash).size);
      return derivation.rounds * blocks > LIMITS.pbkdf2Rounds ? ROUNDS_LIMIT : undefined;
    }
    case 'sha-crypt':
    case 'phpass':
      return derivation.rounds > LIMITS.pbkdf2Rounds ? ROUNDS_LIMIT : undefined;
    case 'md5-crypt':
    case 'salted':
      return undefined;
  }
}

/** Everything that can be refused without the password, so that nobody types one in vain. */
export function verifiable(token: string): Result<{ name: string; derivation: Derivation }> {
  // In htpasswd and shadow files, it is the second field of a line.
  const hash = readPasswordHash(token.trim()) ?? readPasswordHash(token.trim().split(':')[1] ?? '');
  if (!hash) return fail('malformed', 'This is not a password hash that Hashlens knows.');
  const { name, derivation, cost } = hash;
  // The first bcrypt left out the password's final zero byte, which no library here can do.
  if (!derivation || (derivation.kind === 'bcrypt' && derivation.prefix === '2')) {
    return fail('unsupported', `Hashlens cannot verify ${name}. It verifies ${VERIFIED_SCHEMES}.`);
  }
  const limit = exceededLimit(derivation);
  return limit
    ? fail('too-large', `This ${name} hash asks for ${cost.text}; the limit is ${limit}.`)
    : ok({ name, derivation });
}

async function argon2(
  derivation: Derivation & { kind: 'argon2' },
  password: Uint8Array,
): Promise<Uint8Array> {
  const { type, version, m, t, p, salt, expected } = derivation;
  if (version === 16) {
    // hash-wasm is several times faster, but has only version 19.
    const library = await import('@noble/hashes/argon2.js');
    return library[`argon2${type}`](password, salt, {
      version,
      m,
      t,
      p,
      dkLen: expected.length,
      maxmem: LIMITS.passwordMemory,
    });
  }
  const library = await import('hash-wasm');
  return library[`argon2${type}`]({
    password,
    salt,
    memorySize: m,
    iterations: t,
    parallelism: p,
    hashLength: expected.length,
    outputType: 'binary',
  });
}

/** What an application gives to bcrypt in place of the password, so that all of a long one counts. */
const PREHASHES = {
  django: (password: Uint8Array) => createHash('sha256').update(password).digest('hex'),
  wordpress: (password: Uint8Array) => createHmac('sha384', 'wp-sha384').update(password).digest('base64'),
};

async function derive(derivation: Derivation, password: Uint8Array): Promise<Uint8Array> {
  const { salt, expected } = derivation;
  switch (derivation.kind) {
    case 'bcrypt': {
      const input = derivation.prehash ? toUtf8(PREHASHES[derivation.prehash](password)) : password;
      const { bcrypt } = await import('hash-wasm');
      const options = {
        password: input.subarray(0, BCRYPT_PASSWORD_SIZE),
        salt,
        costFactor: derivation.cost,
      };
      return (await bcrypt({ ...options, outputType: 'binary' })).subarray(0, expected.length);
    }
    case 'argon2':
      return argon2(derivation, password);
    case 'scrypt':
      return scryptSync(password, salt, expected.length, {
        N: derivation.N,
        r: derivation.r,
        p: derivation.p,
        maxmem: 2 * LIMITS.passwordMemory,
      });
    case 'pbkdf2':
      return pbkdf2Sync(password, salt, derivation.rounds, expected.length, derivation.hash);
    case 'md5-crypt':
      return toUtf8(md5Crypt(derivation.prefix, password, salt));
    case 'sha-crypt':
      return toUtf8(shaCrypt(derivation.hash, derivation.rounds, password, salt));
    case 'phpass':
      return toUtf8(phpass(derivation.hash, derivation.rounds, password, salt));
    case 'salted':
      return createHash(derivation.hash).update(password).update(salt).digest();
  }
}

/** Gives the scheme's name if the password is right. */
export async function verifyPassword({
  token,
  password,
}: {
  token: string;
  password: Uint8Array;
}): Promise<Result<string>> {
  const hash = verifiable(token);
  if (!hash.ok) return hash;
  const { name, derivation } = hash.value;
  if (derivation.kind === 'bcrypt' && derivation.prefix === '2x' && password.some((byte) => byte > 0x7f)) {
    return fail(
      'unsupported',
      'bcrypt ($2x$) has a bug for passwords that are not ASCII, which Hashlens does not reproduce.',
    );
  }
  // These hash the whole password in every round.
  if (/-crypt|phpass/.test(derivation.kind) && password.length > LIMITS.password)
    return tooLarge('The password', LIMITS.password);
  const actual = await derive(derivation, password).catch(() => undefined);
  if (!actual) return fail('malformed', `The parameters of this ${name} hash are not valid.`);
  return sameBytes(actual, derivation.expected)
    ? ok(name)
    : fail('mismatch', `The password does not match this ${name} hash.`);
}
