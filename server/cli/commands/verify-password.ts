import { verifiable, VERIFIED_SCHEMES, verifyPassword as verify } from '../../../shared/passwords/verify.ts';
import type { Command } from '../parts/command.ts';
import { KEY_OPTIONS, requireKey } from '../parts/key-options.ts';
import { printed } from '../parts/output.ts';

export const verifyPassword: Command = {
  usage: '[KEY] HASH',
  details: `The key options supply the password; with none, a terminal is asked. It verifies ${VERIFIED_SCHEMES}.`,
  operands: [1, 1],
  options: KEY_OPTIONS,
  async run(invocation) {
    const [token = ''] = invocation.operands;
    const hash = verifiable(token);
    const key = hash.ok ? await requireKey(invocation, { noun: 'Password' }) : hash;
    const scheme = key.ok ? await verify({ token, password: key.value.password }) : key;
    return scheme.ok ? printed(`The password matches this ${scheme.value} hash.\n`) : scheme;
  },
};
