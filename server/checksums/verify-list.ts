import { LIMITS } from '../../shared/base/limits.ts';
import { DONE, ok, type Result } from '../../shared/base/result.ts';
import type { ListEntry } from '../../shared/checksums/read-list.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { toHex } from '../../shared/text/bytes.ts';
import { fileDigests } from '../files/digest-cache.ts';
import type { Wanted } from '../files/digest-stamped.ts';
import type { Run } from '../workers/work.ts';
import type { Located } from './locate.ts';
import { explainMissing } from './renamed.ts';
import type { Status, Verdict, VerifiedList, VerifyRequest } from './verdict.ts';
import { WORK } from './work.ts';

const STATUS_OF_FAILURE: Record<string, Status> = { 'not-found': 'missing', unsafe: 'outside' };

function verdictOf(entry: ListEntry, { path, file }: Located): Verdict {
  const known = { entry, path, algorithm: entry.algorithms[0] ?? '', digests: {} };
  if (file.ok) return { ...known, file: file.value, status: 'waiting' };
  const status = STATUS_OF_FAILURE[file.error.code] ?? 'unreadable';
  return { ...known, file: undefined, status, cause: status === 'missing' ? undefined : file.error.message };
}

const matchAmong = ({ entry, digests }: Verdict, algorithms: readonly string[]): string | undefined =>
  algorithms.find((id) => digests[id] === toHex(entry.digest));

/** Reads each file once, however many lines name it. */
async function readDigests(
  run: Run,
  verdicts: readonly Verdict[],
  algorithmsOf: (verdict: Verdict) => readonly string[],
): Promise<Result<void>> {
  const wanted = new Map<string, Wanted>();
  for (const verdict of verdicts) {
    const { file, path } = verdict;
    if (file)
      wanted.set(path, {
        file,
        algorithms: [...new Set([...(wanted.get(path)?.algorithms ?? []), ...algorithmsOf(verdict)])],
      });
  }
  const read = await fileDigests.digestsOf(run, [...wanted.values()]);
  if (!read.ok) return read;
  const byPath = new Map([...wanted.keys()].map((path, index) => [path, read.value[index]]));
  for (const verdict of verdicts) {
    const digests = byPath.get(verdict.path);
    if (digests?.ok) verdict.digests = { ...verdict.digests, ...digests.value };
    else Object.assign(verdict, { status: 'unreadable', cause: digests?.error.message });
  }
  return DONE;
}

/** The other algorithms of the same length: a match where nothing named one, and otherwise an explanation. */
async function tryOtherAlgorithms(run: Run, verdicts: readonly Verdict[]): Promise<Result<void>> {
  const matching = (): Set<string> =>
    new Set(verdicts.filter(({ status }) => status === 'match').map(({ algorithm }) => algorithm));
  const confirmed = matching();
  const isWorthIt = ({ entry, algorithm, file }: Verdict): boolean =>
    !(entry.isNamed || confirmed.has(algorithm)) || (file?.size ?? 0) <= LIMITS.explained;
  const doubtful = verdicts.filter((verdict) => verdict.status === 'changed' && isWorthIt(verdict));
  const read = await readDigests(run, doubtful, ({ entry }) => entry.algorithms.slice(1));
  for (const verdict of doubtful) {
    const other = matchAmong(verdict, verdict.entry.algorithms);
    if (other === undefined) continue;
    if (verdict.entry.isNamed)
      verdict.cause = `matches as ${algorithmById(other).name}, not as ${algorithmById(verdict.algorithm).name}`;
    else Object.assign(verdict, { status: 'match', algorithm: other });
  }
  const used = matching();
  for (const verdict of verdicts.filter(({ status, entry }) => status !== 'match' && !entry.isNamed)) {
    const { algorithms, promised } = verdict.entry;
    verdict.algorithm = algorithms.find((id) => used.has(id)) ?? verdict.algorithm;
    if (promised && verdict.status === 'changed' && !used.has(verdict.algorithm))
      verdict.cause ??= `is listed with a digest that does not have the length of ${promised}`;
  }
  return read;
}

async function explainChanged(run: Run, verdicts: readonly Verdict[]): Promise<Result<void>> {
  const open = verdicts.filter(({ status, cause }) => status === 'changed' && cause === undefined);
  if (open.length === 0) return DONE;
  const causes = await run(WORK.explainFiles, {
    mismatches: open.map(({ path, algorithm, entry }) => ({ path, algorithm, expected: entry.digest })),
  });
  if (!causes.ok) return causes;
  open.forEach((verdict, index) => (verdict.cause = causes.value[index]));
  return DONE;
}

export async function verifyList(run: Run, request: VerifyRequest): Promise<Result<VerifiedList>> {
  const { text, fileName, bases, roots, budget = Infinity, explains } = request;
  const list = await run(WORK.readChecksumList, { text, fileName });
  if (!list.ok) return list;
  const { entries, ...rest } = list.value;
  const located = await run(WORK.locate, { names: entries.map(({ name }) => name), bases, roots });
  if (!located.ok) return located;
  const verdicts = located.value.flatMap((place, index) =>
    entries[index] ? [verdictOf(entries[index], place)] : [],
  );
  request.onLocated?.(verdicts.filter(({ status }) => status !== 'outside').map(({ path }) => path));

  const isUnread = ({ file, algorithm }: Verdict): boolean =>
    file !== undefined && fileDigests.lacking({ file, algorithms: [algorithm] }).length > 0;
  const toRead = verdicts.filter(isUnread).reduce((sum, { file }) => sum + (file?.size ?? 0), 0);
  const now = verdicts.filter((verdict) => verdict.file && (toRead <= budget || !isUnread(verdict)));
  let step = await readDigests(run, now, ({ algorithm }) => [algorithm]);
  for (const verdict of now.filter(({ status }) => status === 'waiting')) {
    verdict.status = matchAmong(verdict, [verdict.algorithm]) ? 'match' : 'changed';
  }
  if (step.ok) step = await tryOtherAlgorithms(run, verdicts);
  if (step.ok && explains.changed) step = await explainChanged(run, verdicts);
  if (step.ok && explains.missing) step = await explainMissing(run, verdicts, request);
  return step.ok ? ok({ ...rest, verdicts }) : step;
}
