import { stat } from 'node:fs/promises';
import { LIMITS } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments, HashPreview } from '../../shared/contract.ts';
import { ALGORITHMS } from '../../shared/digests/algorithms.ts';
import { encoderFor } from '../../shared/digests/encodings.ts';
import { checkKey } from '../../shared/digests/hashing.ts';
import { pathOf } from '../session/locations.ts';
import type { Session } from '../session/session.ts';
import { describeInput, digestInput, type HashInput, hashKeyFor, hasValues, inputOf } from './hash-input.ts';

async function sizeOf(input: HashInput): Promise<number> {
  if (input.kind === 'selections') return input.targets[0]?.value.length ?? 0;
  const path = input.kind === 'file' ? pathOf(input.uri) : undefined;
  const stats = path === undefined ? undefined : await stat(path).catch(() => undefined);
  return stats?.size ?? input.place?.document.text.length ?? 0;
}

/** What the picker shows: the first selection's digest under every algorithm. */
export async function previewHashes(session: Session, args: CommandArguments): Promise<Result<HashPreview>> {
  const found = await inputOf(session, args);
  if (!found.ok) return found;
  const key = await hashKeyFor(session, args, []);
  if (!key.ok) return key;
  const input = found.value;
  const size = await sizeOf(input);
  const encoding = args.encoding ?? (await session.settingsFor(args.uri))['hash.encoding'];

  const digests: Record<string, Result<string>> = {};
  const usable = ALGORITHMS.flatMap((algorithm) => {
    const fits = checkKey(algorithm, key.value);
    const encode = fits.ok ? encoderFor(encoding, algorithm) : fits;
    if (!encode.ok) digests[algorithm.id] = encode;
    return encode.ok ? [{ id: algorithm.id, encode: encode.value }] : [];
  });
  let description = describeInput(input, size);
  if (size <= LIMITS.preview) {
    const first = input.kind === 'selections' ? { ...input, targets: input.targets.slice(0, 1) } : input;
    const hashed = await digestInput(session, first, {
      algorithms: usable.map(({ id }) => id),
      key: key.value,
    });
    if (!hashed.ok) return hashed;
    hashed.value.digests.flat().forEach((digest, index) => {
      const row = usable[index];
      if (row) digests[row.id] = ok(row.encode(digest));
    });
    if (input.kind === 'file') description = hashed.value.description;
  }
  return ok({
    subject: description,
    isWholeDocument: input.kind !== 'selections',
    hasValues: hasValues(input),
    digests,
  });
}
