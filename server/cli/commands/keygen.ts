import { generateKey } from '../../../shared/ciphers/parts/key.ts';
import type { Command } from '../parts/command.ts';
import { printed } from '../parts/output.ts';

export const keygen: Command = {
  usage: '',
  details: 'It is 256 random bits, as a JWK. Keep a copy: what it encrypts is lost without it.',
  operands: [0, 0],
  options: {},
  run: () => printed(`${generateKey()}\n`),
};
