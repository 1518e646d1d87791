import type { Finding } from '../../shared/checksums/finding.ts';
import { LIMITS } from '../../shared/base/limits.ts';
import { problemsIn } from '../../shared/tokens/problems.ts';
import type { Problem, ProblemCode } from '../../shared/tokens/parts/reading.ts';
import { isList } from '../checksums/check.ts';
import { currentCheck } from '../checksums/current-check.ts';
import type { Document, Session } from '../session/session.ts';

const RULES = {
  'digest-length': { setting: 'diagnostics.digestLength', severity: 'error' },
  'publication-crc': { setting: 'diagnostics.publicationCrc', severity: 'error' },
  'deprecated-imprint': { setting: 'diagnostics.deprecatedImprint', severity: 'warning' },
} as const satisfies Record<ProblemCode, unknown>;

/** Larger documents are scanned off the main thread. */
export const SCANNED_AT_ONCE = 128 * 1024;
/** Editors choke on more. */
const MOST_FINDINGS = 2000;

export async function isDiagnosed(
  session: Session,
  document: Document,
  problem: Problem | undefined,
): Promise<boolean> {
  const settings = await session.settingsFor(document.uri);
  return problem !== undefined && !isList(document) && settings[RULES[problem.code].setting];
}

async function tokenFindings(session: Session, document: Document, signal: AbortSignal): Promise<Finding[]> {
  const { text, fileName, uri } = document;
  const settings = await session.settingsFor(uri);
  if (
    isList(document) ||
    text.length > LIMITS.parsedDocument ||
    !Object.values(RULES).some(({ setting }) => settings[setting])
  )
    return [];
  const request = { text, fileName, now: Date.now() };
  const problems =
    text.length <= SCANNED_AT_ONCE
      ? problemsIn(request)
      : await session.run('problemsIn', request, { signal });
  return (problems.ok ? problems.value : [])
    .filter(({ code }) => settings[RULES[code].setting])
    .map((problem) => ({ ...problem, severity: RULES[problem.code].severity }));
}

export async function findingsFor(
  session: Session,
  document: Document,
  signal: AbortSignal,
): Promise<Finding[]> {
  const [tokens, check] = await Promise.all([
    tokenFindings(session, document, signal),
    currentCheck(session, document, { afresh: true }),
  ]);
  return [...(check?.findings ?? []), ...tokens].slice(0, MOST_FINDINGS);
}
