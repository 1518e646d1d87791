// Opens and makes age files, with the age-encryption library.
import {
  Decrypter,
  Encrypter,
  generateX25519Identity,
  type Identity,
  identityToRecipient,
  type Recipient,
} from 'age-encryption';
import { listOf, plural } from '../base/quantities.ts';
import { DONE, fail, type Failed, ok, type Result } from '../base/result.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { toBase64 } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import { fromAgeArmour, stanzaTypes } from './armour.ts';
import {
  isIdentity,
  isLockedIdentityFile,
  isSshPrivateKey,
  looksLikeRecipient,
  nativeIdentitiesIn,
  NEEDS_PASSPHRASE,
  textOfKey,
} from './key-text.ts';
import { readSshPrivateKey } from './ssh-private-key.ts';
import { sshIdentity, sshRecipient, sshTypeOf } from './ssh-stanzas.ts';

export type Audience = { readonly recipients: readonly string[] } | { readonly passphrase: string };

export interface OpenedAge {
  readonly plaintext: Uint8Array;
  readonly keyName: string;
  /** The one reader that is known to be among its recipients. */
  readonly reader: Audience;
  readonly fileKey: Uint8Array;
}

interface Opener {
  readonly keyName: string;
  readonly identity: string | Identity | undefined;
  readonly reader: Audience;
}

const DAMAGED = fail('malformed', 'The age ciphertext is damaged or cut short.');

// Given bytes, the library collects its result with `Response`, for which Node loads a whole HTTP client.

const streamOf = (bytes: Uint8Array): ReadableStream<Uint8Array> =>
  new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });

