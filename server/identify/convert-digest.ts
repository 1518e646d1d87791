import { fail, ok } from '../../shared/base/result.ts';
import { findAlgorithm } from '../../shared/digests/algorithms.ts';
import { encoderFor } from '../../shared/digests/encodings.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command } from '../session/session.ts';
import { tokenPlace } from '../session/token-place.ts';
import { CONVERSIONS } from './actions.ts';

export const convertDigest: Command = async (session, args) => {
  const place = tokenPlace(session, args, 'digest');
  if (!place.ok) return place;
  const { document, token } = place.value;
  const { bytes, algorithms = [] } = token.readings[0]?.digest ?? {};
  const algorithm = findAlgorithm(args.algorithm ?? algorithms[0]?.id ?? '');
  if (!bytes) return fail('not-found', 'There is no digest at the cursor.');
  if (!algorithm.ok) return algorithm;
  if (algorithm.value.size !== bytes.length)
    return fail('usage', `This digest does not have the length of ${algorithm.value.name}.`);
  const { encoding = 'hex' } = args;
  const encode = encoderFor(encoding, algorithm.value);
  if (!encode.ok) return encode;
  const replacements = [{ start: token.start, end: token.end, text: encode.value(bytes) }];
  return applyAndReport(
    session,
    document,
    'Rewrote',
    ok({ replacements, summary: `the digest as ${CONVERSIONS[encoding] ?? encoding}` }),
  );
};
