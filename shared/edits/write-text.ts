// Puts any text where a value is, so that the program that reads the file gets exactly that text.
import { all, fail, ok, type Result } from '../base/result.ts';
import { onLine, type Target } from '../literals/targets.ts';
import { type Change, writeValues } from '../literals/write-values.ts';
import { siteOf } from '../tools/tool.ts';
import type { KnownDocument } from '../tools/tools.ts';
import { type Edit, joinWarnings } from './edit.ts';
import { isGuess } from './unknown-syntax.ts';

export type TextChange = Change & { readonly warning?: string | undefined };

/** For the tool of a document, where no cipher format hints at one. */
export const NO_FORMAT = '';

const MAY_BE_SPECIAL = /[^\p{L}\p{N} _.+/=@:,-]|-->/u;
const UNKNOWN_SYNTAX = fail(
  'unsafe',
  "Hashlens does not know this file's syntax, and the text has characters that may be special in it. Setting the language mode may help.",
);
const NOT_ESCAPED =
  'It was not in a string, so nothing is escaped, and it may now run out of its comment or line. Check the result.';

/** `isAsWritten` is set where the text is known to belong here as it is. */
export function textChange(
  document: KnownDocument,
  target: Target,
  text: string,
  { format = NO_FORMAT, isAsWritten = false } = {},
): Result<TextChange> {
  if (!isAsWritten && isGuess(document, target, text)) return UNKNOWN_SYNTAX;
  if (target.kind === 'source')
    return ok({
      target,
      value: text,
      warning: document.exact && MAY_BE_SPECIAL.test(text) ? NOT_ESCAPED : undefined,
    });
  const written = document.toolFor(format).writePlaintext(siteOf(document, target), text);
  return written.ok ? ok({ ...written.value, target, verbatim: isAsWritten }) : written;
}

/** The targets must be in order. */
export async function writeTexts(
  document: KnownDocument,
  texts: readonly { readonly target: Target; readonly text: string; readonly isAsWritten?: boolean }[],
): Promise<Result<Edit>> {
  const changes = all(
    texts.map(({ target, text, isAsWritten }) =>
      onLine(document.text, target, texts.length, textChange(document, target, text, { isAsWritten })),
    ),
  );
  if (!changes.ok) return changes;
  const written = await writeValues(document, changes.value);
  return written.ok
    ? ok({ replacements: written.value, warning: joinWarnings(changes.value.map(({ warning }) => warning)) })
    : written;
}
