// Makes a SOPS, dotenvx or age file of a plain one, and gives a SOPS file other keys.
import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { encryptAny } from '../ciphers/encrypt.ts';
import { ageFor } from '../ciphers/formats/age.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { keyPairsAmong, newKeyPair } from '../dotenvx/cipher.ts';
import {
  entriesIn,
  KEYS_FILE,
  keySuffixOf,
  PRIVATE_KEY_NAME,
  PUBLIC_KEY_NAME,
  publicKeyIn,
} from '../dotenvx/entries.ts';
import { lineEndingOf } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import type { CreationRule } from '../sops/config.ts';
import { newDataKey, wrappedFor } from '../sops/data-key.ts';
import { ENDS_IN_CRLF } from '../sops/layouts/dotenv.ts';
import { checkReadable, metadataOf } from '../sops/metadata.ts';
import { scalarOfBytes } from '../sops/parts/scalar.ts';
import { idsOf, plainTextOf } from '../sops/plain-text.ts';
import type { Keying } from '../sops/recipients.ts';
import { parsePlain, seal } from '../sops/seal.ts';
import { BINARY_KEY, syntaxByName } from '../sops/syntax.ts';
import { toHex } from '../text/bytes.ts';
import { applyReplacements } from '../text/span.ts';
import type { Access, Saved } from './parts/view.ts';
import { canEncrypt, checkAllRead, tokensFor } from './schemes/dotenvx.ts';
import { unsealChecked } from './schemes/sops.ts';

/** The first release of sops that reads all that is written here. */
const SOPS_VERSION = '3.10.0';

export async function keyingFor({ groups, threshold, fields }: CreationRule): Promise<Result<Keying>> {
  const dataKey = newDataKey();
  const wrapped = await wrappedFor(
    { lastmodified: '', mac: '', ...fields, version: SOPS_VERSION },
    groups,
    threshold,
    dataKey,
  );
  return wrapped.ok ? ok({ fields: wrapped.value, dataKey }) : wrapped;
}

/** `bytes` are the file's, for one that sops takes as binary. */
export async function newSopsFile(request: {
  file: SourceText;
  bytes: Uint8Array;
  keying: Keying;
  timestamp: bigint;
}): Promise<Result<Saved>> {
  const { file, bytes, keying, timestamp } = request;
  if (bytes.length > LIMITS.plaintext) return tooLarge('The file', LIMITS.plaintext);
  const syntax = syntaxByName(file.fileName);
  const metadata = metadataOf(syntax, keying.fields);
  if (!metadata.ok) return metadata;
  const readable =
    syntax === 'binary'
      ? metadata
      : syntax === 'dotenv' && file.text.includes('\r\n')
        ? ENDS_IN_CRLF
        : checkReadable(file);
  if (!readable.ok) return readable;
  const text = syntax === 'binary' ? `{\n\t"${BINARY_KEY}": "x"\n}\n` : file.text;
  const parsed = await parsePlain(text, metadata.value);
  if (!parsed.ok) return parsed;
  const { tree, selector } = parsed.value;
  if (
    !tree.leaves.some((leaf) => leaf.value?.text && leaf.value.type !== 'comment' && selector.selects(leaf))
  ) {
    const { name, text: pattern } = metadata.value.rule;
    return fail('usage', `The file has no value that its rule (${name}: ${pattern}) would encrypt.`);
  }
  const values =
    syntax === 'binary' ? new Map(idsOf(tree.leaves).map((id) => [id, scalarOfBytes(bytes)])) : undefined;
  return seal({ text, metadata: metadata.value, dataKey: keying.dataKey, timestamp, values });
}

/** Under a new data key every value gets a new token. */
export async function rekeyed({
  file,
  keying,
  ...access
}: Access & { file: SourceText; keying: Keying }): Promise<Result<Saved>> {
  const unsealed = await unsealChecked(file, access);
  const old = unsealed.ok ? await plainTextOf(unsealed.value) : unsealed;
  if (!old.ok) return old;
  const metadata = metadataOf(old.value.metadata.syntax, keying.fields);
  return metadata.ok
    ? seal({
        old: old.value,
        text: old.value.text,
        metadata: metadata.value,
        dataKey: keying.dataKey,
        timestamp: access.timestamp,
      })
    : metadata;
}

/** `keyLine` is set where a key was made, and is for the keys file. A file that has a public key keeps it. */
export function newDotenvxFile({
  file,
  keys,
}: {
  file: SourceText;
  keys: readonly Key[];
}): Result<Saved & { keyLine?: string }> {
  const { text, fileName } = file;
  const entries = entriesIn(text);
  if (fileName === KEYS_FILE)
    return fail('usage', 'This file holds the private keys, and cannot be encrypted with them.');
  const checked =
    file.surroundings?.charset && /\P{ASCII}/u.test(text)
      ? fail('not-text', 'It is not saved as UTF-8, which dotenvx needs.')
      : checkAllRead(text, entries);
  if (!checked.ok) return checked;
  const clear = entries.filter(canEncrypt);
  if (clear.length === 0) return fail('usage', 'The file has no value left to encrypt.');
  const [own, [given]] = [publicKeyIn(entries), keyPairsAmong(keys)];
  if (own === undefined && keys.length > 0 && !given)
    return fail('unfit-key', 'A private key of dotenvx is 64 hex digits.');
  const pair = given ?? newKeyPair();
  const tokens = tokensFor(clear, own ?? pair.publicKey);
  if (!tokens.ok) return tokens;
  const sealed = applyReplacements(text, tokens.value);
  if (own !== undefined) return ok({ text: sealed });
  const suffix = keySuffixOf(fileName).replace(/[^\w.-]/g, '_');
  const shebang = /^#!.*\r?\n/.exec(sealed)?.[0] ?? '';
  return ok({
    text: `${shebang}${PUBLIC_KEY_NAME}${suffix}="${pair.publicKey}"${lineEndingOf(text).repeat(2)}${sealed.slice(shebang.length)}`,
    ...(!given && { keyLine: `${PRIVATE_KEY_NAME}${suffix}=${toHex(pair.privateKey)}` }),
  });
}

export async function newAgeFile({
  file,
  bytes,
  key,
}: {
  file: SourceText;
  bytes: Uint8Array;
  key: Key;
}): Promise<Result<Saved>> {
  const sealed = await encryptAny(ageFor(file.surroundings?.recipients), bytes, key, { timestamp: 0n });
  return sealed.ok ? ok({ text: `${sealed.value}\n` }) : sealed;
}
