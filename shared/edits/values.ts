// What Encrypt works on: the places that the cursors mean, and the text that their reader gets today.
import { all, fail, ok, type Result } from '../base/result.ts';
import { indexAround, lineEndingOf } from '../literals/parsed-document.ts';
import { trimmed } from '../literals/parts/literal.ts';
import {
  distinct,
  isLooselySelected,
  onLine,
  partOf,
  sourceTarget,
  type Target,
  targetAt,
} from '../literals/targets.ts';
import { quote } from '../text/display.ts';
import { isEmpty, sameSpan, slice, type Span } from '../text/span.ts';
import { isDeployed } from '../tools/ansible.ts';
import { siteOf } from '../tools/tool.ts';
import type { KnownDocument } from '../tools/tools.ts';
import { NOT_UNICODE } from './hashed-text.ts';
import { becomesFile, isGuess, isWholeDocument } from './unknown-syntax.ts';

export interface Value {
  readonly target: Target;
  readonly plaintext: string;
  readonly isAsWritten?: boolean;
}

/** A selection leaves behind the line break after it, and the spaces around a value, which the file needs. */
function withoutLayout(document: KnownDocument, span: Span): Span {
  const { text } = document;
  if (isLooselySelected(document, span)) return trimmed(text, span);
  const { start, end } = span;
  const lastBreak = /\r?\n$/.exec(text.slice(Math.max(start, end - 2), end))?.[0] ?? '';
  return end < text.length && end - lastBreak.length > start ? { start, end: end - lastBreak.length } : span;
}

/** The file's reader may know better than its syntax what a cursor means. */
function aimed(document: KnownDocument, cursor: Span, format: string): Result<Target> {
  const index = indexAround(document, cursor);
  const literal = document.literals[index];
  const span = literal?.value.ok && document.toolFor(format).aim?.(document, literal, format);
  if (!literal || !span || isEmpty(span)) return targetAt(document, cursor);
  const part = sameSpan(span, literal.body) ? undefined : partOf(document.text, literal, index, span);
  return part ? ok(part) : targetAt(document, literal.body);
}

/** All of a string, selected, means what a cursor in it means. */
function selected(document: KnownDocument, span: Span, format: string): Result<Target> {
  const { text } = document;
  const target = targetAt(document, withoutLayout(document, span));
  if (!target.ok) return target;
  if (target.value.kind === 'string') return aimed(document, target.value, format);
  // One line in a scratch file is more likely a password, to which a line break must not be added.
  const isFile = target.value.value.includes('\n') || document.ownFormat === format || isDeployed(document);
  return isFile && becomesFile(document, target.value, format)
    ? ok(sourceTarget(text, { start: 0, end: text.length }))
    : target;
}

/** The text that the file's reader gets from the target today. */
function plaintextOf(document: KnownDocument, target: Target, format: string): Result<string> {
  if (!target.value.isWellFormed()) return NOT_UNICODE;
  const site = siteOf(document, target);
  const { tag = '' } = site.literal ?? {};
  if (target.kind === 'string' && !['', '!', '!!str', '!unsafe'].includes(tag))
    return fail(
      'unsafe',
      `This value has the tag ${quote(tag)}, which decides what it means. It would not work on a ciphertext.`,
    );
  const read = document.toolFor(format).read(site);
  if (target.kind !== 'source') return read;
  // Source text is taken as it stands. Within a line it is still a value, which its reader may have to compute.
  return read.ok || target.value.includes('\n') || isWholeDocument(document, target)
    ? ok(target.value)
    : read;
}

/** Whether Decrypt, knowing nothing of where the value came from, would quote it or refuse it. */
function standsAsWritten(document: KnownDocument, target: Target): boolean {
  const { quoting, isBlock } = document.literals[target.literal ?? -1] ?? {};
  if (!quoting || isGuess(document, target, target.value)) return quoting !== undefined;
  const isBare = quoting.open === '' && !isBlock && slice(document.text, target) === target.value;
  return (
    isBare &&
    target.kind === 'string' &&
    quoting.escape(target.value, { eol: lineEndingOf(document.text) }) === undefined
  );
}

export function valueAt(document: KnownDocument, span: Span, format: string): Result<Value> {
  const target = (isEmpty(span) ? aimed : selected)(document, span, format);
  if (!target.ok) return target;
  const plaintext = plaintextOf(document, target.value, format);
  return plaintext.ok
    ? ok({
        target: target.value,
        plaintext: plaintext.value,
        isAsWritten: standsAsWritten(document, target.value),
      })
    : plaintext;
}

/** In order, with several cursors in one string counted once. */
export function valuesAt(
  document: KnownDocument,
  spans: readonly Span[],
  format: string,
): Result<(Value & Span)[]> {
  if (spans.length === 0) return fail('usage', 'There is no cursor or selection to work on.');
  const values = all(
    spans.map((span) => onLine(document.text, span, spans.length, valueAt(document, span, format))),
  );
  return values.ok
    ? distinct(values.value.map((value) => ({ ...value, start: value.target.start, end: value.target.end })))
    : values;
}
