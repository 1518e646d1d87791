import { basename, dirname } from 'node:path';
import { DONE, ok, type Result } from '../../shared/base/result.ts';
import type { ChecksumList, ListEntry } from '../../shared/checksums/read-list.ts';
import { fileDigests } from '../files/digest-cache.ts';
import { MISSING } from '../files/file-errors.ts';
import type { Run } from '../workers/work.ts';
import { compareDigests, compareStreams } from './compare.ts';
import type { Located } from './locate.ts';
import { explainMissing } from './renamed.ts';
import type { Status, Verdict, VerifiedList, VerifyRequest } from './verdict.ts';
import { WORK } from './work.ts';

const STATUS_OF_FAILURE: Record<string, Status> = { 'not-found': 'missing', unsafe: 'outside' };

function verdictOf(entry: ListEntry, { path, file, isLenient }: Located, mark?: string): Verdict {
  const hasAlgorithm = entry.algorithms.length > 0;
  const status = file.ok
    ? hasAlgorithm
      ? 'waiting'
      : 'unchecked'
    : (STATUS_OF_FAILURE[file.error.code] ?? 'unreadable');
  const cause = file.ok
    ? hasAlgorithm
      ? undefined
      : entry.doubt
    : status === 'missing'
      ? undefined
      : file.error.message;
  return {
    entry,
    path,
    file: file.ok ? file.value : undefined,
    isLenient: isLenient === true,
    mark,
    status,
    algorithm: entry.algorithms[0] ?? '',
    digests: {},
    cause,
  };
}

/** A name that starts like a mark of shasum's is taken as it stands if there is such a file. */
async function locateAll(
  run: Run,
  { entries, subject }: ChecksumList,
  { bases, roots, fileName }: VerifyRequest,
): Promise<Result<Verdict[]>> {
  // A wheel's names start above its .dist-info folder.
  const request = {
    bases: fileName === 'RECORD' && basename(bases[0]).endsWith('.dist-info') ? [dirname(bases[0])] : bases,
    roots,
    subject,
  };
  const located = await run(WORK.locate, { ...request, names: entries.map(({ name }) => name) });
  if (!located.ok) return located;
  const marked = entries.filter(
    ({ mayHaveMark }, index) => mayHaveMark && located.value[index]?.file.ok === false,
  );
  const unmarked =
    marked.length > 0
      ? await run(WORK.locate, { ...request, names: marked.map(({ name }) => name.slice(1)) })
      : ok([]);
  if (!unmarked.ok) return unmarked;
  const others = new Map(marked.map((entry, index) => [entry, unmarked.value[index]]));
  return ok(
    entries.map((entry, index) => {
      const other = others.get(entry);
      return other?.file.ok
        ? verdictOf({ ...entry, name: entry.name.slice(1) }, other, entry.name.charAt(0))
        : verdictOf(entry, located.value[index] ?? { path: entry.name, file: MISSING });
    }),
  );
}

async function explainChanged(run: Run, verdicts: readonly Verdict[]): Promise<Result<void>> {
  const open = verdicts.filter(({ status, cause }) => status === 'changed' && cause === undefined);
  if (open.length === 0) return DONE;
  const causes = await run(WORK.explainFiles, {
    mismatches: open.map(({ path, algorithm, entry }) => ({
      path,
      algorithm,
      expected: Buffer.from(entry.hex, 'hex'),
    })),
  });
  if (!causes.ok) return causes;
  open.forEach((verdict, index) => (verdict.cause = causes.value[index]));
  return DONE;
}

/** Under its mark U, shasum hashed a text with LF line endings. Under the others it did not hash the bytes as they are. */
function settleMarked(verdict: Verdict): void {
  if (verdict.status !== 'changed' || verdict.mark === undefined) return;
  if (verdict.mark !== '^' && verdict.cause?.startsWith('matches with LF line endings;'))
    Object.assign(verdict, { status: 'match', cause: undefined });
  else
    Object.assign(verdict, {
      status: 'unchecked',
      cause: `Its bytes do not match, and shasum's mark "${verdict.mark}" says that they were not hashed as they are.`,
    });
}

export async function verifyList(run: Run, request: VerifyRequest): Promise<Result<VerifiedList>> {
  const { text, fileName, budget = Infinity, explains } = request;
  const list = await run(WORK.readChecksumList, { text, fileName });
  const located = list.ok ? await locateAll(run, list.value, request) : list;
  if (!list.ok) return list;
  if (!located.ok) return located;
  const verdicts = located.value;
  request.onLocated?.(verdicts.filter(({ status }) => status !== 'outside').map(({ path }) => path));

  const waiting = verdicts.filter(({ status }) => status === 'waiting');
  const isUnread = ({ file, algorithm }: Verdict): boolean =>
    file !== undefined && fileDigests.lacking({ file, algorithms: [algorithm] }).length > 0;
  const isAffordable =
    budget === Infinity ||
    waiting.filter(isUnread).reduce((sum, { file }) => sum + (file?.size ?? 0), 0) <= budget;
  let step = await compareDigests(
    run,
    isAffordable ? waiting : waiting.filter((verdict) => !isUnread(verdict)),
  );
  if (step.ok)
    step = await explainChanged(run, explains.changed ? verdicts : verdicts.filter(({ mark }) => mark));
  verdicts.forEach(settleMarked);
  if (step.ok && request.streams) await compareStreams(verdicts);
  if (step.ok && explains.missing) step = await explainMissing(run, verdicts, request);
  const { badLines, signedAt, subject } = list.value;
  return step.ok ? ok({ badLines, signedAt, verdicts, isSidecar: subject !== undefined }) : step;
}
