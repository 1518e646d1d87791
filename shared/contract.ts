// Everything that crosses between a client and the server, besides standard LSP. docs/protocol.md describes it.
import type { Result } from './base/result.ts';

export type { Result } from './base/result.ts';

export interface Range {
  readonly start: { readonly line: number; readonly character: number };
  readonly end: { readonly line: number; readonly character: number };
}

export const OUTPUTS = ['replace', 'insert', 'copy'] as const;
export type Output = (typeof OUTPUTS)[number];

/** The one argument of every command. Each command reads the fields that it needs. */
export interface CommandArguments {
  readonly uri?: string;
  /** The command is refused if the document is no longer at this version. */
  readonly version?: number;
  readonly ranges?: readonly Range[];
  /** Whether the document has no unsaved changes. */
  readonly saved?: boolean;
  /** Files or folders. */
  readonly uris?: readonly string[];
  readonly algorithm?: string;
  readonly algorithms?: readonly string[];
  /** An encoding's id, or a template. */
  readonly encoding?: string;
  readonly output?: Output;
  /** Hash the string or the node at each cursor, where a bare cursor would mean the whole document. */
  readonly atCursor?: boolean;
  /** Take selections as they stand, even where they are string literals. */
  readonly verbatim?: boolean;
  /** The name of a key, never the key. */
  readonly key?: string;
  readonly format?: string;
  readonly variant?: string;
  readonly vaultId?: string;
  /** Public keys of age or SSH: whom to encrypt for, or to add to a SOPS file. */
  readonly recipients?: readonly string[];
  /** Recipients to take out of a SOPS file. */
  readonly remove?: readonly string[];
  /** The key group to add to, from 1. */
  readonly group?: number;
  /** The bytes, in base64, that a decrypted editor's file had when it was opened or last saved. */
  readonly base?: string;
  /** That editor's text, and by the id of its mark, each value that the user has made secret or clear. */
  readonly draft?: string;
  readonly switched?: Readonly<Record<string, boolean>>;
  /** What `hashlens/backUpDecrypted` gave. */
  readonly backup?: string;
  /** The URI to save as. */
  readonly target?: string;
  /** Of a new password hash. */
  readonly scheme?: string;
  /** Unix seconds, or an ISO 8601 date. */
  readonly time?: string | number;
  /** Every ciphertext, or every outdated digest, in the document. */
  readonly all?: boolean;
  /** A digest as somebody pasted it. */
  readonly digest?: string;
  /** A password hash or a JWT, in place of the one at the cursor. */
  readonly token?: string;
  /** The version of a struct hash. */
  readonly atVersion?: number;
  /** RFC 8785 in place of structhash's dump. */
  readonly canonical?: boolean;
  /** The URI of a Go file, and a type that it declares. */
  readonly types?: string;
  readonly type?: string;
}

/** What a command did. The server has already shown the message. */
export interface Report {
  readonly message?: string;
  readonly level?: 'status' | 'info' | 'warning';
  /** Digests or other output, for the client to copy or show. Never a key or a plaintext. */
  readonly text?: string;
  /** The digests of a single file. */
  readonly digests?: readonly { readonly algorithm: string; readonly digest: string }[];
  /** Files that were found or made. */
  readonly uris?: readonly string[];
  /** Files with the same content, the most wasteful first. */
  readonly groups?: readonly {
    readonly label: string;
    readonly detail: string;
    readonly wasted: number;
    readonly uris: readonly string[];
  }[];
}

/** VS Code registers these ids itself, so they must differ from those of the extension's own commands. */
export const serverCommandId = (command: string): string => `hashlens.server.${command}`;

/** Commands of the extension that the server puts in hovers and code actions. */
export const PLUGIN_COMMANDS = {
  copy: 'hashlens.copy',
  hashSelection: 'hashlens.hashSelection',
  hashPassword: 'hashlens.hashPassword',
  encode: 'hashlens.encode',
  encryptAs: 'hashlens.encryptAs',
  reencrypt: 'hashlens.reencrypt',
  openDecrypted: 'hashlens.openDecrypted',
  compareDecrypted: 'hashlens.compareDecrypted',
  manageRecipients: 'hashlens.manageRecipients',
  verifyPassword: 'hashlens.verifyPassword',
  verifyJwt: 'hashlens.verifyJwt',
} as const;

export interface Choice {
  readonly id: string;
  readonly label: string;
  readonly detail: string;
}

export interface Catalog {
  readonly algorithms: readonly (Choice & { readonly weak: boolean; readonly needsKey: boolean })[];
  readonly encodings: readonly Choice[];
  readonly formats: readonly Choice[];
  readonly textEncodings: readonly Choice[];
  readonly passwordSchemes: readonly Choice[];
  /** The default first. `storedAs` is a key's name in secret storage, if that is where it is. */
  readonly keys: readonly (Choice & { readonly storedAs?: string })[];
}

export interface HashPreview {
  /** "1,204 bytes, UTF-8, CRLF". */
  readonly subject: string;
  readonly isWholeDocument: boolean;
  /** Whether a selection is taken as a string's value, which `verbatim` would change. */
  readonly hasValues: boolean;
  /** By algorithm id. Empty where the subject is too large to preview. */
  readonly digests: Readonly<Record<string, Result<string>>>;
}

