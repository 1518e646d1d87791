import { plural } from '../../base/quantities.ts';
import { type ReadFrame, readFrame, TIME_HASH_PATTERN } from '../../ciphers/formats/time-hash-frame.ts';
import { toHex } from '../../text/bytes.ts';
import { asText, showData } from '../../text/display.ts';
import type { Line } from '../../text/lines.ts';
import { type Clock, describeMoment, isoTime, LAST_MOMENT, shortTime } from '../../text/time.ts';
import type { Reading, TokenReader } from '../parts/reading.ts';

/** As seconds this would be the year 5138, and as milliseconds it is 1973. */
const MILLISECONDS_FROM = 100_000_000_000n;

function momentOf(timestamp: bigint): { moment: number; unit: 'seconds' | 'milliseconds' } | undefined {
  if (timestamp < MILLISECONDS_FROM) return { moment: Number(timestamp) * 1000, unit: 'seconds' };
  return timestamp <= LAST_MOMENT ? { moment: Number(timestamp), unit: 'milliseconds' } : undefined;
}

/** `data` is what the token carries, where that is known. */
export function describeTimeHash(frame: ReadFrame, data: Uint8Array | undefined, clock: Clock): Reading {
  const { encrypted, legacy } = frame;
  const timestamp = frame.timestamp.toString();
  const date = momentOf(frame.timestamp);
  const text = data && asText(data);
  const when = date ? shortTime(date.moment) : `timestamp ${timestamp}`;
  const unit = date ? (date.unit === 'seconds' ? '' : ', read as milliseconds') : ', past any date';

  const lines: Line[] = [[data ? { code: showData(data, 200) } : 'Encrypted data', ' · ', { strong: when }]];
  if (date) lines.push([describeMoment(date.moment, clock)]);
  lines.push([
    encrypted ? 'Encrypted time hash (unauthenticated)' : 'Time hash (plain: anyone can read it)',
    data ? ` · ${plural(data.length, 'byte')}` : '',
    ' · timestamp ',
    { code: timestamp },
    unit,
  ]);
  if (legacy) lines.push(['Legacy token: valid only under the rule of goth-util up to v1.3.3.']);

  const time = date && isoTime(date.moment);
  return {
    kind: 'time-hash',
    fields: { timestamp, dataHex: data && toHex(data), text, time, unit: date?.unit, encrypted, legacy },
    lines,
    isLocked: !data,
    hint: `${when} · ${data ? showData(data, 32) : 'encrypted'}`,
    copies: [
      ...(data ? [{ label: text === undefined ? 'data as hex' : 'data', text: text ?? toHex(data) }] : []),
      ...(time ? [{ label: 'date', text: time }] : []),
      { label: 'timestamp', text: timestamp },
    ],
  };
}

export const timeHashReader: TokenReader = {
  pattern: TIME_HASH_PATTERN,
  hints: true,
  read(token, { clock }) {
    const frame = readFrame(token);
    if (!frame?.ok) return [];
    return [describeTimeHash(frame.value, frame.value.encrypted ? undefined : frame.value.body, clock)];
  },
};
