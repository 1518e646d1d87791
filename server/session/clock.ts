import { ok } from '../../shared/base/result.ts';
import type { Result } from '../../shared/contract.ts';
import { type Clock, parseTimestamp } from '../../shared/text/time.ts';

export const currentClock = (): Clock => ({
  now: Date.now(),
  offsetAt: (moment) => -new Date(moment).getTimezoneOffset(),
});

export const currentTimestamp = (): bigint => BigInt(Math.floor(Date.now() / 1000));

/** Unix seconds or ISO 8601, and by default now. */
export const timestampIn = ({ time }: { readonly time?: string | number | undefined }): Result<bigint> =>
  time === undefined ? ok(currentTimestamp()) : parseTimestamp(String(time));
