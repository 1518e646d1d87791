import { listOf } from '../../shared/base/quantities.ts';
import { fail, ok } from '../../shared/base/result.ts';
import { sameBytes } from '../../shared/digests/hashing.ts';
import { readPaste } from '../../shared/checksums/pasted.ts';
import { fileNameOf } from '../session/locations.ts';
import type { Command } from '../session/session.ts';
import { digestInput, type HashInput, inputOf } from './hash-input.ts';

/** The text is not repeated: a clipboard may hold anything. */
export const NO_DIGEST = fail(
  'usage',
  'That is no digest. Copy one in hex, base64 or base32, with or without its label.',
);

/** Works out the algorithm and the encoding by trying each that fits. */
export const compare: Command = async (session, args) => {
  const candidates = readPaste(args.digest ?? '', (args.uris ?? [args.uri ?? '']).map(fileNameOf));
  if (candidates.length === 0) return NO_DIGEST;
  const found = args.uris ? undefined : await inputOf(session, args);
  if (found?.ok === false) return found;
  const inputs: HashInput[] = found ? [found.value] : (args.uris ?? []).map((uri) => ({ kind: 'file', uri }));

  // Nearly every published digest is of the likeliest algorithm, and a large file should not pay for the rest.
  const algorithms = [...new Set(candidates.map(({ algorithm }) => algorithm))];
  const descriptions = new Set<string>();
  for (const round of [algorithms.slice(0, 1), algorithms.slice(1)].filter(({ length }) => length > 0)) {
    for (const input of inputs) {
      const hashed = await digestInput(session, input, { algorithms: round.map(({ id }) => id) });
      if (!hashed.ok) return hashed;
      const { description, digests } = hashed.value;
      descriptions.add(description);
      const match = candidates.find(({ algorithm, digest }) =>
        digests.some((row) => sameBytes(row[round.indexOf(algorithm)] ?? new Uint8Array(), digest)),
      );
      if (!match) continue;
      const which = digests.length > 1 ? `one of ${description}` : description;
      return ok({
        message: `Match: that is the ${match.algorithm.name} of ${which}, in ${match.encoding}.`,
        level: 'info',
      });
    }
  }
  const tried =
    algorithms.length > 3
      ? `${algorithms[0]?.name ?? ''} or any other digest of that length`
      : listOf(
          algorithms.map(({ name }) => name),
          'or',
        );
  return fail('mismatch', `No match: that is not the ${tried} of ${listOf([...descriptions], 'or')}.`);
};
