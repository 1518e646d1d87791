import { parseDocument } from 'yaml';
import { ok } from '../../base/result.ts';
import {
  AS_CODE_POINT,
  codePoint,
  escaper,
  HEX,
  letters,
  needsEscapes,
  NO_OTHER_ESCAPE,
  unescaper,
  withLineBreaks,
} from '../parts/escapes.ts';
import type { Layout, Quoting } from '../parts/literal.ts';

// Whole values are the parser's. `unescape` here serves only a selection inside one line of a scalar.

export const DOUBLE: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([
    letters('0abtnvfre "/\\'),
    codePoint(`(?:x${HEX}{2}|u${HEX}{4}|U${HEX}{8})`),
    NO_OTHER_ESCAPE,
  ]),
  escape: escaper({ special: '"', numbered: AS_CODE_POINT }),
};

export const SINGLE: Quoting = {
  open: "'",
  close: "'",
  unescape: unescaper([["''", () => "'"]]),
  escape: (text, layout) => withLineBreaks(text, layout, 'none')?.replaceAll("'", "''"),
};

/** Ansible, Ruby and Go read YAML 1.1, where `no` and `1:30` are not strings, so both versions must agree. */
function readsAsItself(text: string, inFlow: boolean): boolean {
  if (/^[A-Za-z][\w.+/=-]{8}[\w.+/=()-]*$/.test(text)) return true;
  if (/^[=%]|^<<$|^(---|\.\.\.)|\t/.test(text) || (inFlow && /[:?]/.test(text))) return false;
  return (['1.1', '1.2'] as const).every((version) => {
    const document = parseDocument(inFlow ? `{ k: ${text} }` : `k: ${text}`, { version });
    return document.errors.length === 0 && document.get('k') === text;
  });
}

const plain = (inFlow: boolean): Quoting => ({
  open: '',
  close: '',
  unescape: ok,
  escape: (text, layout) =>
    withLineBreaks(text, layout, 'none') !== undefined && readsAsItself(text, inFlow) ? text : undefined,
});

export const PLAIN = plain(false);
export const PLAIN_IN_FLOW = plain(true);

export const BLOCK_LINE: Quoting = {
  open: '',
  close: '',
  unescape: ok,
  escape: (text, layout) => withLineBreaks(text, layout, 'none'),
};

export interface BlockPlace {
  readonly parentIndent: number;
  readonly indent: number;
  /** What follows the header on its line: a comment, with the space before it. */
  readonly comment: string;
  /** The text after the scalar, from the end of its last line. */
  readonly following: string;
}

/** A block scalar without its last line ending, or `undefined` where none can hold the value in this place. */
export function block(value: string, folded: boolean, place: BlockPlace, layout: Layout): string | undefined {
  const lines = value.split('\n');
  const contentLines = lines.findLastIndex((line) => line !== '') + 1;
  const finalBreaks = lines.length - contentLines;
  const content = lines.slice(0, contentLines);
  // Parsers disagree about lines of nothing but white space.
  if (
    contentLines === 0 ||
    value.includes('\r') ||
    needsEscapes(value, layout) ||
    content.some((line) => /^[ \t]+$/.test(line))
  ) {
    return undefined;
  }
  const blankFollows = /^\r?\n[ \t]*\r?\n/.test(place.following);
  if (finalBreaks > 1 && blankFollows) return undefined;
  // A comment that is indented as far as the content would become content, as would a longer line of spaces.
  const gap = /^\s*#?/.exec(place.following)?.[0].split(/\r?\n/) ?? [];
  const claimed = /^\s*(?:#|$)/.test(place.following) ? gap : gap.slice(0, -1);
  const indent = Math.max(place.indent, ...claimed.map(({ length }) => length));

  const needsIndicator = /^\n*[ \t]/.test(value);
  if (needsIndicator && indent - place.parentIndent > 9) return undefined;
  const folds = folded && !/^[ \t]|^\n/m.test(value.replace(/\n+/g, '\n'));
  const header =
    (folds ? '>' : '|') +
    (needsIndicator ? String(indent - place.parentIndent) : '') +
    (['-', ''][finalBreaks] ?? '+');
  const written = folds ? content.join('\n').replace(/\n+/g, '$&\n').split('\n') : content;
  const kept = Array<string>(
    Math.max(0, finalBreaks - 1) + (finalBreaks > 0 && place.following === '' ? 1 : 0),
  ).fill('');
  return [
    header + place.comment,
    ...[...written, ...kept].map((line) => line && ' '.repeat(indent) + line),
  ].join(layout.eol);
}
