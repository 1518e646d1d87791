import { stat } from 'node:fs/promises';
import type { CommandArguments, HashPreview } from '../../shared/contract.ts';
import { ALGORITHMS } from '../../shared/digests/algorithms.ts';
import { encoderFor } from '../../shared/digests/encodings.ts';
import { checkKey } from '../../shared/digests/hashing.ts';
import { LIMITS } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import {
  describeSubject,
  digestSubject,
  hashKeyFor,
  hasValues,
  type Subject,
  subjectOf,
} from './hash-input.ts';
import { pathOf } from '../session/locations.ts';
import type { Session } from '../session/session.ts';

async function sizeOf(subject: Subject): Promise<number> {
  if (subject.kind === 'selections') return subject.targets[0]?.value.length ?? 0;
  const path = subject.kind === 'file' ? pathOf(subject.uri) : undefined;
  const stats = path === undefined ? undefined : await stat(path).catch(() => undefined);
  return stats?.size ?? subject.place?.document.text.length ?? 0;
}

/** What the picker shows: the first selection's digest under every algorithm. */
export async function previewHashes(session: Session, args: CommandArguments): Promise<Result<HashPreview>> {
  const found = await subjectOf(session, args);
  if (!found.ok) return found;
  const key = await hashKeyFor(session, args, []);
  if (!key.ok) return key;
  const subject = found.value;
  const size = await sizeOf(subject);
  const encoding = args.encoding ?? (await session.settingsFor(args.uri))['hash.encoding'];

  const digests: Record<string, Result<string>> = {};
  const usable = ALGORITHMS.flatMap((algorithm) => {
    const fits = checkKey(algorithm, key.value);
    const encode = fits.ok ? encoderFor(encoding, algorithm) : fits;
    if (!encode.ok) digests[algorithm.id] = encode;
    return encode.ok ? [{ id: algorithm.id, encode: encode.value }] : [];
  });
  let description = describeSubject(subject, size);
  if (size <= LIMITS.preview) {
    const first =
      subject.kind === 'selections' ? { ...subject, targets: subject.targets.slice(0, 1) } : subject;
    const hashed = await digestSubject(session, first, {
      algorithms: usable.map(({ id }) => id),
      key: key.value,
    });
    if (!hashed.ok) return hashed;
    hashed.value.digests.flat().forEach((digest, index) => {
      const row = usable[index];
      if (row) digests[row.id] = ok(row.encode(digest));
    });
    if (subject.kind === 'file') description = hashed.value.description;
  }
  return ok({
    subject: description,
    isWholeDocument: subject.kind !== 'selections',
    hasValues: hasValues(subject),
    digests,
  });
}
