import { toBase64 } from './bytes.ts';
import { visible } from './display.ts';
import type { Block, Line } from './lines.ts';

/** Also breaks up what GFM would link by itself: `https://…`, `www.…` and mail addresses. */
const escape = (text: string): string =>
  visible(text).replace(/[\\`*_[\]<>&~|#$@]|:(?=\/\/)|(?<=www)\./gi, '\\$&');

const mostBackticksIn = (text: string): number =>
  (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);

function codeSpan(text: string): string {
  const longestRun = mostBackticksIn(text);
  const fence = '`'.repeat(longestRun + 1);
  const space = longestRun > 0 ? ' ' : '';
  return fence + space + visible(text) + space + fence;
}

export const markdownOf = (line: Line): string =>
  line
    .map((part) => {
      if (typeof part === 'string') return escape(part);
      return 'code' in part ? codeSpan(part.code) : `**${escape(part.strong)}**`;
    })
    .join('');

export const plainTextOf = (line: Line): string =>
  visible(
    line.map((part) => (typeof part === 'string' ? part : 'code' in part ? part.code : part.strong)).join(''),
  );

export const plainBlock = ({ lines }: Block): string =>
  lines.map((line) => visible(line.replaceAll('\t', '    '))).join('\n');

export function markdownBlock(block: Block): string {
  const text = plainBlock(block);
  const fence = '`'.repeat(Math.max(3, mostBackticksIn(text) + 1));
  return `${fence}${block.language}\n${text}\n${fence}`;
}

/** The height after the bar is VS Code's own syntax. */
export const markdownImage = (mime: string, bytes: Uint8Array, height: number): string =>
  `![Preview](data:${mime};base64,${toBase64(bytes)}|height=${height})`;

/** A link that runs a VS Code command. */
export function commandLink(label: string, command: string, argument: unknown): string {
  // VS Code decodes the query twice, so a percent sign must not survive the first pass.
  const json = JSON.stringify([argument]).replaceAll('%', '\\u0025');
  const query = encodeURIComponent(json).replace(
    /[()'*!~]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  return `[${escape(label)}](command:${command}?${query} "${escape(label)}")`;
}
