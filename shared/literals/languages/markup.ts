import { decodeHTML, decodeHTMLAttribute, decodeXML } from 'entities/decode';
import { QuoteType, Tokenizer } from 'htmlparser2';
import { LIMITS } from '../../base/limits.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import type { Span } from '../../text/span.ts';
import { asEntity, entitiesFor, raw } from '../parts/escapes.ts';
import { type FindLiterals, type Literal, literalOf, type Quoting, trimmed } from '../parts/literal.ts';
import { scriptLiterals } from './javascript.ts';
import { jsonLiterals } from './json.ts';

const OWN_ENTITY = fail(
  'unsafe',
  "This text uses an entity from the document's DTD. Select the text to use instead.",
);
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function style(isXml: boolean, mark: string): Quoting {
  // A parser would change line breaks in an attribute, and the white space around text is taken as layout.
  const special = mark ? `[&<${mark}\\t\\n]` : '[&<>]|^[ \\t\\n]|[ \\t\\n]$';
  const pattern = new RegExp(`${special}|[\\r\\p{Cf}\\p{Zl}\\p{Zp}${isXml ? '\\x7f-\\x9f' : ''}]`, 'gu');
  return {
    open: mark,
    close: mark,
    unescape(source): Result<string> {
      const text = source.replace(/\r\n?/g, '\n');
      if (!isXml) return ok(mark ? decodeHTMLAttribute(text) : decodeHTML(text));
      if (/&(?!#|(?:amp|lt|gt|quot|apos);)/.test(text)) return OWN_ENTITY;
      return ok(decodeXML(mark ? text.replace(/[\t\n]/g, ' ') : text));
    },
    escape(text, layout) {
      // eslint-disable-next-line no-control-regex -- XML has no way at all to write these
      if (/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/.test(text)) return undefined;
      return entitiesFor(
        text.replace(pattern, (char) => NAMED[char] ?? asEntity(char)),
        layout,
      ).replaceAll('\n', layout.eol);
    },
  };
}

const CDATA = raw('<![CDATA[', ']]>', 'lf');
const ignore = (): void => undefined;

function markup(isXml: boolean): FindLiterals {
  const [double, single, content] = [style(isXml, '"'), style(isXml, "'"), style(isXml, '')];
  const unquoted: Quoting = {
    ...raw('', '', 'none', /^$|[\s"'`=<>&]/),
    unescape: (source) => double.unescape(source),
  };
  return (text) => {
    const literals: Literal[] = [];
    let element = '';
    let value: Span | undefined;
    const add = (literal: Literal): void => {
      if (literals.length <= LIMITS.strings) literals.push(literal);
    };
    const tokenizer = new Tokenizer(
      { xmlMode: isXml, decodeEntities: false },
      {
        onopentagname: (start, end) => (element = text.slice(start, end).toLowerCase()),
        onclosetag: () => (element = ''),
        onattribdata: (start, end) => (value = { start: value?.start ?? start, end }),
        onattribend(quote) {
          if (value && quote === QuoteType.Unquoted) add(literalOf(text, value, [unquoted, double]));
          else if (value) {
            const span = { start: value.start - 1, end: value.end + 1 };
            add(literalOf(text, span, [quote === QuoteType.Single ? single : double]));
          }
          value = undefined;
        },
        ontext(start, end) {
          const span = trimmed(text, { start, end });
          if (span.start === span.end || (!isXml && element === 'style')) return;
          if (isXml || element !== 'script') {
            add({ ...literalOf(text, span, [content]), isBlock: true });
            return;
          }
          // A script element may also hold JSON.
          const script = scriptLiterals(text, span, ['typescript']);
          if (!script.ok && script.error.code === 'too-large') return;
          for (const literal of script.ok ? script.value : jsonLiterals(text, span)) add(literal);
        },
        oncdata(start, end, closeLength) {
          const span = { start: start - CDATA.open.length, end: end - closeLength + CDATA.close.length };
          if (isXml && span.end <= text.length) add(literalOf(text, span, [CDATA, content]));
        },
        onattribentity: ignore,
        onattribname: ignore,
        oncomment: ignore,
        ondeclaration: ignore,
        onend: ignore,
        onopentagend: ignore,
        onprocessinginstruction: ignore,
        onselfclosingtag: ignore,
        ontextentity: ignore,
      },
    );
    tokenizer.write(text);
    tokenizer.end();
    return ok(literals);
  };
}

export const xml = markup(true);
export const html = markup(false);
