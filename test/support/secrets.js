import { parseArgs } from 'node:util';
import { decrypt, encrypt } from '../../shared/index.ts';
import { editing } from './editing.js';
import { valueOf } from './values.js';

/** That of the key "phrase". */
export const PASSPHRASE = 'pwonu3co51';
export const ONLY_PHRASE = { settings: { keys: [{ name: 'phrase', env: 'PHRASE' }] } };
export const YES = ({ actions }) => actions[0];

const FLAGS = {
  'vault-id': { type: 'string' },
  variant: { type: 'string' },
  rounds: { type: 'string' },
  encoding: { type: 'string', short: 'e' },
};

/** Input for a test, from a format and the flags of `hashlens encrypt`. The interop suite has the real tools judge these formats. */
export function sealed(words, plaintext, key = PASSPHRASE) {
  const [format, ...args] = words.split(' ');
  const { 'vault-id': vaultId, rounds, ...options } = parseArgs({ args, options: FLAGS }).values;
  return valueOf(encrypt(plaintext, key, { ...options, format, vaultId, rounds: rounds && Number(rounds) }));
}

/** The text may have a vault's key and tag before it. */
export const opened = (ciphertext, key = PASSPHRASE) =>
  valueOf(decrypt(ciphertext.replace(/^.*!vault \|/, ''), key)).text;

/** A vault's lines, indented for a block, with the cursor on it. */
export const block = (vault, indent = '  ') => vault.replace(/^/gm, indent).replace('$', '$‸');

/** Runs one command in a fixture, with only the passphrase as a key. */
export async function after(command, name, fixture, args, options) {
  const editor = await editing(name, fixture, { ...ONLY_PHRASE, ...options });
  const before = editor.text();
  const { value, error } = await editor.run(command, args);
  return { editor, text: editor.text(), isUntouched: editor.text() === before, ...value, ...error };
}
