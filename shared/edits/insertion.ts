// Where a value goes that is not in the document yet. A word stands in for it, so that the syntax can be asked about it.
import { fail, ok, type Result } from '../base/result.ts';
import { ciphertextAt, isEncrypted } from '../ciphers/find.ts';
import { afterEdit, indexAround } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { sourceTarget, type Target, targetAt } from '../literals/targets.ts';
import { outlineOf } from '../outlines/outlines.ts';
import { isEmpty, lineAround, type Span } from '../text/span.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { isWholeDocument } from './unknown-syntax.ts';

const STAND_IN = 'placeholder';

export const SECRET_IS_THERE = fail(
  'usage',
  'There is a secret here already. Edit Secret changes it; for a new one, type its name first.',
);

/** A list's dash with nothing after it reads as a value. */
const isOnDash = ({ text }: KnownDocument, { start }: Span): boolean =>
  /(?:^|\n)[ -]*-$/.test(text.slice(Math.max(0, start - 200), start));

function isInValue(document: KnownDocument, span: Span): boolean {
  const around = document.literals[indexAround(document, span)];
  return around !== undefined && !isEmpty(around) && !isOnDash(document, span);
}

/** Without these spaces, YAML takes a name's colon or a dash for a part of the value, and both it and INI a comment. */
function spacesAround(document: KnownDocument, span: Span): [string, string] {
  const { text, syntax } = document;
  if (syntax?.name === 'INI')
    return ['', /^\s[#;]$/.test(text.charAt(span.start - 1) + text.charAt(span.end)) ? ' ' : ''];
  if (syntax?.name !== 'YAML' || isInValue(document, span)) return ['', ''];
  return [
    isOnDash(document, span) || text[span.start - 1] === ':' ? ' ' : '',
    text[span.end] === '#' ? ' ' : '',
  ];
}

/** The document with the word in the span's place, in quotes where a value needs them. */
async function withStandIn(
  original: KnownDocument,
  span: Span,
): Promise<{ document: KnownDocument; word: Span }> {
  const [before, after] = spacesAround(original, span);
  async function attempt(mark: string): ReturnType<typeof withStandIn> {
    const start = span.start + before.length + mark.length;
    return {
      document: await afterEdit(original, [{ ...span, text: before + mark + STAND_IN + mark + after }]),
      word: { start, end: start + STAND_IN.length },
    };
  }
  const isInString = ({ document, word }: Awaited<ReturnType<typeof attempt>>): boolean =>
    document.exact && indexAround(document, word) !== -1;
  const bare = await attempt('');
  const quoted = isInString(bare) ? bare : await attempt('"');
  return isInString(quoted) ? quoted : bare;
}

/** JSON's strings are found even in a broken file, so its outline has to tell. */
const isValid = async (document: KnownDocument): Promise<boolean> =>
  document.exact && !document.isLoose && (document.syntax?.name !== 'JSON' || (await outlineOf(document)).ok);

/** YAML stays valid where a word joins a key, or takes the list below it for more of its text. */
function takesInNeighbours(
  original: KnownDocument,
  span: Span,
  after: KnownDocument,
  target: Target,
): boolean {
  if (original.syntax?.name !== 'YAML' || !isEmpty(span)) return false;
  const literal = after.literals[target.literal ?? -1];
  if (!literal)
    return !/(?:^|\s)#/.test(
      original.text.slice(lineAround(original.text, span.start, 500).start, span.start),
    );
  return target.kind !== 'string' && !literal.isBlock && !isInValue(original, span);
}

export async function insertionAt(
  source: SourceText,
  [span]: readonly Span[],
): Promise<Result<{ document: KnownDocument; target: Target }>> {
  if (!span) return fail('usage', 'There is no cursor to insert at.');
  const there = isEmpty(span) ? ciphertextAt(source.text, span.start) : undefined;
  if (there && isEncrypted(there)) return SECRET_IS_THERE;
  const original = await readDocument(source);
  const { document, word } = await withStandIn(original, span);
  const target = targetAt(document, word);
  if (!target.ok) return target;
  if (!isWholeDocument(original, sourceTarget(original.text, span)) && (await isValid(original))) {
    const cause = !(await isValid(document))
      ? `With a value here, the file would not be valid ${original.syntax?.name ?? ''}.`
      : takesInNeighbours(original, span, document, target.value) &&
        'A value here would run into the text around it.';
    if (cause) return fail('unsafe', `${cause} Type a new name first.`);
  }
  return ok({ document, target: target.value });
}
