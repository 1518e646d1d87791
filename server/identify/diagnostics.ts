import { LIMITS } from '../../shared/base/limits.ts';
import type { Finding } from '../../shared/checksums/finding.ts';
import { isChecksumList } from '../../shared/checksums/parts/list-name.ts';
import type { Problem, ProblemCode } from '../../shared/tokens/parts/reading.ts';
import { problemsIn } from '../../shared/tokens/problems.ts';
import type { FindingOptions } from '../session/job.ts';
import type { Document, Session } from '../session/session.ts';
import { WORK } from './work.ts';

const RULES = {
  'digest-length': { setting: 'diagnostics.digestLength', severity: 'error' },
  'publication-crc': { setting: 'diagnostics.publicationCrc', severity: 'error' },
  'deprecated-imprint': { setting: 'diagnostics.deprecatedImprint', severity: 'warning' },
  'certificate-expiry': { setting: 'diagnostics.certificateExpiry', severity: 'warning' },
} as const satisfies Record<ProblemCode, unknown>;

/** Larger documents are scanned off the main thread. */
export const SCANNED_AT_ONCE = 128 * 1024;

export async function isDiagnosed(
  session: Session,
  document: Document,
  problem: Problem | undefined,
): Promise<boolean> {
  const settings = await session.settingsFor(document.uri);
  return problem !== undefined && !isChecksumList(document.fileName) && settings[RULES[problem.code].setting];
}

export async function tokenFindings(
  session: Session,
  document: Document,
  { signal }: FindingOptions,
): Promise<Finding[]> {
  const { text, fileName, uri } = document;
  const settings = await session.settingsFor(uri);
  if (
    isChecksumList(document.fileName) ||
    text.length > LIMITS.parsedDocument ||
    !Object.values(RULES).some(({ setting }) => settings[setting])
  )
    return [];
  const request = {
    text,
    fileName,
    now: Date.now(),
    certificates: settings['diagnostics.certificateExpiry'],
  };
  const problems =
    // A bundle has hundreds of certificates, and each takes a millisecond.
    text.length <= SCANNED_AT_ONCE && !(request.certificates && text.includes('-----BEGIN'))
      ? problemsIn(request)
      : await session.run(WORK.problemsIn, request, { signal });
  return (problems.ok ? problems.value : [])
    .filter(({ code }) => settings[RULES[code].setting])
    .map((problem) => ({ ...problem, severity: RULES[problem.code].severity }));
}
