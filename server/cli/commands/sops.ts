// The commands that only a SOPS file has.
import { fail } from '../../../shared/base/result.ts';
import type { CommandArguments } from '../../../shared/contract.ts';
import { visible } from '../../../shared/text/display.ts';
import { changeRecipients, listRecipients } from '../../secrets/sealed/recipients.ts';
import { updateMac as updateMacOf } from '../../secrets/team-values.ts';
import type { Command as Feature } from '../../session/session.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { KEY_OPTIONS, YES_OPTION } from '../parts/key-options.ts';
import { printed } from '../parts/output.ts';
import { FOUND_KEYS, KeyedFiles } from '../parts/with-keys.ts';

async function edit(
  invocation: Invocation,
  feature: Feature,
  more: CommandArguments = {},
): ReturnType<Command['run']> {
  const [path = ''] = invocation.operands;
  const files = new KeyedFiles(invocation, { isWriting: true });
  const report = await files.run(path, (session, args) => feature(session, { ...args, ...more }));
  return report.ok ? files.save(new Map([[path, report.value]])) : report;
}

export const recipients: Command = {
  usage: '[--add PUBLIC-KEY]… [--remove RECIPIENT]… [KEY] FILE',
  details: `With no change, it lists them. Removing one makes a new data key; old commits stay readable. ${FOUND_KEYS}`,
  operands: [1, 1],
  options: {
    add: { value: 'PUBLIC-KEY', help: 'An age or SSH key' },
    remove: { value: 'RECIPIENT', help: 'As it is listed' },
    group: { value: 'N', help: 'The key group to add to, from 1' },
    ...KEY_OPTIONS,
    ...YES_OPTION,
  },
  async run(invocation) {
    const { flag, text, texts, operands } = invocation;
    const group = flag('group') ? Number(text('group')) : undefined;
    if (group !== undefined && !Number.isInteger(group))
      return fail('usage', '--group takes a whole number.');
    if (flag('add') || flag('remove'))
      return edit(invocation, changeRecipients, { recipients: texts('add'), remove: texts('remove'), group });
    const listed = await new KeyedFiles(invocation).run(operands[0] ?? '', listRecipients);
    if (!listed.ok) return listed;
    const { groups, threshold } = listed.value;
    const headingOf = (index: number): string[] =>
      groups.length > 1 ? [`# group ${index + 1}; it takes ${threshold} of ${groups.length}`] : [];
    return printed(
      groups
        .flatMap((members, index) => [
          ...headingOf(index),
          ...members.map(({ recipient }) => visible(recipient)),
        ])
        .join('\n') + '\n',
    );
  },
};

export const updateMac: Command = {
  usage: '[KEY] FILE',
  details: `It vouches for every change that was made to the file without its key, and encrypts values that were added in the clear. ${FOUND_KEYS}`,
  operands: [1, 1],
  options: { ...KEY_OPTIONS, ...YES_OPTION },
  run: (invocation) => edit(invocation, updateMacOf),
};
