import { findScheme, hashPassword as hash, SCHEME_IDS } from '../../../shared/passwords/make.ts';
import type { Command } from '../parts/command.ts';
import { KEY_OPTIONS, requireKey } from '../parts/key-options.ts';
import { complain, printed } from '../parts/output.ts';

export const hashPassword: Command = {
  usage: '[--scheme SCHEME] [KEY]',
  details: 'The key options supply the password; with none, a terminal is asked twice.',
  operands: [0, 0],
  options: {
    scheme: { short: 's', value: 'SCHEME', help: `${SCHEME_IDS}. The default is bcrypt` },
    ...KEY_OPTIONS,
  },
  async run(invocation) {
    const scheme = findScheme(invocation.text('scheme'));
    if (!scheme.ok) return scheme;
    const key = await requireKey(invocation, { noun: 'Password', twice: true });
    const made = key.ok ? await hash(scheme.value, key.value.password) : key;
    if (!made.ok) return made;
    if (scheme.value.warning) complain(`Warning: ${scheme.value.warning}`);
    return printed(`${made.value}\n`);
  },
};
