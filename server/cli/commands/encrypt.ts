import { existsSync } from 'node:fs';
import { LIMITS } from '../../../shared/base/limits.ts';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { isNamedBy } from '../../../shared/ciphers/decrypt.ts';
import { encrypt as encryptBytes, findVariant } from '../../../shared/ciphers/encrypt.ts';
import { CIPHER_FORMATS, DEFAULT_FORMAT, findFormat } from '../../../shared/ciphers/formats.ts';
import { sealingFor } from '../../../shared/edits/sealing.ts';
import { writeAtomically } from '../../files/write-atomically.ts';
import { timestampIn } from '../../session/clock.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { readInput, STANDARD_INPUT } from '../parts/input.ts';
import {
  KEY_OPTIONS,
  RECIPIENT_OPTION,
  requireKeys,
  TUNING_OPTIONS,
  YES_OPTION,
} from '../parts/key-options.ts';
import { printed } from '../parts/output.ts';
import { TIME_OPTION } from './time-hash.ts';

const idsWhere = (authenticated: boolean): string =>
  CIPHER_FORMATS.filter((format) => format.authenticated === authenticated)
    .map(({ id }) => id)
    .join(', ');

const BY_FILE_NAME = ['sops', 'dotenvx'];

async function encryptedWithKey(
  invocation: Invocation,
  path: string,
): Promise<Result<{ original: Buffer; content: string }>> {
  const { text } = invocation;
  const format = findFormat(text('format') ?? DEFAULT_FORMAT.id);
  if (!format.ok) return format;
  const variant = findVariant(format.value, text('variant'));
  if (!variant.ok) return variant;
  const timestamp = timestampIn({ time: invocation.text('time') });
  if (!timestamp.ok) return timestamp;
  const keys = await requireKeys(invocation, format.value, { toEncrypt: true });
  if (!keys.ok) return keys;
  const vaultId = text('vault-id');
  const sealing = sealingFor({
    keys: keys.value,
    keyName: keys.value.find((key) => isNamedBy(key, vaultId))?.name,
    format: format.value.id,
    encoding: text('encoding'),
    variant: variant.value,
    vaultId,
    timestamp: timestamp.value,
  });
  if (!sealing.ok) return sealing;
  const plaintext = await readInput(LIMITS.plaintext, path);
  if (!plaintext.ok) return plaintext;
  const ciphertext = encryptBytes(format.value, plaintext.value, sealing.value.key, sealing.value);
  return ciphertext.ok ? ok({ original: plaintext.value, content: `${ciphertext.value}\n` }) : ciphertext;
}

export const encrypt: Command = {
  usage: '[-f FORMAT] [-e ENCODING] [KEY] [--in-place] [FILE | < plaintext]',
  details:
    'The input is taken byte for byte, a final newline included. With no key named, a terminal is asked for one. The formats sops and dotenvx encrypt the values of FILE; sops goes by .sops.yaml.',
  operands: [0, 1],
  options: {
    format: {
      short: 'f',
      value: 'FORMAT',
      help: `sops, dotenvx, ${idsWhere(true)}; or, unauthenticated, ${idsWhere(false)}. The default is ${DEFAULT_FORMAT.id}`,
    },
    encoding: {
      short: 'e',
      value: 'ENCODING',
      help: 'For the aes formats, hex or base64url. For jasypt, base64 or hex',
    },
    'vault-id': { value: 'ID', help: 'The label of an Ansible vault' },
    'in-place': { short: 'i', help: 'Replace FILE, and print nothing' },
    ...RECIPIENT_OPTION,
    ...YES_OPTION,
    ...TIME_OPTION,
    ...KEY_OPTIONS,
    ...TUNING_OPTIONS,
  },
  async run(invocation) {
    const [path = STANDARD_INPUT] = invocation.operands;
    const format = invocation.text('format')?.toLowerCase() ?? '';
    if (path === STANDARD_INPUT && (invocation.flag('in-place') || BY_FILE_NAME.includes(format)))
      return fail(
        'usage',
        invocation.flag('in-place')
          ? '--in-place needs a FILE.'
          : `${format} goes by a file's name, so it needs a FILE.`,
      );
    // It is not repeated, since it may be a secret that was meant for standard input.
    if (path !== STANDARD_INPUT && !existsSync(path))
      return fail('usage', 'There is no such FILE. A value to encrypt goes on standard input.');
    if (invocation.flag('recipient') && !['sops', 'age'].includes(format))
      return fail('usage', '--recipient is for -f sops and -f age.');
    const sealed = [...BY_FILE_NAME, 'age'].includes(format)
      ? await (await import('../parts/encrypted-file.ts')).encryptedForTeam(invocation, path)
      : await encryptedWithKey(invocation, path);
    if (!sealed.ok) return sealed;
    if (!invocation.flag('in-place')) return printed(sealed.value.content);
    const written = await writeAtomically([{ path, ...sealed.value }]);
    return written.ok ? ok(0) : written;
  },
};
