import { ok } from '../../base/result.ts';
import { hasUnseen, raw, withLineBreaks } from '../parts/escapes.ts';
import { remembering } from '../parts/lexer.ts';
import { byPattern, literalOf, type Quoting, trimmed } from '../parts/literal.ts';
import { plainQuoting } from '../parts/plain-quotes.ts';

// INI has no standard. This reads what its dialects share: quotes as PHP and git have them, a comment
// after white space, and Python's indented continuation lines.

const SINGLE = raw("'", "'", 'none');
const DOUBLE: Quoting = {
  ...plainQuoting('"'),
  escape: (text, layout) =>
    withLineBreaks(text, layout, 'none') === undefined || /\\("|$)/.test(text)
      ? undefined
      : text.replaceAll('"', '\\"'),
};

function bare(indent: string): Quoting {
  return {
    open: '',
    close: '',
    unescape: (source) =>
      ok(
        source
          .split('\n')
          .map((line) => line.trim())
          .join('\n'),
      ),
    escape(text, layout) {
      const lines = text.split('\n');
      const fits = (line: string): boolean => line !== '' && !/^[\s;#]|\s$|\s[;#]|\r/.test(line);
      return lines.every(fits) && !hasUnseen(text) && !/^(["']).*\1$/.test(text)
        ? lines.join(layout.eol + indent)
        : undefined;
    },
  };
}

const bareWith = remembering(bare);

/** In .npmrc, a key that starts with `//` has colons of its own. */
export const ENTRY =
  /^([ \t]*)(?:\/\/[^\s=]*=|[^\s;#[=:][^=:\r\n]*[=:])[ \t]*(.*)((?:\r?\n\1[ \t]+[^\s;#].*)*)/gm;
const QUOTED = /^(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*')(?=\s*$|\s+[;#])/;

export const findLiterals = byPattern(ENTRY, (text, match) => {
  const [entry, keyIndent = '', firstLine = '', continuation = ''] = match;
  const end = match.index + entry.length;
  const start = end - continuation.length - firstLine.length;
  const unquoted = bareWith(/\n([ \t]+)/.exec(continuation)?.[1] ?? `${keyIndent}    `);
  const quoted = continuation ? undefined : QUOTED.exec(firstLine)?.[0];
  if (quoted !== undefined) {
    const own = quoted.startsWith('"') ? DOUBLE : SINGLE;
    return literalOf(text, { start, end: start + quoted.length }, [own, SINGLE, DOUBLE, unquoted]);
  }
  const comment = continuation ? -1 : text.slice(start - 1, end).search(/\s[;#]/);
  const span = trimmed(text, { start, end: comment === -1 ? end : start + comment });
  return span.start === span.end ? undefined : literalOf(text, span, [unquoted, DOUBLE, SINGLE]);
});
