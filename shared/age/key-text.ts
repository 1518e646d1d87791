// What the text of a key is to age. An identity is kept, named and typed like any other key.
import { bech32 } from '@scure/base';
import type { Key } from '../ciphers/parts/key.ts';
import { view } from '../text/bytes.ts';
import { AGE_BEGIN } from './armour.ts';

export const textOfKey = ({ password }: Key): string => view(password).toString();

export const nativeIdentitiesIn = (text: string): string[] =>
  text.match(/(?<=^[ \t]*|\s)AGE-SECRET-KEY-(?:PQ-)?1[0-9A-Z]{58}\b/gm) ?? [];

/** By its checksum. */
export const hasMistypedIdentity = (text: string): boolean =>
  (text.match(/^[ \t]*AGE-SECRET-KEY-\S*/gm) ?? []).some((line) => !bech32.decodeUnsafe(line.trim(), false));

export const isSshPrivateKey = (text: string): boolean =>
  /^\s*-----BEGIN (?:[A-Z]+ )?PRIVATE KEY-----/.test(text);

/** An identity file may itself be an age file, under a passphrase. */
export const isLockedIdentityFile = (text: string): boolean => text.trimStart().startsWith(AGE_BEGIN);

export const NEEDS_PASSPHRASE = 'needs its passphrase';

export const isIdentity = (text: string): boolean =>
  isSshPrivateKey(text) || isLockedIdentityFile(text) || nativeIdentitiesIn(text).length > 0;

/** One a line, as in a recipients file, or with commas between them, as in .sops.yaml. */
export const recipientsIn = (text: string): string[] =>
  text
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*#/.test(line))
    .flatMap((line) => line.split(/[\s,]+(?=age1[a-z0-9]{50}|ssh-\w+ AAAA)/))
    .map((each) => each.replace(/^[\s,]+|[\s,]+$/g, ''))
    .filter(Boolean);

export const looksLikeRecipient = (text: string): boolean => /^(?:age1[a-z0-9]{50}|ssh-\w+ AAAA)/.test(text);

/** An SSH key is the same key whatever its comment. */
export const recipientId = (recipient: string): string => recipient.trim().split(/\s+/, 2).join(' ');

export const identityFileOf = ({ identity, recipient }: { identity: string; recipient: string }): string =>
  `# public key: ${recipient}\n${identity}`;
