// The first step of Encrypt: which values, in which format.
import { fail, ok, type Result } from '../base/result.ts';
import { DEFAULT_FORMAT } from '../ciphers/formats.ts';
import { ansibleVault } from '../ciphers/formats/ansible-vault.ts';
import type { SourceText } from '../literals/source-text.ts';
import { onLine, type Target, targetAt } from '../literals/targets.ts';
import type { Span } from '../text/span.ts';
import { isDeployed, isForAnotherProgram } from '../tools/ansible.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { type Neighbour, neighboursIn, sample } from './neighbours.ts';
import { writtenAt } from './place-ciphertexts.ts';
import { isWholeDocument } from './unknown-syntax.ts';
import { insertionAt } from './insertion.ts';
import { valueAt } from './values.ts';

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

/** Cursors whose values are to be encrypted alike. */
export interface Group {
  readonly spans: Span[];
  readonly format: string;
  /** In the order in which they count. */
  readonly neighbours: readonly Neighbour[];
}

function formatByReader(document: KnownDocument, target: Target, hasOnlyVaultKeys: boolean): string {
  const isFileOfProject = document.surroundings?.isInAnsibleProject && isWholeDocument(document, target);
  if (isFileOfProject && isDeployed(document)) return ansibleVault.id;
  const mayBeForAnsible =
    document.syntax?.name === 'YAML' ? !document.isOwned && !isForAnotherProgram(document) : isFileOfProject;
  return document.ownFormat ?? (hasOnlyVaultKeys && mayBeForAnsible ? ansibleVault : DEFAULT_FORMAT).id;
}

/** Settles the formats, and refuses what no key could mend, before anyone is asked for a key. */
export async function planEncryption(request: PlanRequest): Promise<Result<Group[]>> {
  const { source, spans, isInsertion } = request;
  if (spans.length === 0) return fail('usage', 'There is no cursor or selection to work on.');
  const insertion = isInsertion ? await insertionAt(source, spans) : undefined;
  if (insertion?.ok === false) return insertion;
  const document = insertion?.value.document ?? (await readDocument(source));
  const neighboursOf = neighboursIn(document, request.decrypted);
  const groups = new Map<string, Group>();

  function plan(span: Span): Result<unknown> {
    const target = insertion?.ok ? ok(insertion.value.target) : targetAt(document, span);
    if (!target.ok) return target;
    const { own, others } = neighboursOf(target.value);
    const format =
      request.format ??
      own?.format ??
      request.configuredFormat ??
      others[0]?.format ??
      formatByReader(document, target.value, request.hasOnlyVaultKeys);
    const neighbours = sample(own ? [own, ...others] : others, format);
    const id = JSON.stringify([format, neighbours[0]?.offset, document.sectionAt(span.start)]);
    const group = groups.get(id) ?? { spans: [], format, neighbours };
    group.spans.push(span);
    groups.set(id, group);

    const value = insertion ? ok({ target: target.value }) : valueAt(document, span, format);
    const standIn = format === ansibleVault.id ? 'several\nlines' : 'ciphertext';
    return value.ok ? writtenAt(document, value.value.target, standIn, format) : value;
  }
  for (const span of spans) {
    const planned = onLine(document.text, span, spans.length, plan(span));
    if (!planned.ok) return planned;
  }
  return ok([...groups.values()]);
}
