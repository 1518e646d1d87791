import { COMMANDS } from './commands.ts';
import type { Command } from './parts/command.ts';

const WIDTH = 100;

function wrap(text: string, indent: number): string {
  const line = new RegExp(`(.{1,${WIDTH - indent}})(?: |$)`, 'g');
  return Array.from(text.matchAll(line), (match) => match[1]).join(`\n${' '.repeat(indent)}`);
}

function twoColumns(rows: (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${wrap(right, width + 4)}`).join('\n');
}

export const overview = (): string => `Usage: hashlens COMMAND [OPTIONS]

Hash, decode, encrypt and decrypt, offline.

${twoColumns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

"hashlens COMMAND --help" explains a command, and "hashlens --version" prints the version.
Exit status: 0 for success, 1 where the answer is no, 2 for bad usage or unreadable input.
`;

export function helpFor(name: string, { usage, details = '', options }: Command): string {
  const rows = Object.entries(options).map(
    ([option, { short, value, help }]) =>
      [`${short ? `-${short},` : '   '} --${option}${value ? ` ${value}` : ''}`, help] as const,
  );
  const description = wrap(`${COMMANDS[name]?.summary ?? ''}. ${details}`.trim(), 0);
  return `${`Usage: hashlens ${name} ${usage}`.trim()}\n\n${description}\n\n${twoColumns([...rows, ['-h, --help', 'Show this help']])}\n`;
}
