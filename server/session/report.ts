import { CANCELLED, DONE, fail, ok, type Result } from '../../shared/base/result.ts';
import type { Report } from '../../shared/contract.ts';
import type { DescribedEdit, Question } from '../../shared/edits/edit.ts';
import type { Document, Session } from './session.ts';

export const reportOf = (message: string, warning?: string): Result<Report> =>
  ok(
    warning === undefined
      ? { message, level: 'status' }
      : { message: `${message} ${warning}`, level: 'warning' },
  );

/** Anything but a yes stops the command. */
export async function consentTo(session: Session, { text, action }: Question): Promise<Result<void>> {
  const consent = await session.confirm(text, action);
  if (consent === undefined) return fail('unsafe', `Nothing was changed, since this got no answer: ${text}`);
  return consent ? DONE : CANCELLED;
}

/** `verb` starts the message, as in "Encrypted". */
export async function applyAndReport(
  session: Session,
  document: Document,
  verb: string,
  edit: Result<DescribedEdit>,
): Promise<Result<Report>> {
  if (!edit.ok) return edit;
  const { replacements, summary, warning, question } = edit.value;
  const consent = question ? await consentTo(session, question) : DONE;
  if (!consent.ok) return consent;
  const applied = await session.edit(document, `${verb} by Hashlens`, replacements);
  return applied.ok ? reportOf(`${verb} ${summary}.`, warning) : applied;
}

/** A command may come to the same question for several values or keys. */
export function askingOnce(confirm: Session['confirm']): Session['confirm'] {
  const answers = new Map<string, ReturnType<Session['confirm']>>();
  return (question, action) => {
    const answer = answers.get(question) ?? confirm(question, action);
    answers.set(question, answer);
    return answer;
  };
}
