import { ciphertextAt, ciphertextsIn, type FoundCiphertext } from '../../shared/ciphers/find.ts';
import { jasyptWith } from '../../shared/ciphers/formats/jasypt.ts';
import { LIMITS } from '../../shared/base/limits.ts';
import { indexAround, parseDocument } from '../../shared/literals/parsed-document.ts';
import { isEmpty, lineAround, slice, type Span } from '../../shared/text/span.ts';
import type { Action, Situation } from '../session/action.ts';
import { decryptActions, encryptActions } from '../secrets/actions.ts';
import { fixActions } from '../checksums/actions.ts';
import { hashActions, structureActions } from '../hashing/actions.ts';
import { tokenActions } from '../identify/actions.ts';
import { currentCheck } from '../checksums/current-check.ts';
import type { Document, Session } from '../session/session.ts';
import { relativesOf } from '../secrets/surroundings.ts';

const PROVIDERS = [fixActions, decryptActions, tokenActions, encryptActions, hashActions, structureActions];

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

/** A Spring application may have its own marks in place of ENC(…). Its settings are read only for a likely value. */
async function markedBySettings(
  session: Session,
  document: Document,
  span: Span,
): Promise<FoundCiphertext | undefined> {
  const { text } = document;
  const looksEncrypted = /[A-Za-z0-9+/]{22}/.test(slice(text, lineAround(text, span.start, 500)));
  const relatives = looksEncrypted ? await relativesOf(session, document) : undefined;
  if (!relatives) return undefined;
  const settings = await session.run('jasyptSettings', {
    source: { ...document, surroundings: { relatives } },
    offset: span.start,
  });
  return settings.ok ? ciphertextAt(text, span.start, [jasyptWith(settings.value)]) : undefined;
}

async function mayBeInString(document: Document, span: Span): Promise<boolean> {
  if (document.text.length > PARSED_AT_ONCE) return true;
  const parsed = await parseDocument(document);
  return parsed.problem !== undefined || indexAround(parsed, span) !== -1;
}

/** Within a kind, the default comes first. */
export async function actionsAt(
  session: Session,
  document: Document,
  span: Span,
  { isAsked, hasDiagnostics }: { isAsked: boolean; hasDiagnostics: boolean },
): Promise<Action[]> {
  const situation: Situation = {
    document,
    span,
    isAsked,
    settings: await session.settingsFor(document.uri),
    hasPlugin: session.plugin !== undefined,
    hasText: !isEmpty(span) || (isAsked && (await mayBeInString(document, span))),
    ciphertext: ciphertextNear(document.text, span) ?? (await markedBySettings(session, document, span)),
    // A check may take a while, so the light bulb waits for one only where there is a diagnostic to fix.
    findings: isAsked || hasDiagnostics ? ((await currentCheck(session, document))?.findings ?? []) : [],
  };
  return PROVIDERS.flatMap((provider) => provider(situation));
}
