import { all, ok, type Result } from '../base/result.ts';
import { writePlainTimeHash } from '../ciphers/formats/time-hash-frame.ts';
import { toUtf8 } from '../text/bytes.ts';
import type { DescribedEdit } from './edit.ts';
import {
  askIfMisdecoded,
  describeTargets,
  findTargets,
  replaceTargets,
  type TargetRequest,
} from './hashed-text.ts';

export async function timeHashAt(
  request: TargetRequest & { readonly timestamp: bigint },
): Promise<Result<DescribedEdit>> {
  const targets = await findTargets(request);
  if (!targets.ok) return targets;
  const results = all(
    targets.value.map((target) => {
      const token = writePlainTimeHash(toUtf8(target.value), request.timestamp);
      return token.ok ? ok({ target, value: token.value }) : token;
    }),
  );
  const replacements = results.ok
    ? await replaceTargets({ source: request.source, results: results.value })
    : results;
  return replacements.ok
    ? ok({
        replacements: replacements.value,
        summary: describeTargets(targets.value),
        question: askIfMisdecoded(targets.value, 'Go On'),
      })
    : replacements;
}
