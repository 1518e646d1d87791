import { fail, ok, type Result } from '../../../shared/base/result.ts';
import type { Key } from '../../../shared/ciphers/parts/key.ts';
import type { Report } from '../../../shared/contract.ts';
import { reencrypt as reencryptDocument } from '../../secrets/commands.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { KEY_OPTIONS, namesKey, requireKey, TUNING_OPTIONS } from '../parts/key-options.ts';
import { FILE_OPTIONS, FOUND_KEYS, KeyedFiles } from '../parts/with-keys.ts';
import { FORMAT_OPTIONS, formatIn } from './set.ts';

const NEW_KEY_OPTIONS = Object.fromEntries(
  Object.entries({ ...KEY_OPTIONS, ...TUNING_OPTIONS }).map(([name, { value }]) => [
    `new-${name}`,
    { value, help: `As --${name}, for what is written` },
  ]),
);

async function newKeyIn(invocation: Invocation): Promise<Result<Key | undefined>> {
  const renamed = {
    ...invocation,
    text: (name: string) => invocation.text(`new-${name}`),
    flag: (name: string) => invocation.flag(`new-${name}`),
  };
  if (!namesKey(renamed))
    return renamed.flag('rounds') || renamed.flag('key-encoding')
      ? fail('usage', 'Name the new key, with --new-key-env or --new-key-file.')
      : ok(undefined);
  const key = await requireKey(renamed, { readsKeyFiles: true });
  // The old key may be in the same place, read in another way.
  return key.ok ? ok({ ...key.value, name: `${key.value.name} (new)` }) : key;
}

export const reencrypt: Command = {
  usage: '[KEY] [--new-key-file PATH | --new-key-env VAR] [-f FORMAT] FILE…',
  details: `KEY opens the values. Whatever is not named stays as each has it. If one value does not open, no file is changed. ${FOUND_KEYS}`,
  operands: [1, Infinity],
  takesWildcards: true,
  options: { ...FORMAT_OPTIONS, ...FILE_OPTIONS, ...NEW_KEY_OPTIONS },
  async run(invocation) {
    const newKey = await newKeyIn(invocation);
    if (!newKey.ok) return newKey;
    const files = new KeyedFiles(invocation, { newKey: newKey.value, isWriting: true });
    const named = { ...formatIn(invocation), variant: invocation.text('new-variant'), all: true };
    const reports = new Map<string, Report>();
    let isAnyChanged = false;
    for (const path of new Set(invocation.operands)) {
      const report = await files.run(path, async (session, args) => {
        const outcome = await reencryptDocument(session, { ...args, ...named });
        isAnyChanged ||= outcome.ok;
        return !outcome.ok && outcome.error.code === 'not-found'
          ? ok<Report>({ level: 'warning', message: outcome.error.message })
          : outcome;
      });
      if (!report.ok) return report;
      reports.set(path, report.value);
    }
    const [[path, first] = []] = reports;
    return (isAnyChanged as boolean)
      ? files.save(reports)
      : fail('not-found', `${path ?? ''}: ${first?.message ?? ''}`);
  },
};
