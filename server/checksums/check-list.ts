import { dirname } from 'node:path';
import { plural } from '../../shared/base/quantities.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import type { Finding } from '../../shared/checksums/finding.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { encoderFor } from '../../shared/digests/encodings.ts';
import { quote, visible } from '../../shared/text/display.ts';
import { lineAround, slice } from '../../shared/text/span.ts';
import { isInside, relativeName } from '../files/paths.ts';
import { folderHolding, pathOf } from '../session/locations.ts';
import type { Document, Session } from '../session/session.ts';
import type { Check, CheckOptions } from './check.ts';
import { automaticReach, startAt } from './reach.ts';
import {
  isPartial,
  isPass,
  SIGNATURE_NOT_CHECKED,
  summaryOf,
  triedAlgorithm,
  withStatus,
} from './summary.ts';
import type { Status, Verdict, VerifiedList } from './verdict.ts';
import { verifyList } from './verify-list.ts';

const NOT_ON_DISK: Check = { findings: [], summary: 'Not checked: this list is not a file on disk' };

const MARKS: Record<Status, string> = {
  match: '✓ matches',
  changed: '✗ changed',
  missing: '✗ missing',
  unreadable: '✗ unreadable',
  unchecked: '? cannot check',
  outside: 'not checked',
  waiting: 'not checked',
};

/** Only the lines that match can vouch for an algorithm that nothing names, and only if they agree. */
function provenAlgorithms({ verdicts }: VerifiedList): Set<string> {
  const bySize = new Map<number, Set<string>>();
  for (const { status, entry, algorithm } of verdicts)
    if (status === 'match')
      bySize.set(entry.hex.length, (bySize.get(entry.hex.length) ?? new Set<string>()).add(algorithm));
  return new Set([...bySize.values()].flatMap((ids) => (ids.size === 1 ? [...ids] : [])));
}

/** The new digits take the places of the old, so that groups and line breaks stay. */
function fixFor(
  { entry, digests, algorithm }: Verdict,
  text: string,
  proven: ReadonlySet<string>,
): Finding['fix'] {
  const [hex, used] = [digests[algorithm], algorithmById(algorithm)];
  const encode = encoderFor(entry.encoding, used);
  if (hex === undefined || !encode.ok || entry.hasSize) return undefined;
  const [old, digest] = [slice(text, entry.digestSpan), encode.value(Buffer.from(hex, 'hex'))];
  let next = 0;
  const guess = entry.isNamed || proven.has(algorithm) ? undefined : used.name;
  return {
    title: `Update the digest of ${quote(entry.name)}${guess ? ` as ${guess}…` : ''}`,
    replacement: {
      ...entry.digestSpan,
      text: /\s/.test(old) ? old.replace(/\S/g, () => digest.charAt(next++)) : digest,
    },
    guess,
  };
}

function findingFor(
  verdict: Verdict,
  fixOf: (verdict: Verdict) => Finding['fix'],
  isAbsenceUsual: boolean,
): Finding[] {
  const { entry, status, algorithm } = verdict;
  const name = quote(entry.name, 200);
  const cause = visible(verdict.cause ?? '');
  const found = (
    severity: Finding['severity'],
    code: string,
    message: string,
    fix?: Finding['fix'],
  ): Finding[] => [{ start: entry.start, end: entry.end, severity, code, message, fix }];
  switch (status) {
    case 'changed': {
      const why = cause
        ? `it ${cause}`
        : `its ${algorithmById(algorithm).name} is ${verdict.digests[algorithm] ?? ''}`;
      return found(
        'error',
        'checksum-changed',
        cause.startsWith('matches as') ? `${name} ${cause}.` : `${name} has changed: ${why}.`,
        fixOf(verdict),
      );
    }
    case 'missing':
      return found('error', 'checksum-missing', `${name} is missing${cause && `: ${cause}`}.`).map(
        (finding) => ({ ...finding, isQuiet: isAbsenceUsual && !cause }),
      );
    case 'unchecked':
      return found('error', 'checksum-unchecked', `${name} was not checked. ${cause}`);
    case 'unreadable':
      return found('error', 'checksum-unreadable', `${name} cannot be read. ${cause}`);
    case 'outside':
      return found('warning', 'checksum-waiting', `${name} was not checked. ${cause}`);
    default:
      return [];
  }
}

