import type { Result } from '../../base/result.ts';
import type { Key } from './key.ts';

/** The choices within a format that its ciphertexts do not record, or record only by their look. */
export interface Tuning {
  readonly variant?: string | undefined;
  readonly rounds?: number | undefined;
  readonly encoding?: string | undefined;
}

/** Who can open a ciphertext that is made for public keys. */
export interface Readership {
  readonly readers?: number | 'passphrase' | undefined;
  /** The one of them that opened it. */
  readonly reader?: { readonly recipients: readonly string[] } | { readonly passphrase: string } | undefined;
}

/** One plaintext that a key may have meant. It has `rounds` only where they were guessed. */
export interface Attempt extends Omit<Tuning, 'encoding'> {
  readonly plaintext: Uint8Array;
  /** How unlikely a wrong key is to pass the format's own checks, in bits: `Infinity` under a MAC. */
  readonly checkedBits: number;
  /** The bits of that which were spent on trying several variants. */
  readonly guessBits?: number;
}

/**
 * What Decrypt could not tell by itself: that the plaintext is source text, or a value that stood in its quotes,
 * or in none, although not every reader would take it so.
 */
export type Origin = 'source' | 'as-written';

/** A well-formed ciphertext, before any key has been tried. */
export interface Envelope {
  readonly description: string;
  /** Set where the description names only the likeliest ways to make it. */
  readonly isGuessed?: true;
  /** The `kid` or vault id that it names. */
  readonly keyId?: string | undefined;
  /** Whether opening it is slow on purpose. */
  readonly derivesKey: boolean;
  /** The data of a token that is not encrypted at all. */
  readonly clear?: Uint8Array;
  readonly origin?: Origin | undefined;
  readonly encoding?: string;
  /** The time that it records. */
  readonly timestamp?: bigint;
  /** No attempts where the key is wrong. */
  open(key: Key): Result<Attempt[]>;
  /** In place of `open`, where the format's library is asynchronous. One key may need another, as its passphrase. */
  openLater?(
    keys: readonly Key[],
  ): Promise<Result<Readership & { plaintext: Uint8Array; keyName: string; fileKey: Uint8Array }>>;
}

export interface SealOptions {
  /** Unix seconds, for the formats that record a time. */
  readonly timestamp: bigint;
  readonly encoding?: string | undefined;
  /** One of the format's `variants`. */
  readonly variant?: string | undefined;
  readonly vaultId?: string | undefined;
  readonly origin?: Origin | undefined;
  /** The ciphertext that this one follows. */
  readonly like?: Readership | undefined;
}

/** Ways to write a format that its ciphertexts do not tell apart. */
export interface Variants {
  /** How one is named. */
  readonly help: string;
  /** Where a user of the editor names one. */
  readonly settings: string;
  canonical(name: string): string | undefined;
}

export interface CipherFormat {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  readonly authenticated: boolean;
  /** Finds it in a text. The bare AES formats have none, because nothing marks them. */
  readonly pattern?: RegExp;
  /** Set where its tool has its own way to read a password file, whatever bytes that holds. */
  readonly readsKeyFiles?: true;
  readonly variants?: Variants;
  /** The first is the default. */
  readonly encodings?: readonly string[];
  /** What the settings of the program that will read the value make of these choices. */
  obey?(like: Tuning): Result<Tuning>;
  /** `undefined` if the text is not of this format, and a failure if it is but is damaged or asks too much. */
  parse(text: string): Result<Envelope> | undefined;
  seal(plaintext: Uint8Array, key: Key, options: SealOptions): Result<string>;
  /** In place of `seal`, as for `openLater`. */
  sealLater?(plaintext: Uint8Array, key: Key, options: SealOptions): Promise<Result<string>>;
}
