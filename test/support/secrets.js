import { editing } from './editing.js';
import { hashlens } from './cli.js';

/** That of the key "phrase". */
export const PASSPHRASE = 'pwonu3co51';
export const ONLY_PHRASE = { settings: { keys: [{ name: 'phrase', env: 'PHRASE' }] } };
export const YES = ({ actions }) => actions[0];

/** Input for a test. The interop suite has the real tools judge what the command line writes. */
export const sealed = (options, plaintext, key = PASSPHRASE) =>
  hashlens(`encrypt -f ${options} --key-env K`, { input: plaintext, env: { K: key } }).stdout.trim();

export const opened = (ciphertext, key = PASSPHRASE) =>
  hashlens('decrypt --key-env K', { input: ciphertext, env: { K: key } }).stdout;

/** A vault's lines, indented for a block, with the cursor on it. */
export const block = (vault, indent = '  ') => vault.replace(/^/gm, indent).replace('$', '$‸');

/** Runs one command in a fixture, with only the passphrase as a key. */
export async function after(command, name, fixture, args, options) {
  const editor = await editing(name, fixture, { ...ONLY_PHRASE, ...options });
  const before = editor.text();
  const { value, error } = await editor.run(command, args);
  return { editor, text: editor.text(), isUntouched: editor.text() === before, ...value, ...error };
}
