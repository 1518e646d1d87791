// Decode and Encode.
import { surroundedPlace } from '../project/surroundings.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command } from '../session/session.ts';
import { WORK } from './work.ts';

const recoding =
  (verb: string, work: typeof WORK.decodeAt): Command =>
  async (session, args) => {
    const place = await surroundedPlace(session, args);
    if (!place.ok) return place;
    const { document, spans } = place.value;
    const edit = await session.run(work, { source: document, spans, encoding: args.encoding });
    return applyAndReport(session, document, verb, edit);
  };

export const decode = recoding('Decoded', WORK.decodeAt);
export const encode = recoding('Encoded', WORK.encodeAt);
