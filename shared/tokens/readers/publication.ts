import { describeStatus } from '../../digests/status.ts';
import { fromBase32, toHex } from '../../text/bytes.ts';
import { standingAlone } from '../../text/matching.ts';
import { describeMoment, isoTime, LAST_MOMENT, shortTime } from '../../text/time.ts';
import { crc32Of } from '../parts/crc32.ts';
import { problemReading, type TokenReader } from '../parts/reading.ts';
import { describeImprint, type Imprint, readImprint } from './imprint.ts';

interface Publication {
  readonly moment: number;
  readonly imprint: Imprint;
  readonly intact: boolean;
}

/** Eight bytes of time, an imprint and a CRC-32, in base32 with dashes. */
function readPublication(token: string): Publication | undefined {
  const bytes = fromBase32(token.replaceAll('-', ''));
  const imprint = readImprint(bytes?.subarray(8, -4));
  if (!bytes || !imprint) return undefined;
  const moment = Number(bytes.readBigUInt64BE()) * 1000;
  const intact = bytes.readUInt32BE(bytes.length - 4) === crc32Of(bytes.subarray(0, -4));
  return moment <= LAST_MOMENT ? { moment, imprint, intact } : undefined;
}

const BAD_CRC = 'The CRC of this publication string is wrong: a character was mistyped or changed.';
/** Of the characters that hold an imprint of each size. */
const LENGTHS = [53, 66, 72, 98, 124];

/** It has a publication string's dashes and one of its lengths, and is not filler. */
const isSurelyMeant = (token: string): boolean =>
  /^AAAAAA-(?!AAAAAA)(?:[A-Z2-7]{6}-){7}/i.test(token) &&
  LENGTHS.includes(token.replace(/[=-]/g, '').length) &&
  new Set(token).size > 12;

export const publicationReader: TokenReader = {
  // Any time before the year 2514 starts with these zeros.
  pattern: standingAlone('AAAAAA(?:-?[A-Z2-7]){47,118}(?:-?=){0,6}', 'A-Z0-9', 'i'),
  hints: true,
  diagnoses: true,
  read(token, { clock }) {
    const publication = readPublication(token);
    if (!publication?.intact) return isSurelyMeant(token) ? [problemReading('publication-crc', BAD_CRC)] : [];
    const { moment, imprint } = publication;
    const inner = describeImprint(imprint, moment);
    const statusThen = describeStatus(imprint.algorithm, moment);
    const statusNow = describeStatus(imprint.algorithm, clock.now);
    const status = statusThen === statusNow ? statusNow : `${statusThen} when published, ${statusNow}`;
    return [
      {
        ...inner,
        kind: 'publication',
        fields: { timestamp: String(moment / 1000), time: isoTime(moment), ...inner.fields },
        lines: [
          [{ strong: `KSI publication of ${shortTime(moment)}` }],
          [describeMoment(moment, clock)],
          [`${imprint.name} (id ${toHex(Uint8Array.of(imprint.id))}) · ${status} · CRC correct`],
          [{ code: toHex(imprint.digest) }, inner.fields.zero ? ' (zero imprint)' : ''],
        ],
        hint: `${shortTime(moment)} · ${inner.hint ?? ''}`,
        copies: [...(inner.copies ?? []), { label: 'date', text: isoTime(moment) }],
      },
    ];
  },
};
