import { listOf, plural } from '../../shared/base/quantities.ts';
import { fail, ok } from '../../shared/base/result.ts';
import { byStart, touches } from '../../shared/text/span.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command } from '../session/session.ts';
import { namesFiles } from './check.ts';
import { forget, startCheck, wasAsked } from './monitor.ts';

const MOST_NAMED = 3;

export const verifyChecksums: Command = async (session, args) => {
  const place = session.placeOf({ uri: args.uri });
  if (!place.ok) return place;
  const { document } = place.value;
  const check = await startCheck(session, document, true);
  if (!check.ok || !namesFiles(document)) forget(document.uri);
  session.refresh(document.uri);
  if (!check.ok) return check;
  const {
    findings,
    summary = `${plural(findings.length, 'problem')} with this page's hashes`,
    isPass = findings.length === 0,
  } = check.value;
  // A list with an unusual name gets no diagnostics, so the message has to say what is wrong.
  const errors = namesFiles(document)
    ? []
    : findings.filter(({ severity }) => severity === 'error').slice(0, MOST_NAMED);
  return ok({
    message: [`${summary}.`, ...errors.map(({ message }) => message)].join(' '),
    level: isPass ? 'info' : 'warning',
  });
};

/** Reads the files again, so that what is written is true now and not when the diagnostic was made. */
export const updateDigests: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const check = await startCheck(session, document, wasAsked(document));
  if (!check.ok) return check;
  const chosen = check.value.findings.filter(
    (finding) => args.all === true || spans.some((span) => touches(finding, span)),
  );
  const replacements = chosen
    .flatMap(({ fix }) => fix?.replacement ?? [])
    .sort((a, b) => byStart(a, b) || a.end - b.end);
  if (replacements.length === 0) return fail('not-found', 'There is no digest to update here any more.');
  const guesses = listOf([...new Set(chosen.flatMap(({ fix }) => fix?.guess ?? []))], 'and');
  const question = guesses
    ? { text: `The list does not say which algorithm made it. Write ${guesses}?`, action: `Write ${guesses}` }
    : undefined;
  return applyAndReport(
    session,
    document,
    'Updated',
    ok({ replacements, question, summary: plural(replacements.length, 'digest') }),
  );
};
