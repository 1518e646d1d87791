import type { Clock } from '../../shared/text/time.ts';

export const currentClock = (): Clock => ({
  now: Date.now(),
  offsetAt: (moment) => -new Date(moment).getTimezoneOffset(),
});

export const currentTimestamp = (): bigint => BigInt(Math.floor(Date.now() / 1000));
