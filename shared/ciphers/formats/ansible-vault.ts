// A header line, then the hex of three hex lines: salt, HMAC-SHA-256, and the padded text under AES-256-CTR.
import { createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { fail, ok, type Result } from '../../base/result.ts';
import { sameBytes } from '../../digests/hashing.ts';
import { fromHex, toHex, toUtf8, view } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import { AES_BLOCK, type BlockCipher, decipher, encipher, unpad } from '../parts/block-cipher.ts';
import type { CipherFormat, Envelope } from '../parts/format.ts';
import { distinctPasswords, type Key } from '../parts/key.ts';

const MARK = '$ANSIBLE_VAULT';
const ROUNDS = 10_000;
const SALT_SIZE = 32;
const LINE_LENGTH = 80;
/** Lines end in a real line break, or in an escaped one where the vault stands in a string. */
const LINE_BREAK = String.raw`(?:\s|\\r|\\n)+`;

/** Python's `bytes.strip`, of white space unless a pattern says otherwise. */
export function stripped(bytes: Uint8Array, kept = /[^\t-\r ]/): Buffer {
  const isKept = (byte: number): boolean => kept.test(String.fromCharCode(byte));
  return view(bytes).subarray(Math.max(0, bytes.findIndex(isKept)), bytes.findLastIndex(isKept) + 1);
}

/** Ansible's reading of the key first, which keeps a BOM and inner CRs, and then that of a text editor. */
function passwordsOf({ vaultPassword, savedAs, kind, password }: Key): Uint8Array[] {
  const byAnsible = vaultPassword ?? (savedAs && stripped(savedAs));
  return distinctPasswords(byAnsible, kind === 'passphrase' ? stripped(password) : password);
}

function deriveKeys(
  password: Uint8Array,
  salt: Uint8Array,
): { cipher: BlockCipher; mac: (ciphertext: Uint8Array) => Buffer } {
  const derived = pbkdf2Sync(password, salt, ROUNDS, 80, 'sha256');
  return {
    cipher: { name: 'aes-256-ctr', key: derived.subarray(0, 32), iv: derived.subarray(64) },
    mac: (ciphertext) => createHmac('sha256', derived.subarray(32, 64)).update(ciphertext).digest(),
  };
}

function parse(text: string): Result<Envelope> | undefined {
  if (!text.startsWith(`${MARK};`)) return undefined;
  const [header = '', ...lines] = text
    .replace(/\\[rn]/g, '\n')
    .trimEnd()
    .split(/\s+/);
  const [, version = '', cipherName = '', keyId] = header.split(';');
  if (!['1.1', '1.2'].includes(version) || cipherName !== 'AES256') {
    return fail('unsupported', `Hashlens reads Ansible Vault 1.1 and 1.2 with AES256, not ${quote(header)}.`);
  }
  const parts = fromHex(lines.join(''))?.toString('latin1').split('\n') ?? [];
  const [salt, mac, ciphertext] = parts.map(fromHex);
  if (parts.length !== 3 || !salt?.length || mac?.length !== 32 || !ciphertext?.length) {
    return fail(
      'malformed',
      'The Ansible vault is damaged: its body is not a salt, a MAC and a ciphertext in hex.',
    );
  }
  return ok({
    description: `Version ${version}, AES-256-CTR with HMAC-SHA-256`,
    keyId,
    derivesKey: true,
    open(key) {
      const keys = passwordsOf(key)
        .map((password) => deriveKeys(password, salt))
        .find((each) => sameBytes(each.mac(ciphertext), mac));
      if (!keys) return ok([]);
      return ok(
        unpad(decipher(keys.cipher, ciphertext)).map(({ plaintext }) => ({
          plaintext,
          checkedBits: Infinity,
        })),
      );
    },
  });
}

export const ansibleVault: CipherFormat = {
  id: 'ansible-vault',
  name: 'Ansible Vault',
  summary: 'A !vault block, or a whole file',
  authenticated: true,
  readsKeyFiles: true,
  pattern: new RegExp(
    String.raw`\$ANSIBLE_VAULT;[^\s\\"']{1,200}(?:${LINE_BREAK}[0-9a-fA-F]+(?=[ \t]*(?:[\r\n]|$)|["'\x60\\<]))*`,
    'g',
  ),
  parse,
  seal(plaintext, key, { vaultId }) {
    if (vaultId !== undefined && !/^[^\s;\\"']{1,100}$/.test(vaultId)) {
      return fail(
        'usage',
        `${quote(vaultId)} cannot be a vault id: it must be one word with no ";" or quotes.`,
      );
    }
    const [password] = passwordsOf(key);
    if (!password?.length) return fail('unfit-key', 'Ansible takes no password that is only white space.');
    const salt = randomBytes(SALT_SIZE);
    const keys = deriveKeys(password, salt);
    // Ansible pads although CTR has no need of it.
    const padLength = AES_BLOCK - (plaintext.length % AES_BLOCK);
    const ciphertext = encipher(keys.cipher, Buffer.concat([plaintext, Buffer.alloc(padLength, padLength)]));
    const body = toHex(toUtf8([salt, keys.mac(ciphertext), ciphertext].map(toHex).join('\n')));
    const header = vaultId === undefined || vaultId === 'default' ? '1.1;AES256' : `1.2;AES256;${vaultId}`;
    return ok(
      [`${MARK};${header}`, ...(body.match(new RegExp(`.{1,${LINE_LENGTH}}`, 'g')) ?? [])].join('\n'),
    );
  },
};

export const isVault = (text: string): boolean => text.startsWith(`${MARK};`) && parse(text)?.ok === true;
