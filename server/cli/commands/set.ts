import { LIMITS } from '../../../shared/base/limits.ts';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { FORMAT_IDS } from '../../../shared/ciphers/formats.ts';
import type { CommandArguments } from '../../../shared/contract.ts';
import { fromUtf8 } from '../../../shared/text/bytes.ts';
import { setValue } from '../../secrets/by-path.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { readInput } from '../parts/input.ts';
import { RECIPIENT_OPTION } from '../parts/key-options.ts';
import { FILE_OPTIONS, FOUND_KEYS, KeyedFiles } from '../parts/with-keys.ts';
import { PATHS } from './get.ts';

export const FORMAT_OPTIONS = {
  format: { short: 'f', value: 'FORMAT', help: `${FORMAT_IDS.join(', ')}. The default follows the file` },
  encoding: {
    short: 'e',
    value: 'ENCODING',
    help: 'For the aes formats, hex or base64url. For jasypt, base64 or hex',
  },
  'vault-id': { value: 'ID', help: 'The label of an Ansible vault' },
  ...RECIPIENT_OPTION,
};

export const formatIn = ({ text }: Invocation): CommandArguments => ({
  format: text('format'),
  encoding: text('encoding'),
  vaultId: text('vault-id'),
});

async function readValue(): Promise<Result<Buffer>> {
  const typed = process.stdin.isTTY
    ? await (await import('../parts/prompt.ts')).askHidden(['Value: '])
    : undefined;
  return typed ? ok(Buffer.from(typed.join(''))) : readInput(LIMITS.plaintext);
}

export const set: Command = {
  usage: '[KEY] [-f FORMAT] FILE PATH < value',
  details: `The input is taken byte for byte, and a terminal does not show it. The last key of PATH is added if it is new. ${PATHS} ${FOUND_KEYS}`,
  operands: [2, 2],
  options: { ...FORMAT_OPTIONS, ...FILE_OPTIONS },
  async run(invocation) {
    const [file = '', path = ''] = invocation.operands;
    const input = await readValue();
    if (!input.ok) return input;
    const value = fromUtf8(input.value);
    if (value === undefined) return fail('not-text', 'The value is not UTF-8 text. Give it in base64.');
    const files = new KeyedFiles(invocation, { isWriting: true });
    const named = { ...formatIn(invocation), variant: invocation.text('variant') };
    const report = await files.run(file, (session, args) =>
      setValue(session, { ...args, ...named }, path, value),
    );
    return report.ok ? files.save(new Map([[file, report.value]])) : report;
  },
};
