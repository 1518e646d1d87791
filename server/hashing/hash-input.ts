import { LIMITS } from '../../shared/base/limits.ts';
import { plural } from '../../shared/base/quantities.ts';
import { all, fail, failAt, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import type { Algorithm } from '../../shared/digests/algorithms.ts';
import { checkKey } from '../../shared/digests/hashing.ts';
import { describeTargets, describeText, differsFromSource } from '../../shared/edits/hashed-text.ts';
import type { Target } from '../../shared/literals/targets.ts';
import { isEmpty, sameSpan } from '../../shared/text/span.ts';
import type { Digests, HashChoice } from '../files/chunks.ts';
import { FILE_WORK } from '../files/work.ts';
import { ifText } from '../keys/key-source.ts';
import { keyNamed, keySources } from '../keys/keyring.ts';
import { fileNameOf, pathOf } from '../session/locations.ts';
import type { Place, Session } from '../session/session.ts';
import { WORK } from './work.ts';

/** What a hash command works on. */
export type HashInput =
  | { readonly kind: 'file'; readonly uri: string; readonly place?: Place }
  | { readonly kind: 'buffer'; readonly place: Place }
  | { readonly kind: 'selections'; readonly place: Place; readonly targets: readonly Target[] };

/** With no selection it is the whole document, and never the empty string at the cursor. */
export async function inputOf(session: Session, args: CommandArguments): Promise<Result<HashInput>> {
  const { uri, saved, atCursor, verbatim } = args;
  // Editors do not share their largest documents.
  if (uri !== undefined && !args.ranges && !session.documentAt(uri)) return ok({ kind: 'file', uri });
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document } = place.value;
  const spans = place.value.spans.filter((span) => atCursor === true || !isEmpty(span));
  if (spans.length === 0)
    return ok(
      saved
        ? { kind: 'file', uri: document.uri, place: place.value }
        : { kind: 'buffer', place: place.value },
    );
  const targets = await session.run(WORK.findTargets, { source: document, spans, verbatim });
  return targets.ok
    ? ok({ kind: 'selections', place: { document, spans }, targets: targets.value })
    : targets;
}

/** Whether taking the selections as they stand would give another digest. */
export const hasValues = (input: HashInput): boolean =>
  input.kind === 'selections' &&
  input.targets.some(
    (target) =>
      differsFromSource(input.place.document.text, target) ||
      !input.place.spans.some((span) => sameSpan(span, target)),
  );

/** None for a file, which is bytes. */
export function textsOf(input: HashInput): string[] {
  if (input.kind === 'selections') return input.targets.map(({ value }) => value);
  return input.kind === 'buffer' ? [input.place.document.text] : [];
}

export function describeInput(input: HashInput, fileSize: number): string {
  if (input.kind === 'selections') return describeTargets(input.targets);
  if (input.kind === 'file')
    return `${fileNameOf(input.uri)} (${plural(fileSize, 'byte')}, exactly as saved)`;
  return `the whole unsaved document (${describeText([input.place.document.text])})`;
}

/** The bytes of the named key, if every algorithm can run with it, or with none. */
export async function hashKeyFor(
  session: Session,
  { uri, key: name }: CommandArguments,
  algorithms: readonly Algorithm[],
): Promise<Result<Uint8Array | undefined>> {
  const key =
    name === undefined ? undefined : ifText(await keyNamed(session, await keySources(session, uri), name));
  if (key?.ok === false) return key;
  const fits = all(algorithms.map((algorithm) => checkKey(algorithm, key?.value.bytes)));
  return fits.ok ? ok(key?.value.bytes) : fits;
}

/** A file that is not on this disk comes through the editor, whole. */
async function digestVirtual(session: Session, uri: string, choice: HashChoice): Promise<Result<Digests>> {
  const read = await session.plugin?.('hashlens/readFile', { uri, limit: LIMITS.buffered });
  if (!read?.ok) return read ?? fail('unsupported', 'It is not a file on this disk.');
  const bytes = Buffer.from(read.value, 'base64');
  const digests = await session.run(WORK.digestAll, { ...choice, inputs: [bytes] });
  return digests.ok ? ok({ size: bytes.length, digests: digests.value.flat() }) : digests;
}

/** In the order of the URIs. */
export async function digestFiles(
  session: Session,
  uris: readonly string[],
  choice: HashChoice,
): Promise<Result<Result<Digests>[]>> {
  const onDisk = await session.run(FILE_WORK.hashFiles, {
    ...choice,
    paths: uris.flatMap((uri) => pathOf(uri) ?? []),
  });
  if (!onDisk.ok) return onDisk;
  const results: Result<Digests>[] = [];
  let next = 0;
  for (const uri of uris) {
    results.push(
      (pathOf(uri) === undefined ? undefined : onDisk.value[next++]) ??
        (await digestVirtual(session, uri, choice)),
    );
  }
  return ok(results);
}

/** For each of the input's texts, its digest under each algorithm. */
export async function digestInput(
  session: Session,
  input: HashInput,
  choice: HashChoice,
): Promise<Result<{ description: string; digests: Uint8Array[][] }>> {
  if (input.kind === 'file') {
    const files = await digestFiles(session, [input.uri], choice);
    const file = files.ok ? files.value[0] : files;
    if (!file) throw new Error('A file was not hashed.');
    if (!file.ok) return failAt(fileNameOf(input.uri), file);
    return ok({ description: describeInput(input, file.value.size), digests: [file.value.digests] });
  }
  const digests = await session.run(WORK.digestAll, { ...choice, inputs: textsOf(input) });
  return digests.ok ? ok({ description: describeInput(input, 0), digests: digests.value }) : digests;
}
