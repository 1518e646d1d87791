import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { applyReplacements, byStart, type Replacement } from '../text/span.ts';
import { afterEdit, lineEndingOf, type ParsedDocument } from './parsed-document.ts';
import type { Layout, Literal } from './parts/literal.ts';
import { NEEDS_NO_ESCAPE, type Target } from './targets.ts';

export interface Change {
  readonly target: Target;
  readonly value: string;
  /** The string's new tag, or an empty one to take its tag away. */
  readonly tag?: string | undefined;
  /** Set where the value is known to belong here as it is: source text, or what stood in this very string. */
  readonly verbatim?: boolean;
}

/** Means the same outside quotes, too. */
export const IS_ONE_WORD = /^[\p{L}\p{N}_.+/=()-]+$/u;

const CANNOT_HOLD = fail(
  'unsafe',
  'The result cannot be written here as a string without changing its value or the text around it.',
);

/** The changes to one string. */
interface Rewrite {
  readonly literal: Literal;
  readonly changes: Change[];
}

function newValue({ literal, changes }: Rewrite): string | undefined {
  if (!literal.value.ok) return undefined;
  const whole = changes.find(({ target }) => target.kind === 'string');
  if (whole) return whole.value;
  const parts = changes.map(({ target: { offsetInValue = 0, value: old }, value }) => ({
    start: offsetInValue,
    end: offsetInValue + old.length,
    text: value,
  }));
  return applyReplacements(literal.value.value, parts);
}

const newTag = ({ literal, changes }: Rewrite): string | undefined =>
  changes.find(({ tag }) => tag !== undefined)?.tag ?? literal.tag;

/** Parts are escaped in place where that works, so that the rest of their string keeps its spelling. */
function replacementsFor(rewrite: Rewrite, layout: Layout, inPlace: boolean): (Replacement | undefined)[] {
  const { literal, changes } = rewrite;
  const [value, tag] = [newValue(rewrite), newTag(rewrite)];
  const parts = changes.map(({ target: { start, end, kind }, value: part, verbatim }) => {
    const asWritten = verbatim && literal.quoting.open === '' ? part : undefined;
    const text = asWritten ?? (kind === 'part' ? literal.quoting.escape(part, layout) : undefined);
    return text === undefined || tag !== literal.tag ? undefined : { start, end, text };
  });
  return value === undefined || (inPlace && !parts.includes(undefined))
    ? parts
    : [literal.rewrite(value, layout, tag)];
}

const valueOf = ({ value }: Literal): string | undefined => (value.ok ? value.value : undefined);

type Reading = readonly [value: string | undefined, tag: string | undefined];

/** An empty value may be no literal at all. */
const isFilled = ([value]: Reading): boolean => value !== '';

/** The safety net under every syntax: parsed again, the document has the new values and all the old ones. */
async function readsBack(
  document: ParsedDocument,
  rewrites: Map<Literal, Rewrite>,
  replacements: Replacement[],
): Promise<boolean> {
  const after = await afterEdit(document, replacements);
  const expected = document.literals
    .map((literal): Reading => {
      const rewrite = rewrites.get(literal);
      return rewrite ? [newValue(rewrite), newTag(rewrite)] : [valueOf(literal), literal.tag];
    })
    .filter(isFilled);
  const actual = after.literals.map((literal): Reading => [valueOf(literal), literal.tag]).filter(isFilled);
  return (
    after.exact &&
    after.isLoose === document.isLoose &&
    actual.length === expected.length &&
    actual.every(([value, tag], index) => value === expected[index]?.[0] && tag === expected[index]?.[1])
  );
}

/** Saving would turn such a character into a question mark. */
function beyondCharset(
  { surroundings }: ParsedDocument,
  replacements: readonly Replacement[],
): Failed | undefined {
  const { name, repertoire } = surroundings?.charset ?? {};
  if (repertoire === undefined) return undefined;
  const held = new Set(repertoire);
  const isLost = ({ text }: Replacement): boolean =>
    (text.match(/\P{ASCII}/gu) ?? []).some((char) => !held.has(char));
  return replacements.some(isLost)
    ? fail(
        'unsafe',
        `The file is saved in ${name ?? ''}, which cannot hold all of the text, and there are no escapes here. Save it as UTF-8 first.`,
      )
    : undefined;
}

async function rewriteStrings(
  document: ParsedDocument,
  changes: readonly Change[],
): Promise<Result<Replacement[]>> {
  const rewrites = new Map<Literal, Rewrite>();
  for (const change of changes) {
    const literal = document.literals[change.target.literal ?? -1];
    if (!literal) continue;
    const rewrite = rewrites.get(literal) ?? { literal, changes: [] };
    rewrite.changes.push(change);
    rewrites.set(literal, rewrite);
  }
  if (rewrites.size === 0) return ok([]);
  const eol = lineEndingOf(document.text);
  // In a legacy encoding, escapes come first: they mean the same however the file is read.
  for (const asciiOnly of document.surroundings?.charset ? [true, false] : [false]) {
    for (const inPlace of [true, false]) {
      const planned = [...rewrites.values()].flatMap((rewrite) =>
        replacementsFor(rewrite, { eol, asciiOnly }, inPlace),
      );
      const replacements = planned.filter((replacement) => replacement !== undefined).sort(byStart);
      if (replacements.length < planned.length) continue;
      if (!document.exact || (await readsBack(document, rewrites, replacements))) return ok(replacements);
    }
  }
  return CANNOT_HOLD;
}

export const overlap = (replacements: readonly Replacement[]): boolean =>
  replacements.some(({ start }, index) => start < (replacements[index - 1]?.end ?? 0));

/** The edits that put each value in its target's place, escaped as that place needs. The targets must be in order. */
export async function writeValues(
  document: ParsedDocument,
  changes: readonly Change[],
): Promise<Result<Replacement[]>> {
  const strings = await rewriteStrings(document, changes);
  if (!strings.ok) return strings;
  const sources = changes
    .filter(({ target }) => target.kind === 'source')
    .map(({ target: { start, end }, value }) => ({ start, end, text: value }));
  const replacements = [...strings.value, ...sources].sort(byStart);
  const failure = overlap(replacements) ? CANNOT_HOLD : beyondCharset(document, replacements);
  if (failure) return failure;

  const { problem } = document;
  const isHarmless = ({ target, value, verbatim }: Change): boolean =>
    verbatim === true || (target.kind === 'source' ? IS_ONE_WORD : NEEDS_NO_ESCAPE).test(value);
  if (!problem || changes.every(isHarmless)) return ok(replacements);
  // Where the old text was itself the syntax error, the new one mends it.
  const after = await afterEdit(document, replacements);
  const values = new Set(after.literals.map(valueOf));
  const isInPlace = (change: Change): boolean =>
    isHarmless(change) || change.target.kind === 'source' || values.has(change.value);
  return after.exact && changes.every(isInPlace)
    ? ok(replacements)
    : fail('unsafe', `${problem.error.message} Until that is mended, the result cannot be escaped safely.`);
}
