import { formatCount, formatSize, plural } from '../../shared/base/quantities.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import type { Status, Verdict, VerifiedList } from './verdict.ts';

export const SIGNATURE_NOT_CHECKED = 'The list is PGP-signed, and its signature is not checked.';

const WORDS: Record<Exclude<Status, 'waiting'>, string> = {
  match: 'matching',
  changed: 'changed',
  missing: 'missing',
  unreadable: 'unreadable',
  unchecked: 'that Hashlens cannot check',
  outside: 'outside the workspace',
};

export const withStatus = ({ verdicts }: VerifiedList, status: Status): Verdict[] =>
  verdicts.filter((verdict) => verdict.status === status);

export const isPass = (list: VerifiedList): boolean =>
  list.verdicts.length > 0 &&
  list.badLines.length === 0 &&
  withStatus(list, 'match').length === list.verdicts.length;

/** The algorithm's name, where only trying has shown which it is. */
export const triedAlgorithm = ({ entry, algorithm }: Verdict): string | undefined =>
  entry.isNamed ? undefined : algorithmById(algorithm).name;

/** A release's list beside one download: some of its files are here, and at least as many are not. */
export function isPartial(list: VerifiedList): boolean {
  const absent = withStatus(list, 'missing').length;
  return absent < list.verdicts.length && 2 * absent >= list.verdicts.length;
}

/** "3 matching, 1 changed". */
export function summaryOf(list: VerifiedList, { absent = WORDS.missing } = {}): string {
  const waiting = withStatus(list, 'waiting');
  const counts = Object.entries({ ...WORDS, missing: absent }).map(
    ([status, word]) => [withStatus(list, status as Status).length, word] as const,
  );
  const parts = [
    ...(list.verdicts.length === 0 ? ['Nothing was checked: there is no checksum line'] : []),
    ...counts.filter(([count]) => count > 0).map(([count, word]) => `${formatCount(count)} ${word}`),
    ...(waiting.length > 0
      ? [
          `${plural(waiting.length, 'file')} (${formatSize(waiting.reduce((sum, { file }) => sum + (file?.size ?? 0), 0))}) not checked yet`,
        ]
      : []),
    ...(list.badLines.length > 0 ? [`${plural(list.badLines.length, 'line')} not understood`] : []),
  ];
  return (
    (isPass(list) && list.verdicts.length > 1 ? 'All ' : '') +
    parts.join(', ') +
    (list.signedAt ? ' (signature not checked)' : '')
  );
}
