import { stat } from 'node:fs/promises';
import { ok } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { toHex } from '../../shared/text/bytes.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';
import { withEvidence, withProof } from '../../shared/tokens/preimage.ts';
import { fileDigests } from '../files/digest-cache.ts';
import { stampOf } from '../files/stamp.ts';
import type { Deepened, Inquiry } from '../session/job.ts';
import { displayName } from '../session/locations.ts';
import type { Session } from '../session/session.ts';
import { withGitObject } from './git-readings.ts';

/** A hover may read this much again, to be sure of a file that was written a moment before it was hashed. */
const REREAD_AT_ONCE = 4 * 1024 * 1024;

/** Names a file that some earlier check or search has hashed, if it still has this digest. A hover starts no search. */
async function withKnownFile(session: Session, reading: Reading): Promise<Reading | undefined> {
  const hex = toHex(reading.digest?.bytes ?? new Uint8Array());
  const lead = fileDigests.leadFor(hex);
  const stats = lead && (await stat(lead.path, { bigint: true }).catch(() => undefined));
  if (!lead || !stats?.isFile()) return undefined;
  const wanted = { file: stampOf(lead.path, stats), algorithms: [lead.algorithm] };
  if (wanted.file.size > REREAD_AT_ONCE && fileDigests.lacking(wanted).length > 0) return undefined;
  const read = await fileDigests.digestsOf(session.run, [wanted]);
  const digests = read.ok ? read.value[0] : undefined;
  if (!digests?.ok || digests.value[lead.algorithm] !== hex) return undefined;
  const algorithm = algorithmById(lead.algorithm);
  const file = displayName(session.folders(), lead.path);
  return withProof(reading, algorithm, [{ strong: `${algorithm.name} of the file` }, ' ', { code: file }], {
    file,
  });
}

/** The reading, with what can be proven of it: from the document, a file that was hashed, or the repository. */
export async function withOrigin(session: Session, { document, token, reading }: Inquiry): Promise<Deepened> {
  const digest = reading.asDigest ?? reading;
  const proven =
    (await withEvidence(reading, document, token, document.linesBefore)) ??
    (digest.digest && (await withKnownFile(session, digest))) ??
    (await withGitObject(session, document, reading));
  return ok({ reading: proven ?? reading });
}
