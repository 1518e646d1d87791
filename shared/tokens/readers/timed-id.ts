import { fromBase62 } from '../../text/base62.ts';
import type { Fields } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { describeMoment, isoTime, LAST_MOMENT, shortTime } from '../../text/time.ts';
import { textBefore } from '../parts/context.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';
import { looksLikeWords } from '../parts/wordiness.ts';

const YEAR = 365 * 86_400_000;
/** From the start of the Gregorian calendar to 1970, in milliseconds. */
const GREGORIAN_OFFSET = 12_219_292_800_000;
const KSUID_EPOCH = 1_400_000_000;
const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const TIMELESS_UUIDS: Record<number, string> = {
  3: 'the MD5 of a name',
  4: 'random',
  5: 'the SHA-1 of a name',
  8: "its maker's own layout",
};

function timed(
  kind: string,
  title: string,
  moment: number,
  { clock }: TokenContext,
  fields: Fields,
  lead = '',
): Reading[] {
  const time = isoTime(moment);
  return [
    {
      kind,
      fields: { ...fields, time, timestampMs: moment },
      lines: [[lead, { strong: title }, ` · made ${shortTime(moment)}`], [describeMoment(moment, clock)]],
      copies: [{ label: 'date', text: time }],
    },
  ];
}

/** These have no mark but their length. Unless the text names the kind, its time has to be one at which it was in use. */
function unmarked(
  kind: string,
  title: string,
  moment: number,
  firstYear: number,
  around: TokenContext,
): Reading[] {
  const isNamed =
    textBefore(around).toLowerCase().includes(kind.replace('-', '')) ||
    (kind === 'object-id' && /\b(?:_id|oid)\W+$/.test(textBefore(around)));
  const isPlausible = moment >= Date.UTC(firstYear, 0) && moment <= around.clock.now + YEAR;
  if (moment > LAST_MOMENT || !(isNamed || isPlausible)) return [];
  return timed(
    kind,
    title,
    moment,
    around,
    { certainty: isNamed ? 'context' : 'shape' },
    isNamed ? '' : 'Probably ',
  );
}

/** RFC 9562. */
function uuidMoment(hex: string, version: number): number {
  if (version === 7) return parseInt(hex.slice(0, 12), 16);
  const ticks =
    version === 6
      ? hex.slice(0, 12) + hex.slice(13, 16)
      : hex.slice(13, 16) + hex.slice(8, 12) + hex.slice(0, 8);
  return Number(BigInt(`0x${ticks}`) / 10_000n) - GREGORIAN_OFFSET;
}

export const uuidReader: TokenReader = {
  pattern: standingAlone(
    '[0-9a-f]{8}-[0-9a-f]{4}-[13-8][0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}',
    'a-z0-9',
    'i',
  ),
  read(token, around) {
    const version = Number(token.charAt(14));
    const title = `UUID v${version}`;
    const content = TIMELESS_UUIDS[version];
    if (content)
      return [
        {
          kind: 'uuid',
          fields: { version },
          lines: [[{ strong: title }, ` · ${content}, with no time in it`]],
        },
      ];
    const moment = uuidMoment(token.replaceAll('-', ''), version);
    return moment > LAST_MOMENT ? [] : timed('uuid', title, moment, around, { version });
  },
};

export const ulidReader: TokenReader = {
  pattern: standingAlone('[0-7][0-9A-HJKMNP-TV-Z]{25}|[0-7][0-9a-hjkmnp-tv-z]{25}'),
  read(token, around) {
    const moment = Array.from(token.slice(0, 10).toUpperCase()).reduce(
      (sum, digit) => sum * 32 + CROCKFORD.indexOf(digit),
      0,
    );
    return /[g-z]/i.test(token) ? unmarked('ulid', 'ULID', moment, 2000, around) : [];
  },
};

export const ksuidReader: TokenReader = {
  pattern: standingAlone('[0-9A-Za-z]{27}(?![+/=])'),
  read(token, around) {
    const seconds = Number(fromBase62(Array.from(token).reverse().join('')) >> 128n);
    if (seconds >= 2 ** 32 || looksLikeWords(token)) return [];
    return unmarked('ksuid', 'KSUID', (KSUID_EPOCH + seconds) * 1000, 2014, around);
  },
};

export const objectIdReader: TokenReader = {
  pattern: standingAlone('[0-9a-f]{24}|[0-9A-F]{24}'),
  read: (token, around) =>
    /[a-f]/i.test(token)
      ? unmarked('object-id', 'MongoDB ObjectId', parseInt(token.slice(0, 8), 16) * 1000, 2008, around)
      : [],
};
