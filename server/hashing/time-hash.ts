import { fail } from '../../shared/base/result.ts';
import { timestampIn } from '../session/clock.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command } from '../session/session.ts';
import { WORK } from './work.ts';

export const makeTimeHash: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const timestamp = timestampIn(args);
  if (!timestamp.ok) return timestamp;
  const { document, spans } = place.value;
  if (spans.length === 0) return fail('usage', 'Select the text for the time hash.');
  const edit = await session.run(WORK.timeHashAt, {
    source: document,
    spans,
    verbatim: args.verbatim,
    timestamp: timestamp.value,
  });
  return applyAndReport(session, document, 'Made a time hash, which anyone can read, of', edit);
};
