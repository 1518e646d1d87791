import { ansibleVault } from '../ciphers/ansible-vault.ts';
import { DEFAULT_FORMAT } from '../ciphers/formats.ts';
import type { SourceText } from '../literals/source-text.ts';
import { onLine, targetsAt } from '../literals/targets.ts';
import { all, fail, ok, type Result } from '../result.ts';
import type { Span } from '../text/span.ts';
import { readDocument } from '../tools/tools.ts';
import { type Neighbour, neighboursOf, sample } from './neighbours.ts';
import { writtenAt } from './place-ciphertexts.ts';
import { isWholeDocument } from './unknown-syntax.ts';
import { insertionAt, valuesAt } from './values.ts';

export interface PlanRequest {
  readonly source: SourceText;
  readonly spans: readonly Span[];
  readonly isInsertion: boolean;
  /** What the command names, and what the settings do. */
  readonly format: string | undefined;
  readonly configuredFormat: string | undefined;
  readonly hasOnlyVaultKeys: boolean;
  readonly decrypted: readonly Neighbour[];
}

/** Settles the format, and refuses what no key could mend, before anyone is asked for a key. */
export async function planEncryption(
  request: PlanRequest,
): Promise<Result<{ format: string; neighbours: Neighbour[] }>> {
  const { source, spans, isInsertion } = request;
  const insertion = isInsertion ? await insertionAt(source, spans) : undefined;
  if (insertion?.ok === false) return insertion;
  const document = insertion?.value.document ?? (await readDocument(source));
  const targets = insertion ? ok([insertion.value.target]) : targetsAt(document, spans);
  if (!targets.ok) return targets;
  const [target] = targets.value;
  if (!target) return fail('usage', 'There is no cursor or selection to work on.');

  const { own, others } = neighboursOf(document, target, request.decrypted);
  const mayBeForAnsible =
    document.syntax?.name === 'YAML'
      ? !document.isOwned
      : document.surroundings?.isInAnsibleProject && isWholeDocument(document, target);
  const format =
    request.format ??
    own?.format ??
    request.configuredFormat ??
    others[0]?.format ??
    document.ownFormat ??
    (request.hasOnlyVaultKeys && mayBeForAnsible ? ansibleVault : DEFAULT_FORMAT).id;

  const values = insertion ? ok([{ target }]) : valuesAt(document, spans, format);
  if (!values.ok) return values;
  const standIn = format === ansibleVault.id ? 'several\nlines' : 'ciphertext';
  const fits = all(
    values.value.map((each) =>
      onLine(
        document.text,
        each.target,
        values.value.length,
        writtenAt(document, each.target, standIn, format),
      ),
    ),
  );
  return fits.ok ? ok({ format, neighbours: sample(own ? [own, ...others] : others, format) }) : fits;
}