function findingsIn({ text }: Document, list: VerifiedList): Finding[] {
  const [proven, isAbsenceUsual] = [provenAlgorithms(list), isPartial(list)];
  const [waiting] = withStatus(list, 'waiting');
  const summary = `${summaryOf(list)}.`;
  const findings: (Finding | false | undefined)[] = [
    list.verdicts.length === 0 && {
      ...lineAround(text, 0, 200),
      severity: 'warning',
      code: 'checksum-none',
      message: summary,
    },
    waiting && {
      start: waiting.entry.start,
      end: waiting.entry.end,
      severity: 'information',
      code: 'checksum-waiting',
      message: `${summary} That is more than is read unasked.`,
    },
    list.signedAt && {
      ...list.signedAt,
      severity: 'information',
      code: 'checksum-signature',
      message: SIGNATURE_NOT_CHECKED,
    },
    ...list.badLines.map(({ start, end, line, message }): Finding => ({
      start,
      end,
      severity: 'warning',
      code: 'checksum-syntax',
      message: `Line ${line}: ${message}`,
    })),
  ];
  return [
    ...findings.filter((finding) => finding !== false && finding !== undefined),
    ...list.verdicts.flatMap((verdict) =>
      findingFor(verdict, (each) => fixFor(each, text, proven), isAbsenceUsual),
    ),
  ];
}

function labelOf(verdict: Verdict, folder: string): string {
  const algorithm = verdict.status === 'match' ? triedAlgorithm(verdict) : undefined;
  const read =
    verdict.isLenient && verdict.file ? ` (read ${visible(relativeName(folder, verdict.path))})` : '';
  return MARKS[verdict.status] + (algorithm ? ` as ${algorithm}` : '') + read;
}

/** With one download, its verdict is what the user came for. */
function partialSummary(list: VerifiedList): string {
  const [own, another] = list.verdicts.filter(({ status }) => status !== 'missing');
  if (own?.status !== 'match' || another || list.badLines.length > 0)
    return summaryOf(list, { absent: 'not here' });
  return `${quote(own.entry.name)} matches; ${plural(list.verdicts.length - 1, 'other file')} not here${list.signedAt ? ' (signature not checked)' : ''}`;
}

export async function checkList(
  session: Session,
  document: Document,
  { isAsked, onLocated }: CheckOptions,
): Promise<Result<Check>> {
  const path = pathOf(document.uri);
  if (path === undefined) return ok(NOT_ON_DISK);
  const folder = dirname(path);
  const reach = isAsked ? undefined : await automaticReach(session, path);
  const list = await verifyList(session.run, {
    ...reach,
    text: document.text,
    fileName: document.fileName,
    bases: [folder, folderHolding(session.folders(), path) ?? folder],
    excludes: (await startAt(session, folder)).excludes,
    explains: { changed: true, missing: reach?.roots.some((root) => isInside(root, folder)) ?? true },
    onLocated,
  });
  if (!list.ok) return list;
  const [{ verdicts }, partial] = [list.value, isPartial(list.value)];
  return ok({
    findings: findingsIn(document, list.value),
    summary: partial ? partialSummary(list.value) : summaryOf(list.value),
    isPass: isPass(list.value),
    isWaiting: withStatus(list.value, 'waiting').length > 0,
    marks: verdicts
      .filter(({ status, cause }) => !(partial && status === 'missing' && !cause))
      .map((verdict) => ({ offset: verdict.entry.end, label: labelOf(verdict, folder) })),
    links: verdicts.flatMap(({ entry, file }) =>
      file && entry.nameSpan ? [{ ...entry.nameSpan, path: file.path }] : [],
    ),
  });
}
