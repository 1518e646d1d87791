import { plural } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { quote } from './display.ts';

/** The reader's place in time. `shared/` never looks at a clock itself. */
export interface Clock {
  /** Unix milliseconds. */
  readonly now: number;
  /** Minutes east of UTC in the reader's time zone at the given moment. */
  offsetAt(moment: number): number;
}

/** The last moment whose ISO 8601 year has four digits. */
export const LAST_MOMENT = Date.UTC(10_000, 0) - 1;

export const isoTime = (moment: number): string => new Date(moment).toISOString().replace('.000Z', 'Z');

export const isoDate = (moment: number): string => isoTime(moment).slice(0, 10);

/** "2021-12-24 03:00 UTC". */
export const shortTime = (moment: number): string => `${isoTime(moment).slice(0, 16).replace('T', ' ')} UTC`;

/** "2021-12-24 04:00:30 +01:00". */
export function localTime(moment: number, clock: Clock): string {
  const offset = clock.offsetAt(moment);
  const wallClock = isoTime(moment + offset * 60_000).replace(/(\.\d+)?Z$/, '');
  const hoursAndMinutes = isoTime(Math.abs(offset) * 60_000).slice(11, 16);
  return `${wallClock.replace('T', ' ')} ${offset < 0 ? '-' : '+'}${hoursAndMinutes}`;
}

const DAY = 86_400_000;
const UNITS = [
  ['year', 365.2425 * DAY],
  ['month', 30.437 * DAY],
  ['day', DAY],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** "3 days ago", "in 2 hours". */
export function age(moment: number, now: number): string {
  const distance = Math.abs(now - moment);
  const unit = UNITS.find(([, length]) => distance >= length);
  if (!unit) return 'just now';
  const span = plural(Math.floor(distance / unit[1]), unit[0]);
  return moment < now ? `${span} ago` : `in ${span}`;
}

/** One line with a moment in every form a reader may want. */
export const describeMoment = (moment: number, clock: Clock): string =>
  `${isoTime(moment)} · ${localTime(moment, clock)} local · ${age(moment, clock.now)}`;

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

/** A whole number as it stands, or an ISO 8601 date as Unix seconds. A date with no zone is UTC. */
export function parseTimestamp(typed: string): Result<bigint> {
  const text = typed.trim();
  if (/^-?\d{1,30}$/.test(text)) return ok(BigInt(text));
  const [, date = '', time = '00:00', zone = 'Z'] = ISO_8601.exec(text) ?? [];
  const moment = Date.parse(`${date}T${time}${zone.replace(/^(utc|z)$/i, 'Z')}`);
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(moment) || isoDate(Date.parse(date)) !== date) {
    return fail(
      'usage',
      `${quote(text)} is not a time. Give Unix seconds or a date like 2021-12-24T03:00:30Z.`,
    );
  }
  return ok(BigInt(Math.floor(moment / 1000)));
}
