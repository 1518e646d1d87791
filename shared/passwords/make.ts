// The schemes in which Hashlens writes a new password hash.
import { randomBytes } from 'node:crypto';
import { LIMITS, tooLarge } from '../base/limits.ts';
import { listOf } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { foldName } from '../digests/algorithms.ts';
import { toUtf8 } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import { md5Crypt, shaCrypt } from './crypt.ts';
import { CRYPT64 } from './password-hash.ts';
import { BCRYPT_PASSWORD_SIZE } from './verify.ts';

export interface NewScheme {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  /** Where its readers would cut or refuse a longer password. */
  readonly longestPassword?: number;
  readonly warning?: string;
  make(password: Uint8Array): string | Promise<string>;
}

const SHA_CRYPT_ROUNDS = 210_000;

const cryptSalt = (length: number): string =>
  Array.from(randomBytes(length), (byte) => CRYPT64.charAt(byte % 64)).join('');

/** The default first. */
export const NEW_SCHEMES: readonly NewScheme[] = [
  {
    id: 'bcrypt',
    name: 'bcrypt',
    summary: 'for .htpasswd, Spring, Rails and PHP',
    longestPassword: BCRYPT_PASSWORD_SIZE,
    // It is written as $2a$, the one prefix that every library takes.
    make: async (password) =>
      (await import('hash-wasm')).bcrypt({ password, salt: randomBytes(16), costFactor: 12 }),
  },
  {
    id: 'argon2id',
    name: 'Argon2id',
    summary: 'the strongest, where the application reads it',
    make: async (password) =>
      (await import('hash-wasm')).argon2id({
        password,
        salt: randomBytes(16),
        memorySize: 65_536,
        iterations: 3,
        parallelism: 1,
        hashLength: 32,
        outputType: 'encoded',
      }),
  },
  {
    id: 'sha512-crypt',
    name: 'SHA-512 crypt',
    summary: 'for /etc/shadow, cloud-init and Ansible',
    longestPassword: 511,
    make(password) {
      const salt = cryptSalt(16);
      return `$6$rounds=${SHA_CRYPT_ROUNDS}$${salt}$${shaCrypt('sha512', SHA_CRYPT_ROUNDS, password, toUtf8(salt))}`;
    },
  },
  {
    id: 'apr1',
    name: 'apr1',
    summary: 'weak; for an .htpasswd whose server has no bcrypt',
    warning: 'apr1 is quick to guess at. Use bcrypt where the server reads it.',
    make(password) {
      const salt = cryptSalt(8);
      return `$apr1$${salt}$${md5Crypt('$apr1$', password, toUtf8(salt))}`;
    },
  },
];

export const SCHEME_IDS = listOf(
  NEW_SCHEMES.map(({ id }) => id),
  'or',
);

export function findScheme(id = 'bcrypt'): Result<NewScheme> {
  const scheme = NEW_SCHEMES.find((candidate) => foldName(candidate.id) === foldName(id));
  return scheme ? ok(scheme) : fail('usage', `Unknown scheme ${quote(id)}. Use ${SCHEME_IDS}.`);
}

export async function hashPassword(scheme: NewScheme, password: Uint8Array): Promise<Result<string>> {
  const { name, longestPassword = Infinity } = scheme;
  if (password.length === 0) return fail('usage', 'The password is empty.');
  if (password.length > LIMITS.password) return tooLarge('The password', LIMITS.password);
  if (password.some((byte) => [0, 10, 13].includes(byte)))
    return fail('usage', 'The password has a line break or a NUL in it, which nobody could type at a login.');
  if (password.length > longestPassword)
    return fail(
      'too-large',
      `${name} takes ${longestPassword} bytes, and this password has ${password.length}. Use Argon2id.`,
    );
  return ok(await scheme.make(password));
}
