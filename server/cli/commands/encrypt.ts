import { LIMITS } from '../../../shared/base/limits.ts';
import { isNamedBy } from '../../../shared/ciphers/decrypt.ts';
import { encrypt as encryptBytes, findVariant } from '../../../shared/ciphers/encrypt.ts';
import { CIPHER_FORMATS, DEFAULT_FORMAT, findFormat } from '../../../shared/ciphers/formats.ts';
import { sealingFor } from '../../../shared/edits/sealing.ts';
import { timestampIn } from '../../session/clock.ts';
import type { Command } from '../parts/command.ts';
import { readInput } from '../parts/input.ts';
import { KEY_OPTIONS, requireKeys, TUNING_OPTIONS } from '../parts/key-options.ts';
import { printed } from '../parts/output.ts';
import { TIME_OPTION } from './time-hash.ts';

const idsWhere = (authenticated: boolean): string =>
  CIPHER_FORMATS.filter((format) => format.authenticated === authenticated)
    .map(({ id }) => id)
    .join(', ');

export const encrypt: Command = {
  usage: '[-f FORMAT] [-e ENCODING] [KEY] < plaintext',
  details:
    'The input is taken byte for byte, a final newline included. With no key named, a terminal is asked for one.',
  operands: [0, 0],
  options: {
    format: {
      short: 'f',
      value: 'FORMAT',
      help: `${idsWhere(true)}; or, unauthenticated, ${idsWhere(false)}. The default is ${DEFAULT_FORMAT.id}`,
    },
    encoding: {
      short: 'e',
      value: 'ENCODING',
      help: 'For the aes formats, hex or base64url. For jasypt, base64 or hex',
    },
    'vault-id': { value: 'ID', help: 'The label of an Ansible vault' },
    ...TIME_OPTION,
    ...KEY_OPTIONS,
    ...TUNING_OPTIONS,
  },
  async run(invocation) {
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
    const plaintext = await readInput(LIMITS.plaintext);
    const ciphertext = plaintext.ok
      ? encryptBytes(format.value, plaintext.value, sealing.value.key, sealing.value)
      : plaintext;
    return ciphertext.ok ? printed(`${ciphertext.value}\n`) : ciphertext;
  },
};
