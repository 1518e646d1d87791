import { AGE_BEGIN } from '../../../shared/age/armour.ts';
import { LIMITS } from '../../../shared/base/limits.ts';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { decrypt as decryptBytes, recognise, settingsAdvice } from '../../../shared/ciphers/decrypt.ts';
import { findVariant } from '../../../shared/ciphers/encrypt.ts';
import { FORMAT_IDS } from '../../../shared/ciphers/formats.ts';
import { teamToolOf } from '../../../shared/sealed/parts/kind.ts';
import { editableFile } from '../../../shared/sealed/parts/saved-file.ts';
import { toBase64 } from '../../../shared/text/bytes.ts';
import { asText } from '../../../shared/text/display.ts';
import { decodeSavedText } from '../../../shared/text/saved-text.ts';
import type { Command, ExitStatus, Invocation } from '../parts/command.ts';
import { readInput, STANDARD_INPUT } from '../parts/input.ts';
import { KEY_OPTIONS, requireKeys, TUNING_OPTIONS, YES_OPTION } from '../parts/key-options.ts';
import { complain, printed } from '../parts/output.ts';

/** What `ansible-vault encrypt_string` prints before the vault. */
const VAULT_TAG = /^(?:[^\r\n]{0,200}:)?\s{0,200}!vault +\|[-+]?\s/;

/** `openssl enc` writes binary unless it is given -a. */
function ciphertextOf(saved: Buffer): Result<string> {
  if (isBinaryOpenSsl(saved)) return ok(toBase64(saved));
  const text = decodeSavedText(saved);
  return text.ok
    ? text
    : fail('not-text', 'The ciphertext is not text. Give it in the hex or base64 of its format.');
}

const isBinaryOpenSsl = (saved: Buffer): boolean => saved.toString('latin1', 0, 8) === 'Salted__';

/** A file of SOPS, dotenvx or age is known by its content, wherever it comes from. */
function isTeamFile(saved: Buffer): boolean {
  const file = editableFile(saved);
  const text = file.ok ? file.value.text : '';
  return (
    text.trimStart().startsWith(AGE_BEGIN) || teamToolOf({ text, fileName: '', languageId: '' }) !== undefined
  );
}

async function printOpened(invocation: Invocation, path: string, saved: Buffer): Promise<Result<ExitStatus>> {
  const opened = await (await import('../parts/opened-file.ts')).openedFile(invocation, path, saved);
  return opened.ok ? printed(opened.value) : opened;
}

export const decrypt: Command = {
  usage: '[-f FORMAT] [KEY] [FILE | < ciphertext]',
  details:
    'It prints the exact bytes of one ciphertext, or FILE with every secret in it opened. With no key named, a terminal is asked for one. A plain time hash needs none.',
  operands: [0, 1],
  options: {
    format: { short: 'f', value: 'FORMAT', help: `${FORMAT_IDS.join(', ')}. Only the aes formats need it` },
    binary: {
      help: 'Accept an openssl or jasypt result that is not text, although a wrong key gives one too',
    },
    ...KEY_OPTIONS,
    ...TUNING_OPTIONS,
    ...YES_OPTION,
  },
  async run(invocation) {
    const [path = STANDARD_INPUT] = invocation.operands;
    const saved = await readInput(LIMITS.ciphertext, path);
    if (!saved.ok) return saved;
    // The options for one ciphertext say that the file is one.
    const isOne =
      path === STANDARD_INPUT ||
      invocation.flag('format') ||
      invocation.flag('binary') ||
      isBinaryOpenSsl(saved.value);
    if (!isOne || isTeamFile(saved.value)) return printOpened(invocation, path, saved.value);
    const input = ciphertextOf(saved.value);
    if (!input.ok) return input;
    const ciphertext = input.value.replace(VAULT_TAG, '');
    const formatId = invocation.text('format');
    const recognised = recognise(ciphertext, formatId);
    if (!recognised.ok) return recognised;
    const [first] = recognised.value;
    if (!first || (!first.format.pattern && formatId === undefined)) {
      return fail(
        'usage',
        'Nothing marks the format of this ciphertext. If it is AES, give -f aes-ecb, aes-cbc or aes-ctr.',
      );
    }

    const variant = findVariant(first.format, invocation.text('variant'));
    if (!variant.ok) return variant;
    const keys = first.envelope.clear ? ok([]) : await requireKeys(invocation, first.format);
    const opened = keys.ok ? decryptBytes(ciphertext, keys.value, formatId) : keys;
    if (!opened.ok) return opened;
    const { plaintext, certain } = opened.value;
    if (!certain && !invocation.flag('binary')) {
      // Several derivations are tried for these, so valid padding by chance is likelier still.
      if (first.format.variants && asText(plaintext) === undefined) {
        return fail(
          'wrong-key',
          `The result is not text, so the key is probably wrong. If binary data was encrypted, add --binary.${settingsAdvice(first.format)}`,
        );
      }
      complain(`Warning: ${first.format.name} cannot prove that the key is right. Check the result.`);
    }
    return printed(plaintext);
  },
};
