import { shorten } from '../../text/display.ts';
import { objectInSegment } from '../../text/json-object.ts';
import type { Fields, Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { age, isoTime, LAST_MOMENT, shortTime } from '../../text/time.ts';
import { blockOf } from '../parts/blocks.ts';
import type { Reading, TokenReader } from '../parts/reading.ts';

const NOT_CHECKED = 'Signature not checked.';

const momentOf = (claim: unknown): number | undefined =>
  typeof claim === 'number' && claim >= 0 && claim * 1000 <= LAST_MOMENT ? claim * 1000 : undefined;

const STRING_NUMBER_OR_SPACE = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|\s+/g;

/** A segment's JSON on one line, with each number as `spell` gives it. Parsing would round a 64-bit id. */
const jsonIn = (segment: string, spell = (digits: string): string => digits): string =>
  Buffer.from(segment, 'base64url')
    .toString()
    .replace(STRING_NUMBER_OR_SPACE, (piece) =>
      piece.startsWith('"') ? JSON.stringify(JSON.parse(piece)) : piece.trim() && spell(piece),
    );

/** An integer that a double cannot hold becomes a string. `undefined` for what is nested too deeply to be written out. */
function fieldsIn(segment: string): Fields | undefined {
  const json = jsonIn(segment, (digits) =>
    /^-?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits)) ? `"${digits}"` : digits,
  );
  try {
    const fields = JSON.parse(json) as Fields;
    // Only to see that it can be done.
    JSON.stringify(fields);
    return fields;
  } catch {
    return undefined;
  }
}

export const jwtReader: TokenReader = {
  pattern: standingAlone('e[wy][\\w-]{10}[\\w-]*\\.e[wy3][\\w-]*\\.[\\w-]*(?![\\w-])'),
  read(token, { clock: { now } }) {
    const segments = token.split('.', 2);
    const [header, claims] = segments.map((segment) => objectInSegment(segment) && fieldsIn(segment));
    if (typeof header?.alg !== 'string' || !claims) return [];
    const [headerJson = '', claimsJson = ''] = segments.map((segment) => jsonIn(segment));
    const [issued, starts, expires] = [claims.iat, claims.nbf, claims.exp].map(momentOf);
    const expired = expires !== undefined && expires <= now;
    const expiry =
      expires === undefined
        ? claims.exp === undefined
          ? 'never expires'
          : 'whose "exp" is not a time in seconds'
        : `${expired ? 'expired' : 'expires'} ${age(expires, now)}`;
    const times = Object.entries({ Issued: issued, 'Valid from': starts, Expiry: expires }).flatMap(
      ([label, moment]) => (moment === undefined ? [] : [`${label} ${shortTime(moment)}`]),
    );
    const isUnsigned = header.alg.toLowerCase() === 'none';
    const lines: Line[] = [
      [{ strong: `JWT, ${expiry}` }, starts !== undefined && starts > now ? ' · not valid yet' : ''],
      ['Header ', { code: shorten(headerJson, 160) }],
      ...(times.length > 0 ? [[times.join(' · ')]] : []),
      [isUnsigned ? 'Unsigned: anyone could have made it.' : NOT_CHECKED],
    ];
    const fields = {
      header,
      claims,
      expires: expires === undefined ? undefined : isoTime(expires),
      expired,
    };
    return [
      {
        kind: 'jwt',
        fields: { ...fields, signature: isUnsigned ? 'none' : 'not checked' },
        lines,
        block: blockOf(claimsJson),
        copies: [{ label: 'claims', text: claimsJson }],
        ...(!isUnsigned && { check: 'verifyJwt' }),
      },
    ];
  },
};

export const withVerifiedSignature = (
  { kind, fields, lines, block, copies = [] }: Reading,
  keyName: string,
): Reading => ({
  kind,
  block,
  copies,
  fields: { ...fields, signature: 'verified' },
  lines: [...lines.slice(0, -1), [`Signature verified with the key ${keyName}.`]],
});
