import { getValue } from '../../secrets/by-path.ts';
import type { Command } from '../parts/command.ts';
import { complain, printed } from '../parts/output.ts';
import { FILE_OPTIONS, FOUND_KEYS, KeyedFiles, UNPROVEN } from '../parts/with-keys.ts';

export const PATHS =
  'PATH is dotted, as in db.password or hosts.0.token, or a JSON Pointer. In .env and .properties it is the name.';

export const get: Command = {
  usage: '[KEY] FILE PATH',
  details: `It prints the exact bytes, with no newline after them. ${PATHS} ${FOUND_KEYS}`,
  operands: [2, 2],
  options: FILE_OPTIONS,
  async run(invocation) {
    const [file = '', path = ''] = invocation.operands;
    const value = await new KeyedFiles(invocation).run(file, (session, args) =>
      getValue(session, args, path),
    );
    if (!value.ok) return value;
    if (!value.value.certain) complain(UNPROVEN);
    return printed(value.value.bytes);
  },
};
