import { DONE, ok, type Result } from '../../shared/base/result.ts';
import type { Output } from '../../shared/contract.ts';
import { findAlgorithm } from '../../shared/digests/algorithms.ts';
import { encoderFor } from '../../shared/digests/encodings.ts';
import { keyedName } from '../../shared/digests/hashing.ts';
import { isMisdecoded } from '../../shared/text/misdecoded.ts';
import { contains, type Replacement } from '../../shared/text/span.ts';
import type { Command, Session } from '../session/session.ts';
import { digestInput, type HashInput, hashKeyFor, inputOf, textsOf } from './hash-input.ts';
import { WORK } from './work.ts';

async function replacementsFor(
  session: Session,
  input: HashInput,
  output: Output,
  digests: readonly string[],
): Promise<Result<Replacement[]>> {
  const { document, spans = [] } = input.place ?? {};
  if (input.kind !== 'selections' || !document)
    return ok(spans.map((span) => ({ ...span, text: digests.join('') })));
  const results = input.targets.map((target, index) => ({ target, value: digests[index] ?? '' }));
  if (output === 'replace') return session.run(WORK.replaceTargets, { source: document, results });
  return ok(
    results.map(({ target, value }) => {
      // After the closing quote, where the selection takes it in.
      const { end } = spans.find((span) => contains(span, target)) ?? target;
      return { start: end, end, text: /\s/.test(document.text.charAt(end - 1)) ? value : ` ${value}` };
    }),
  );
}

async function deliver(
  session: Session,
  input: HashInput,
  output: Output,
  digests: readonly string[],
): Promise<Result<void>> {
  if (output === 'copy' || !input.place) {
    await session.plugin?.('hashlens/copy', { text: digests.join('\n') });
    return DONE;
  }
  const replacements = await replacementsFor(session, input, output, digests);
  return replacements.ok ? session.edit(input.place.document, 'Hash', replacements.value) : replacements;
}

export const hash: Command = async (session, args) => {
  const settings = await session.settingsFor(args.uri);
  const algorithm = findAlgorithm(args.algorithm ?? settings['hash.algorithm']);
  if (!algorithm.ok) return algorithm;
  const encode = encoderFor(args.encoding ?? settings['hash.encoding'], algorithm.value);
  if (!encode.ok) return encode;
  const key = await hashKeyFor(session, args, [algorithm.value]);
  if (!key.ok) return key;
  const input = await inputOf(session, args);
  if (!input.ok) return input;
  const hashed = await digestInput(session, input.value, {
    algorithms: [algorithm.value.id],
    key: key.value,
  });
  if (!hashed.ok) return hashed;

  const digests = hashed.value.digests.flat().map(encode.value);
  const { kind, place } = input.value;
  const wanted = args.output ?? 'replace';
  // A whole document is never replaced by its digest.
  const output = kind === 'selections' || (wanted === 'insert' && place?.spans.length) ? wanted : 'copy';
  const isInDoubt = textsOf(input.value).some(isMisdecoded);
  const delivered = await deliver(session, input.value, output, digests);
  if (!delivered.ok) return delivered;

  const what = `${keyedName(algorithm.value, key.value !== undefined)} of ${hashed.value.description}`;
  const copied = `${session.plugin ? 'Copied the ' : ''}${what}${digests.length === 1 || !session.plugin ? `: ${digests.join(' ')}` : '.'}`;
  return ok({
    message: output === 'copy' ? copied : `${what}.`,
    level: isInDoubt ? 'warning' : 'info',
    text: digests.join('\n'),
  });
};