async function drained(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

const passphrasesAmong = (keys: readonly Key[]): Key[] =>
  keys.filter(
    (key) => key.kind === 'passphrase' && !isIdentity(textOfKey(key)) && !looksLikeRecipient(textOfKey(key)),
  );

/** The identities among the keys, each read only when it is its turn. Those that lack their passphrase go into `locked`. */
async function* identitiesAmong(keys: readonly Key[], locked: Set<string>): AsyncGenerator<Opener> {
  const passphrases = passphrasesAmong(keys);
  for (const key of keys) {
    const { name: keyName } = key;
    let text = textOfKey(key);
    if (isLockedIdentityFile(text)) {
      const file = fromAgeArmour(text);
      const opened = file && (await openAge(file, passphrases));
      if (!opened?.ok) locked.add(keyName);
      text = opened?.ok ? Buffer.from(opened.value.plaintext).toString() : '';
    }
    for (const identity of nativeIdentitiesIn(text)) {
      const recipient = await identityToRecipient(identity).catch(() => undefined);
      if (recipient) yield { keyName, identity, reader: { recipients: [recipient] } };
    }
    if (!isSshPrivateKey(text)) continue;
    const ssh = readSshPrivateKey(
      text,
      passphrases.map(({ password }) => password),
    );
    if (!ssh && text.includes('ENCRYPTED')) locked.add(keyName);
    if (!ssh) continue;
    const recipients = [`${sshTypeOf(ssh.blob) ?? ''} ${toBase64(ssh.blob)}`];
    yield { keyName, identity: sshIdentity(ssh, () => locked.add(keyName)), reader: { recipients } };
  }
}

/** The public keys of the identities among the keys. */
export async function ownRecipients(
  keys: readonly Key[],
): Promise<Result<{ keyName: string; recipient: string }[]>> {
  const found = [];
  for await (const { keyName, reader } of identitiesAmong(keys, new Set()))
    if ('recipients' in reader) found.push(...reader.recipients.map((recipient) => ({ keyName, recipient })));
  return ok(found.filter(({ recipient }) => /^(?:age1|ssh-(?:ed25519|rsa) )/.test(recipient)));
}

function noKeyFor(types: readonly string[], isAnyTried: boolean, locked: ReadonlySet<string>): Failed {
  const names = listOf(
    Array.from(locked, (name) => quote(name, 200)),
    'and',
  );
  if (locked.size > 0) return fail('no-key', `The identity ${names} ${NEEDS_PASSPHRASE}.`);
  if (types[0] === 'scrypt')
    return isAnyTried
      ? fail('wrong-key', 'No known passphrase opens this age ciphertext.')
      : fail('no-key', 'This age ciphertext needs its passphrase.');
  const whom = `This age ciphertext is for ${plural(types.length, 'recipient')}`;
  return isAnyTried
    ? fail('wrong-key', `${whom}, and none of your identities is among them.`)
    : fail('no-key', `${whom}, and no identity was found.`);
}

/** `undefined` if it is not this opener's. The library tells its failures apart only by their messages. */
async function openWith(
  file: Uint8Array,
  { keyName, identity, reader }: Opener,
): Promise<Result<OpenedAge> | undefined> {
  const [header, payload] = [new Decrypter(), new Decrypter()];
  try {
    if (identity !== undefined) header.addIdentity(identity);
    if ('passphrase' in reader) header.addPassphrase(reader.passphrase);
    const fileKey = await header.decryptHeader(file);
    payload.addIdentity({ unwrapFileKey: () => fileKey });
    return ok({ plaintext: await drained(await payload.decrypt(streamOf(file))), keyName, reader, fileKey });
  } catch (error) {
    if (String(error).includes('no identity matched')) return undefined;
    return String(error).includes('work factor')
      ? fail('too-large', 'Its passphrase asks for more than 1 GiB of memory.')
      : DAMAGED;
  }
}

export async function openAge(file: Uint8Array, keys: readonly Key[]): Promise<Result<OpenedAge>> {
  const [types, locked] = [stanzaTypes(file), new Set<string>()];
  if (types.length === 0) return DAMAGED;
  // Each passphrase takes seconds, and the one that was typed last is the likeliest.
  const openers =
    types[0] === 'scrypt'
      ? passphrasesAmong(keys)
          .map((key): Opener => ({
            keyName: key.name,
            identity: undefined,
            reader: { passphrase: textOfKey(key) },
          }))
          .reverse()
      : identitiesAmong(keys, locked);
  let isAnyTried = false;
  for await (const opener of openers) {
    const opened = await openWith(file, opener);
    if (opened) return opened;
    isAnyTried = true;
  }
  return noKeyFor(types, isAnyTried, locked);
}

async function addRecipient(encrypter: Encrypter, text: string): Promise<Result<void>> {
  // It may be a private key that was pasted by mistake, so it is not repeated.
  if (!looksLikeRecipient(text))
    return fail(
      'usage',
      'A recipient is a public key, which starts with "age1", "ssh-ed25519" or "ssh-rsa".',
    );
  if (/^age1(?!pq1|tag1|tagpq1)[a-z0-9-]+1/.test(text))
    return fail(
      'unsupported',
      `The recipient ${quote(text, 30)} needs an age plugin, and Hashlens starts none.`,
    );
  try {
    const recipient: string | Recipient | undefined = text.startsWith('ssh-')
      ? await sshRecipient(Buffer.from(text.split(' ')[1] ?? '', 'base64'))
      : text;
    if (!recipient)
      return fail('unsupported', 'Of SSH keys, age takes only Ed25519, and RSA of 2,048 bits or more.');
    encrypter.addRecipient(recipient);
    return DONE;
  } catch {
    return fail('malformed', `The recipient ${quote(text, 30)} is mistyped or cut short.`);
  }
}

export async function sealAge(plaintext: Uint8Array, audience: Audience): Promise<Result<Uint8Array>> {
  const encrypter = new Encrypter();
  if ('passphrase' in audience) encrypter.setPassphrase(audience.passphrase);
  else if (audience.recipients.length === 0) return fail('usage', 'There is no recipient to encrypt to.');
  for (const recipient of 'recipients' in audience ? audience.recipients : []) {
    const added = await addRecipient(encrypter, recipient);
    if (!added.ok) return added;
  }
  return encrypter
    .encrypt(plaintext)
    .then(ok, () => fail('malformed', 'One of the recipients is no valid public key.'));
}

export interface NewIdentity {
  readonly identity: string;
  readonly recipient: string;
}

export async function newIdentity(): Promise<Result<NewIdentity>> {
  const identity = await generateX25519Identity();
  return ok({ identity, recipient: await identityToRecipient(identity) });
}