export interface StoredKey {
  readonly name: string;
  /** A JWK or a passphrase. */
  readonly secret: string;
}

export interface OwnRecipient {
  readonly recipient: string;
  /** The name of its identity. */
  readonly keyName: string;
}

export interface Recipients {
  /** How many of the groups it takes to open the file. */
  readonly threshold: number;
  readonly groups: readonly (readonly { readonly recipient: string; readonly keyName?: string }[])[];
}

export interface DecryptedText {
  readonly base: string;
  readonly text: string;
  readonly switched: Readonly<Record<string, boolean>>;
  readonly languageId: string;
  /** Whether the file is one ciphertext. */
  readonly isWhole: boolean;
  readonly warning?: string;
}

/** A value or a comment of a decrypted text. */
export interface DecryptedMark {
  readonly id: string;
  readonly range: Range;
  readonly isSecret: boolean;
  readonly canSwitch: boolean;
}

interface Request<Params, Answer> {
  readonly params: Params;
  readonly answer: Answer;
}

/** What a client may ask the server. */
export interface ServerRequests {
  'hashlens/catalog': Request<CommandArguments, Result<Catalog>>;
  'hashlens/previewHashes': Request<CommandArguments, Result<HashPreview>>;
  'hashlens/previewStructure': Request<
    CommandArguments,
    Result<Result<{ readonly hash: string; readonly subject: string }>>
  >;
  /** The names that the file `types` declares. */
  'hashlens/goTypes': Request<CommandArguments, Result<string[]>>;
  'hashlens/openDecrypted': Request<CommandArguments, Result<DecryptedText>>;
  /** A failure says why the draft could not be saved. */
  'hashlens/markDecrypted': Request<CommandArguments, Result<DecryptedMark[]>>;
  'hashlens/saveDecrypted': Request<
    CommandArguments,
    Result<{ readonly base: string; readonly warning?: string }>
  >;
  /** The draft as a ciphertext. */
  'hashlens/backUpDecrypted': Request<CommandArguments, Result<string>>;
  'hashlens/closeDecrypted': Request<CommandArguments, Result<boolean>>;
  'hashlens/compareDecrypted': Request<
    CommandArguments,
    Result<{ readonly before: string; readonly after: string; readonly languageId: string }>
  >;
  'hashlens/recipients': Request<CommandArguments, Result<Recipients>>;
  'hashlens/ownRecipients': Request<CommandArguments, Result<OwnRecipient[]>>;
  /** False only where there is surely nothing to decrypt. */
  'hashlens/mayHaveSecrets': Request<{ readonly uri: string }, Result<boolean>>;
  /** The values that look secret and are not encrypted. */
  'hashlens/plainSecrets': Request<
    CommandArguments,
    Result<{ readonly offset: number; readonly name: string; readonly reason: string }[]>
  >;
  'hashlens/generateIdentity': Request<CommandArguments, Result<string>>;
  'hashlens/generateKey': Request<object, Result<string>>;
  /** Checks a typed key or a key file's bytes, and gives the text to store. */
  'hashlens/readKey': Request<{ readonly text?: string; readonly base64?: string }, Result<string>>;
}

/** What the server asks of a client that declares the capability `experimental.hashlens`. `null` is a refusal. */
export interface PluginRequests {
  'hashlens/keyStore': Request<
    object,
    {
      readonly keys: Result<readonly StoredKey[]>;
      readonly preferred?: string;
      readonly trusted: boolean;
      /** The names of keys that were stored and are gone. */
      readonly lost?: readonly string[];
    }
  >;
  /** Leads the user through making a key, and gives its name. */
  'hashlens/createKey': Request<{ readonly kind?: 'age' }, string | null>;
  'hashlens/askSecret': Request<{ readonly title: string; readonly prompt: string }, string | null>;
  'hashlens/showSecret': Request<
    // `place` is what `editSecret` takes to edit the same secret.
    { readonly title: string; readonly text: string; readonly place?: CommandArguments },
    null
  >;
  'hashlens/editSecret': Request<
    { readonly title: string; readonly text: string; readonly problem?: string; readonly uri?: string },
    string | null
  >;
  'hashlens/copy': Request<{ readonly text: string }, null>;
  'hashlens/status': Request<{ readonly message: string }, null>;
  /** Only for a client whose capability is `{ documentEncoding: true }`. VS Code's name of it, if that is known. */
  'hashlens/documentEncoding': Request<{ readonly uri: string }, string | null>;
  /** The bytes, in base64, of a file that is not on the server's disk. */
  'hashlens/readFile': Request<{ readonly uri: string; readonly limit: number }, Result<string>>;
}

/** Whether Encrypt File offers dotenvx for a file of this name or path. */
export const isNamedAsDotenv = (path: string): boolean => /(?:^|\/)\.env[^/]*$|\.env$/.test(path);

/** The longest document that `hashlens/mayHaveSecrets` searches, since that runs on the server's main thread. */
export const LONGEST_SEARCHED = 100_000;
