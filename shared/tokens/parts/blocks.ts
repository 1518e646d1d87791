import { shorten } from '../../text/display.ts';
import { isJsonContainer, layOutJson } from '../../text/json-layout.ts';
import type { Block } from '../../text/lines.ts';

const MOST_LINES = 30;
const LONGEST_LINE = 200;

/** The start of a text, with JSON laid out. */
export function blockOf(text: string): Block {
  const isJson = isJsonContainer(text);
  const lines = isJson ? layOutJson(text, MOST_LINES + 1) : text.trimEnd().split(/\r?\n/, MOST_LINES + 1);
  return {
    language: isJson ? 'json' : 'text',
    lines: lines.map((line, index) =>
      index < MOST_LINES ? shorten(line, lines.length > 1 ? LONGEST_LINE : 5 * LONGEST_LINE) : '…',
    ),
  };
}
