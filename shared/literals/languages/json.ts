import { createScanner } from 'jsonc-parser';
import { ok } from '../../base/result.ts';
import { slice, type Span } from '../../text/span.ts';
import { AS_UTF16, codePoint, escaper, HEX, letters, NO_OTHER_ESCAPE, unescaper } from '../parts/escapes.ts';
import { matchAt } from '../parts/lexer.ts';
import { type FindLiterals, type Literal, literalOf, NOT_QUOTED, type Quoting } from '../parts/literal.ts';

const escape = escaper({ special: '"', numbered: AS_UTF16 });
const STRING: Quoting = {
  open: '"',
  close: '"',
  unescape: unescaper([letters('"\\/bfnrt'), codePoint(`u${HEX}{4}`), NO_OTHER_ESCAPE]),
  escape,
};

/** JSON has no tags, so Ansible writes `!vault x` as `{"__ansible_vault": x}`, and `!unsafe` likewise. */
const WRAPPER = /\{\s{0,200}"__ansible_(vault|unsafe)"\s{0,200}:\s{0,200}(?=")/y;
const WRAPPER_END = /\s{0,200}\}/y;
const COLON = /\s{0,200}:/y;

function tagged(string: Literal, whole: Span, ownTag: string): Literal {
  return {
    ...string,
    ...whole,
    tag: ownTag,
    rewrite(value, layout, tag = ownTag) {
      if (tag === ownTag) return { ...string.body, text: escape(value, layout) };
      const source = `"${escape(value, layout)}"`;
      return { ...whole, text: tag === '' ? source : `{"__ansible_${tag.slice(1)}": ${source}}` };
    },
  };
}

/** The scanner needs no valid document, so JSON Lines and a file in the middle of an edit work too. */
export function* jsonLiterals(text: string, part: Span): Generator<Literal> {
  const scanner = createScanner(text, true);
  scanner.setPosition(part.start);
  let wrapper: RegExpExecArray | null = null;
  for (scanner.scan(); scanner.getTokenOffset() < part.end; scanner.scan()) {
    const span = { start: scanner.getTokenOffset(), end: scanner.getPosition() };
    const source = slice(text, span);
    if (source.length > 1 && source.startsWith('"') && source.endsWith('"')) {
      const string = literalOf(text, span, [STRING]);
      if (wrapper && matchAt(WRAPPER_END, text, span.end))
        yield tagged(string, { start: wrapper.index, end: WRAPPER_END.lastIndex }, `!${wrapper[1] ?? ''}`);
      else yield matchAt(COLON, text, span.end) ? string : tagged(string, span, '');
    } else if (/^-?\d[\d.e+-]*$/i.test(source)) {
      yield literalOf(text, span, [NOT_QUOTED]);
    }
    wrapper = source === '{' ? matchAt(WRAPPER, text, span.start) : null;
    if (wrapper) scanner.setPosition(WRAPPER.lastIndex);
  }
}

export const findLiterals: FindLiterals = (text) => ok(jsonLiterals(text, { start: 0, end: text.length }));
