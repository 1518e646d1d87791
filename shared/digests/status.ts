// Whether KSI still trusts an algorithm.
import { isoDate } from '../text/time.ts';
import type { Algorithm } from './algorithms.ts';

export type Status = 'normal' | 'deprecated' | 'obsolete';

type Dated = Pick<Algorithm, 'deprecatedFrom' | 'obsoleteFrom'>;

/** `moment` is in Unix milliseconds. */
export function statusAt(
  { deprecatedFrom = Infinity, obsoleteFrom = Infinity }: Dated,
  moment: number,
): Status {
  if (moment >= obsoleteFrom * 1000) return 'obsolete';
  return moment >= deprecatedFrom * 1000 ? 'deprecated' : 'normal';
}

/** KSI trusts only an algorithm that has neither date, whatever the day. */
export const isTrusted = (algorithm: Dated): boolean =>
  algorithm.deprecatedFrom === undefined && algorithm.obsoleteFrom === undefined;

/** "normal", or "deprecated since 2016-07-01". */
export function describeStatus(algorithm: Dated, moment: number): string {
  const status = statusAt(algorithm, moment);
  const since = { normal: undefined, deprecated: algorithm.deprecatedFrom, obsolete: algorithm.obsoleteFrom }[
    status
  ];
  return since === undefined ? status : `${status} since ${isoDate(since * 1000)}`;
}
