import { fromBase62 } from '../../text/base62.ts';
import type { Fields } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { describeMoment, isoTime, LAST_MOMENT, shortTime } from '../../text/time.ts';
import { nameOf, textBefore, wordsOf } from '../parts/names.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';
import { roleOf } from '../parts/roles.ts';
import { looksLikeWords } from '../../text/wordiness.ts';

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
  const isOtherThing = (roleOf(around)?.role ?? 'id') !== 'id';
  if (moment > LAST_MOMENT || !(isNamed || (isPlausible && !isOtherThing))) return [];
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

const RFC_UUID = /^.{12}[13-8].{3}[89ab]/i;

function readUuid(hex: string, around: TokenContext, remark = ''): Reading[] {
  const version = Number(hex.charAt(12));
  const title = `UUID v${version}${remark}`;
  const content = TIMELESS_UUIDS[version];
  if (content)
    return [
      {
        kind: 'uuid',
        fields: { version },
        lines: [[{ strong: title }, ` · ${content}, with no time in it`]],
      },
    ];
  const moment = uuidMoment(hex, version);
  return moment > LAST_MOMENT ? [] : timed('uuid', title, moment, around, { version });
}

export const uuidReader: TokenReader = {
  pattern: standingAlone('[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}', 'a-z0-9', 'i'),
  read(token, around) {
    const hex = token.replaceAll('-', '');
    if (RFC_UUID.test(hex)) return readUuid(hex, around);
    const title = /^0+$/.test(hex)
      ? [{ strong: 'Nil UUID' }]
      : [{ strong: 'UUID' }, ' · of no standard version'];
    return [{ kind: 'uuid', fields: {}, lines: [title] }];
  },
};

/** One random value in ten has a UUID's fixed bits, and one in 64 has those of version 4. So its name must agree. */
export const bareUuidReader: TokenReader = {
  pattern: standingAlone('[0-9a-f]{32}|[0-9A-F]{32}'),
  read(token, around) {
    const name = wordsOf(nameOf(around) ?? '').join(' ');
    const isNamed =
      /\b[gu]uids?\b/.test(name) || (/\bids?$/.test(name) && token.charAt(12) === '4' && !/trace/.test(name));
    if (isNamed && RFC_UUID.test(token)) return readUuid(token, around, ' without dashes');
    const lines = [[{ strong: 'GUID without dashes' }, ' · of no standard version']];
    return /\b[gu]uids?$/.test(name) ? [{ kind: 'uuid', fields: {}, lines }] : [];
  },
};

export const goPseudoVersionReader: TokenReader = {
  pattern: standingAlone('v\\d+\\.\\d+\\.\\d+-(?:[\\w.-]{1,40}\\.)?\\d{14}-[0-9a-f]{12}'),
  read(token, { clock }) {
    const commit = token.slice(-12);
    const moment = Date.parse(
      token.slice(-27, -13).replace(/(....)(..)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5:$6Z'),
    );
    // Go writes the year 1 for a module that is replaced by a folder.
    if (!(moment > 0)) return [];
    return [
      {
        kind: 'go-pseudo-version',
        fields: { commit, time: isoTime(moment), timestampMs: moment },
        lines: [
          [{ strong: 'Go pseudo-version' }, ' · commit ', { code: commit }, ` of ${shortTime(moment)}`],
          [describeMoment(moment, clock)],
        ],
        copies: [{ label: 'commit', text: commit }],
      },
    ];
  },
};

/** 80, the time in 8 bytes, an IV of 16, whole blocks of ciphertext, and an HMAC of 32. */
export const fernetReader: TokenReader = {
  pattern: standingAlone('gAAAAA[\\w-]{92}[\\w-]*(?:=|%3D){0,2}', '\\w-'),
  read(token, around) {
    const bytes = Buffer.from(token.replace(/%3D/g, ''), 'base64url');
    return (bytes.length - 57) % 16 === 0
      ? timed('fernet', 'Fernet token (encrypted)', 1000 * bytes.readUIntBE(3, 6), around, {})
      : [];
  },
};

/** Milliseconds since the service's own epoch, and then 22 bits more. */
// prettier-ignore
const SNOWFLAKE_EPOCHS = [[/\b(?:twitter|x)\.com\/\w+\/status\/$/, 1_288_834_974_657], [/\bdiscord(?:app)?\.com\/[\w/]+\/$/, 1_420_070_400_000]] as const;

export const snowflakeReader: TokenReader = {
  pattern: standingAlone('(?<=/)\\d{17,19}'),
  read(token, around) {
    const epoch = SNOWFLAKE_EPOCHS.find(([before]) => before.test(textBefore(around)))?.[1];
    return epoch ? timed('snowflake', 'Snowflake id', epoch + Number(BigInt(token) >> 22n), around, {}) : [];
  },
};

/** 1, the time in hex, and 96 random bits. */
export const xrayReader: TokenReader = {
  pattern: standingAlone('(?<=oot=)1-[0-9a-f]{8}-[0-9a-f]{24}'),
  read: (token, around) =>
    timed('xray-trace', 'AWS X-Ray trace id', 1000 * parseInt(token.slice(2, 10), 16), around, {}),
};

export const ulidReader: TokenReader = {
  pattern: standingAlone('[0-7][0-9A-HJKMNP-TV-Z]{25}|[0-7][0-9a-hjkmnp-tv-z]{25}'),
  read(token, around) {
    const moment = Array.from(token.slice(0, 10).toUpperCase()).reduce(
      (sum, digit) => sum * 32 + CROCKFORD.indexOf(digit),
      0,
    );
    return /[g-z]/i.test(token) && !token.startsWith('012345')
      ? unmarked('ulid', 'ULID', moment, 2000, around)
      : [];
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

/** Drivers write it in lower case. */
export const objectIdReader: TokenReader = {
  pattern: standingAlone('[0-9a-f]{24}|(?<=Id\\(.)[0-9A-F]{24}'),
  read: (token, around) =>
    /[a-f]/i.test(token)
      ? unmarked('object-id', 'MongoDB ObjectId', parseInt(token.slice(0, 8), 16) * 1000, 2008, around)
      : [],
};

/** CocoaPods writes longer ones. */
export const xcodeIdReader: TokenReader = {
  pattern: standingAlone('[0-9A-F]{24}(?:[0-9A-F]{8})?'),
  read(_token, around) {
    const isInProject =
      /\.(?:pbxproj|xcscheme|xctestplan)$/.test(around.fileName) ||
      around.text.startsWith(' /* ', around.end) ||
      /^(?:BlueprintIdentifier|fileRef|remoteGlobalIDString)$/.test(nameOf(around) ?? '');
    const lines = [[{ strong: 'Xcode object id' }], ['It names one object within its project file.']];
    return isInProject ? [{ kind: 'xcode-id', fields: {}, lines }] : [];
  },
};
