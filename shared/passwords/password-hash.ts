import type { Fields } from '../text/lines.ts';

/** How to compute a hash again from a password. */
export type Derivation = { readonly salt: Uint8Array; readonly expected: Uint8Array } & (
  | {
      readonly kind: 'bcrypt';
      readonly cost: number;
      readonly prefix: string;
      readonly prehash?: 'django' | 'wordpress' | undefined;
    }
  | {
      readonly kind: 'argon2';
      readonly type: 'd' | 'i' | 'id';
      readonly version: number;
      readonly m: number;
      readonly t: number;
      readonly p: number;
    }
  | { readonly kind: 'scrypt'; readonly N: number; readonly r: number; readonly p: number }
  | { readonly kind: 'pbkdf2'; readonly hash: string; readonly rounds: number }
  /** For these three, `salt` and `expected` are the characters as written. */
  | { readonly kind: 'md5-crypt'; readonly prefix: string }
  | { readonly kind: 'sha-crypt'; readonly hash: 'sha256' | 'sha512'; readonly rounds: number }
  | { readonly kind: 'phpass'; readonly hash: 'md5' | 'sha512'; readonly rounds: number }
  /** One round of a hash over the password and then the salt. */
  | { readonly kind: 'salted'; readonly hash: string }
);

export interface Cost {
  /** "cost 12", "600,000 rounds". */
  readonly text: string;
  readonly fields: Fields;
  /** Why it is too low today, if it is. */
  readonly shortfall: string | undefined;
}

export interface PasswordHash {
  /** Public, in `hashlens inspect --json`. */
  readonly scheme: string;
  readonly name: string;
  readonly cost: Cost;
  /** As it is written. */
  readonly salt?: string | undefined;
  /** Left out for the schemes that Hashlens only recognises. */
  readonly derivation?: Derivation | undefined;
  /** Set where other data may look the same. */
  readonly isUnmarked?: boolean;
}

export interface Scheme {
  readonly pattern: RegExp;
  /** Gets the pattern's groups. An absent one is empty. */
  read(...groups: string[]): PasswordHash | undefined;
}

/** The alphabet of crypt(3). */
export const CRYPT64 = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** Base64 as password hashes have it: often unpadded, and in passlib with "." for "+". */
export const looseBase64 = (text: string): Buffer => Buffer.from(text.replaceAll('.', '+'), 'base64');
