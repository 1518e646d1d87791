// Any ten digits are some time, so a number is one only where a name, a call or a log line suggests it.
import { standingAlone } from '../../text/matching.ts';
import { lineAround } from '../../text/span.ts';
import { describeMoment, isoTime, shortTime } from '../../text/time.ts';
import { nameOf, REACH, wordsOf } from '../parts/names.ts';
import type { TokenContext, TokenReader } from '../parts/reading.ts';

/** By the number of digits, for the years from 2001 to 2100. */
const UNITS: Record<number, { name: string; word: RegExp }> = {
  10: { name: 'seconds', word: /\b(?:sec|secs|seconds?)\b/ },
  13: { name: 'milliseconds', word: /\b(?:ms|msec|millis?|milliseconds?)\b/ },
  16: { name: 'microseconds', word: /\b(?:us|usec|micros?|microseconds?)\b/ },
  19: { name: 'nanoseconds', word: /\b(?:ns|nsec|nanos?|nanoseconds?)\b/ },
};
const LATEST = Date.UTC(2100, 0);

const TIME_WORD =
  /\b(?:[mcab]?time|time ?stamps?|ts|date|datetime|epoch|unix(?:time)?|created?|creation|updated|modified|deleted|published|issued|started|finished|expir\w+|exp|iat|nbf|since|until|deadline|now|lastmod|lastmodified)\b|\b(?:at|when|not before|not after|valid (?:from|to|before|after)|last (?:seen|login|used|run|check\w*)|limit reset)(?: \w{1,3})?$/;
/** These make it a length of time, or something else that a time is only a part of the name of. */
const OTHER_WORD =
  /\b(?:timeout|ttl|duration|elapsed|interval|period|delay|offset|age|max|min|total|cpu|up ?time|wait|latency|spent|life|ticks|per|filetime)\b|\b(?:in|id|by|size|count|bytes|length|number)$/;

const CALL =
  /\b(?:from_?(?:unix|epoch|timestamp)\w*|(?:utc)?fromtimestamp|ofEpoch\w+|to_?timestamp|Unix(?:Milli|Micro)?|Time\.at|(?:gm|local|c)time|setTime|moment(?:\.unix)?|dayjs(?:\.unix)?|datetime|(?:createFrom|set)Timestamp|new (?:Date|Timestamp)|warp)\( ?$|timeIntervalSince1970: ?$|\b(?:gm)?date\(['"][^'"]+['"], ?$|\bdate (?:-u )?(?:(?:-d|--date)[ =]?['"]?@|-r )$/i;
/** In these, the call decides the unit. */
const CALL_UNITS: readonly [RegExp, number][] = [
  [/(?:new (?:Date|Timestamp)|setTime|moment|dayjs)\( ?$/, 13],
  [/(?:\.Unix|Time\.at|fromtimestamp)\( ?$/, 10],
];

/** Audit logs, git's own commits, shell histories, Conan's locks and Stripe's signatures. */
const KNOWN_PLACE = /\baudit\($|^(?:author|committer|tagger) .*> $|^: $|#[0-9a-f]{32}%$|Signature\W+t=$/i;
const STARTS_LINE = /^[\s[#]{0,2}$/;
const LOG_FILE = /\.log(?:\.\d+)?$|history$/;
const LOG_LEVEL = /^\]?[\s:|,]+\W?(?:trace|debug|info|notice|warn|warning|error|fatal)\b/i;

function isSuggested(digits: number, around: TokenContext): boolean {
  const { text, start, end, fileName } = around;
  const before = text.slice(lineAround(text, start, REACH).start, start);
  const call = CALL.exec(before)?.[0];
  const name = wordsOf(call ?? nameOf(around) ?? '').join(' ');
  const hasOtherUnit = Object.entries(UNITS).some(
    ([count, { word }]) => Number(count) !== digits && word.test(name),
  );
  if (hasOtherUnit) return false;
  if (call) return CALL_UNITS.every(([pattern, count]) => count === digits || !pattern.test(before));
  if (STARTS_LINE.test(before) && (LOG_FILE.test(fileName) || LOG_LEVEL.test(text.slice(end, end + 20))))
    return true;
  return KNOWN_PLACE.test(before) || (TIME_WORD.test(name) && !OTHER_WORD.test(name));
}

export const unixTimeReader: TokenReader = {
  pattern: standingAlone('(?<![.-])[1-4]\\d{9}(?:\\.\\d{1,9}|(?:\\d{3}){0,3})[Ln]?(?!\\.\\d)', '\\w'),
  hints: 'if asked',
  read(token, around) {
    const [whole = '', fraction = ''] = token.replace(/[Ln]$/, '').split('.');
    const moment = Number((whole + fraction).padEnd(13, '0').slice(0, 13));
    const unit = UNITS[whole.length]?.name;
    if (!unit || moment >= LATEST || !isSuggested(whole.length, around)) return [];
    const time = isoTime(moment);
    return [
      {
        kind: 'unix-time',
        fields: { time, unit, timestampMs: moment, certainty: 'context' },
        lines: [
          [{ strong: shortTime(moment) }, ` · Unix time in ${unit}`],
          [describeMoment(moment, around.clock)],
        ],
        hint: shortTime(moment),
        copies: [{ label: 'date', text: time }],
      },
    ];
  },
};
