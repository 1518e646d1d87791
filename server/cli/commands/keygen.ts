import { identityFileOf } from '../../../shared/age/key-text.ts';
import { generateKey } from '../../../shared/ciphers/parts/key.ts';
import type { Command } from '../parts/command.ts';
import { printed } from '../parts/output.ts';

export const keygen: Command = {
  usage: '[--age]',
  details: 'It is 256 random bits, as a JWK. Keep a copy: what it encrypts is lost without it.',
  operands: [0, 0],
  options: { age: { help: 'An age identity instead, for age and SOPS, with its public key in a comment' } },
  async run({ flag }) {
    if (!flag('age')) return printed(`${generateKey()}\n`);
    const made = await (await import('../../../shared/age/age.ts')).newIdentity();
    return made.ok ? printed(`${identityFileOf(made.value)}\n`) : made;
  },
};
