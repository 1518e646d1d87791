import { parseArgs } from 'node:util';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { quote } from '../../shared/text/display.ts';
import type { Command, Invocation, Option } from './parts/command.ts';

const HELP: Option = { short: 'h', help: '' };
const LIKE_AN_OPTION = /^(?:-[a-z]|--[a-z][a-z-]{1,20}(?:=[^]*)?)$/;

/** Not `parseArgs`'s strict mode: that refuses `--text -x`, and its errors are several lines. */
export function parseInvocation(name: string, command: Command, args: string[]): Result<Invocation> {
  const known = new Map([...Object.entries(command.options), ['help', HELP]]);
  const options = Object.fromEntries(
    [...known].map(([option, { short, value }]) => [
      option,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const isOperand = (arg: string, index: number): boolean =>
    command.takesDashes === true &&
    !args.includes('--') &&
    /^-./s.test(arg) &&
    !LIKE_AN_OPTION.test(arg) &&
    !known.get(args[index - 1]?.slice(2) ?? '')?.value;
  const dashed = args.filter(isOperand);
  const ordered =
    dashed.length > 0 ? [...args.filter((arg, index) => !isOperand(arg, index)), '--', ...dashed] : args;
  const { tokens, positionals } = parseArgs({ args: ordered, options, strict: false, tokens: true });
  const misuse = (cause: string): Result<never> => fail('usage', `${cause} See "hashlens ${name} --help".`);

  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const option = known.get(token.name);
    if (!option) return misuse(`Unknown option ${quote(token.rawName)}.`);
    if (Boolean(option.value) !== (token.value !== undefined)) {
      return misuse(`${token.rawName} ${option.value ? 'needs a' : 'takes no'} value.`);
    }
    given.set(token.name, [...(given.get(token.name) ?? []), token.value ?? '']);
  }
  const [fewest, most] = command.operands;
  if (!given.has('help')) {
    if (positionals.length < fewest) return misuse('An argument is missing.');
    // It is not repeated, since it may be a secret that was meant for standard input.
    if (positionals.length > most)
      return misuse(most === 0 ? `"${name}" takes no arguments.` : 'There are too many arguments.');
  }
  return ok({
    operands: positionals,
    text: (option) => given.get(option)?.at(-1),
    texts: (option) => given.get(option) ?? [],
    flag: (option) => given.has(option),
  });
}
