import { dirname } from 'node:path';
import { ok, type Result } from '../../shared/base/result.ts';
import type { Finding } from '../../shared/checksums/finding.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { encoderFor } from '../../shared/digests/encodings.ts';
import { quote, visible } from '../../shared/text/display.ts';
import { lineAround } from '../../shared/text/span.ts';
import { isInside } from '../files/paths.ts';
import { folderHolding, pathOf } from '../session/locations.ts';
import type { Document, Session } from '../session/session.ts';
import type { Check, CheckOptions } from './check.ts';
import { automaticReach, startAt } from './reach.ts';
import { isPass, SIGNATURE_NOT_CHECKED, summaryOf, triedAlgorithm, withStatus } from './summary.ts';
import type { Status, Verdict, VerifiedList } from './verdict.ts';
import { verifyList } from './verify-list.ts';

const NOT_ON_DISK: Check = { findings: [], summary: 'Not checked: this list is not a file on disk' };

const MARKS: Record<Status, string> = {
  match: '✓ matches',
  changed: '✗ changed',
  missing: '✗ missing',
  unreadable: '✗ unreadable',
  outside: 'not checked',
  waiting: 'not checked',
};

function fixFor({ entry, digests, algorithm }: Verdict): Finding['fix'] {
  const hex = digests[algorithm];
  const encode = encoderFor(entry.encoding, algorithmById(algorithm));
  if (hex === undefined || !encode.ok) return undefined;
  const text = encode.value(Buffer.from(hex, 'hex'));
  return { title: `Update the digest of ${quote(entry.name)}`, replacement: { ...entry.digestSpan, text } };
}

function findingFor(verdict: Verdict): Finding[] {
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
      return found('error', 'checksum-changed', `${name} has changed: ${why}.`, fixFor(verdict));
    }
    case 'missing':
      return found('error', 'checksum-missing', `${name} is missing${cause && `: ${cause}`}.`);
    case 'unreadable':
      return found('error', 'checksum-unreadable', `${name} cannot be read. ${cause}`);
    case 'outside':
      return found('warning', 'checksum-waiting', `${name} was not checked. ${cause}`);
    default:
      return [];
  }
}

function findingsIn({ text }: Document, list: VerifiedList): Finding[] {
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
    ...list.verdicts.flatMap(findingFor),
  ];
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
  const { verdicts } = list.value;
  return ok({
    findings: findingsIn(document, list.value),
    summary: summaryOf(list.value),
    isPass: isPass(list.value),
    isWaiting: withStatus(list.value, 'waiting').length > 0,
    marks: verdicts.map((verdict) => {
      const algorithm = verdict.status === 'match' ? triedAlgorithm(verdict) : undefined;
      return {
        offset: verdict.entry.end,
        label: MARKS[verdict.status] + (algorithm ? ` as ${algorithm}` : ''),
      };
    }),
    links: verdicts.flatMap(({ entry, file }) =>
      file && entry.nameSpan ? [{ ...entry.nameSpan, path: file.path }] : [],
    ),
  });
}
