import { all, ok, type Result } from '../base/result.ts';
import { toUtf8 } from '../text/bytes.ts';
import { writePlainTimeHash } from '../ciphers/formats/time-hash-frame.ts';
import type { DescribedEdit } from './edit.ts';
import {
  askIfMisdecoded,
  describeSubjects,
  findSubjects,
  replaceSubjects,
  type SubjectRequest,
} from './subjects.ts';

export async function timeHashAt(
  request: SubjectRequest & { readonly timestamp: bigint },
): Promise<Result<DescribedEdit>> {
  const targets = await findSubjects(request);
  if (!targets.ok) return targets;
  const results = all(
    targets.value.map((target) => {
      const token = writePlainTimeHash(toUtf8(target.value), request.timestamp);
      return token.ok ? ok({ target, value: token.value }) : token;
    }),
  );
  const replacements = results.ok
    ? await replaceSubjects({ source: request.source, results: results.value })
    : results;
  return replacements.ok
    ? ok({
        replacements: replacements.value,
        summary: describeSubjects(targets.value),
        question: askIfMisdecoded(targets.value, 'Go On'),
      })
    : replacements;
}
