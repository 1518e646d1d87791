import { LIMITS } from '../../shared/base/limits.ts';
import { ciphertextAt, ciphertextsIn, type FoundCiphertext } from '../../shared/ciphers/find.ts';
import { indexAround, parseDocument } from '../../shared/literals/parsed-document.ts';
import { teamTokenAt } from '../../shared/sealed/parts/kind.ts';
import { isEmpty, lineAround, slice, type Span } from '../../shared/text/span.ts';
import type { Action, Situation } from '../session/action.ts';
import type { Document, Session } from '../session/session.ts';
import { JOBS } from './table.ts';

/** Larger documents are not parsed on the main thread. Their actions are offered, and say so if there is no string. */
const PARSED_AT_ONCE = 16 * 1024;

/** A vault's tag, and the quotes around a token, count as being on it. */
function ciphertextNear(text: string, { start, end }: Span): FoundCiphertext | undefined {
  if (start < end) {
    const inside = ciphertextsIn(text, { start, end: Math.min(end, start + LIMITS.tokenLength) })[0];
    return inside ?? ciphertextAt(text, start + 1);
  }
  const line = lineAround(text, start, 200);
  if (/!vault +\|/.test(slice(text, line)))
    return ciphertextAt(text, line.end + text.slice(line.end, line.end + 200).indexOf('$'));
  const step = /["'`]/.test(text.charAt(start)) ? 1 : -Number(/["'`]/.test(text.charAt(start - 1)));
  return ciphertextAt(text, start) ?? (step === 0 ? undefined : ciphertextAt(text, start + step));
}

async function mayBeInString(document: Document, span: Span): Promise<boolean> {
  if (document.text.length > PARSED_AT_ONCE) return true;
  const parsed = await parseDocument(document);
  return parsed.problem !== undefined || indexAround(parsed, span) !== -1;
}

export async function actionsAt(
  session: Session,
  document: Document,
  span: Span,
  { isAsked, diagnosticCodes }: Pick<Situation, 'isAsked' | 'diagnosticCodes'>,
): Promise<Action[]> {
  const teamToken = teamTokenAt(document.text, span.start);
  const situation: Situation = {
    document,
    span,
    isAsked,
    settings: await session.settingsFor(document.uri),
    hasPlugin: session.plugin !== undefined,
    pluginCommands: session.pluginCommands ?? [],
    hasText: !isEmpty(span) || (isAsked && !teamToken && (await mayBeInString(document, span))),
    ciphertext: ciphertextNear(document.text, span),
    teamToken,
    diagnosticCodes,
  };
  return (await Promise.all(JOBS.map((job) => job.actions(session, situation)))).flat();
}
