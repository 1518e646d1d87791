// Compares the files of a list with their digests. A file counts as changed only once every algorithm that may be meant has failed.
import { statSync } from 'node:fs';
import { LIMITS } from '../../shared/base/limits.ts';
import { DONE, type Result } from '../../shared/base/result.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { toHex } from '../../shared/text/bytes.ts';
import { fileDigests } from '../files/digest-cache.ts';
import type { Wanted } from '../files/digest-stamped.ts';
import { fileFailure } from '../files/file-errors.ts';
import { fileHasher } from '../files/hash-files.ts';
import { hashStream } from '../files/hash-stream.ts';
import { realPath } from '../files/paths.ts';
import type { Run } from '../workers/work.ts';
import type { Verdict } from './verdict.ts';

/** Reads each file once, however many lines name it. */
async function readDigests(
  run: Run,
  verdicts: readonly Verdict[],
  algorithmsOf: (verdict: Verdict) => readonly string[],
): Promise<Result<void>> {
  const [wanted, indexes] = [[] as Wanted[], new Map<string, number>()];
  for (const verdict of verdicts) {
    const { file, path } = verdict;
    const index = indexes.get(path) ?? wanted.length;
    const before = wanted[index]?.algorithms;
    indexes.set(path, index);
    if (file)
      wanted[index] = {
        file,
        algorithms: before ? [...new Set([...before, ...algorithmsOf(verdict)])] : algorithmsOf(verdict),
      };
  }
  const read = await fileDigests.digestsOf(run, wanted);
  if (!read.ok) return read;
  for (const verdict of verdicts) {
    const digests = read.value[indexes.get(verdict.path) ?? -1];
    if (!digests?.ok) Object.assign(verdict, { status: 'unreadable', cause: digests?.error.message });
    else
      verdict.digests =
        verdict.status === 'waiting' ? digests.value : { ...verdict.digests, ...digests.value };
  }
  return DONE;
}

/** Another algorithm of the same length is a match where nothing named one, and otherwise an explanation. */
function judge(verdict: Verdict): void {
  const { entry, digests, algorithm } = verdict;
  if (verdict.status === 'unreadable') return;
  const matching =
    digests[algorithm] === entry.hex ? algorithm : entry.algorithms.find((id) => digests[id] === entry.hex);
  verdict.status = matching !== undefined && (matching === algorithm || !entry.isNamed) ? 'match' : 'changed';
  if (matching === undefined || matching === algorithm) return;
  if (entry.isNamed)
    verdict.cause = `matches as ${algorithmById(matching).name}, not as ${algorithmById(algorithm).name}`;
  else verdict.algorithm = matching;
}

function explainUnmatched(verdicts: readonly Verdict[], unmatched: readonly Verdict[]): void {
  const used = new Set(verdicts.filter(({ status }) => status === 'match').map(({ algorithm }) => algorithm));
  for (const verdict of unmatched.filter(({ status, entry }) => status === 'changed' && !entry.isNamed)) {
    const { algorithms, promised, doubt } = verdict.entry;
    verdict.algorithm = algorithms.find((id) => used.has(id)) ?? verdict.algorithm;
    if (used.has(verdict.algorithm)) continue;
    if (doubt !== undefined) Object.assign(verdict, { status: 'unchecked', cause: doubt });
    else if (promised)
      verdict.cause ??= `is listed with a digest that does not have the length of ${promised}`;
  }
}

export async function compareDigests(run: Run, verdicts: readonly Verdict[]): Promise<Result<void>> {
  const first = await readDigests(run, verdicts, ({ algorithm }) => [algorithm]);
  if (!first.ok) return first;
  verdicts.forEach(judge);
  const doubtful = verdicts.filter(
    ({ status, entry, file }) =>
      status === 'changed' && (!entry.isNamed || (file?.size ?? 0) <= LIMITS.explained),
  );
  const others = await readDigests(run, doubtful, ({ entry }) => entry.algorithms.slice(1));
  doubtful.forEach(judge);
  explainUnmatched(verdicts, doubtful);
  return others;
}

const ENDLESS = /^\/dev\/(?:zero|full|u?random)$/;

function isStream(path: string): boolean {
  try {
    const stats = statSync(path);
    return (
      (stats.isFIFO() || stats.isCharacterDevice() || stats.isBlockDevice()) && !ENDLESS.test(realPath(path))
    );
  } catch {
    return false;
  }
}

/** Pipes, devices, and "-" for standard input. Each can be read only once, so every algorithm is tried at that time. */
export async function compareStreams(verdicts: readonly Verdict[]): Promise<void> {
  const isInput = ({ entry, status }: Verdict): boolean => entry.name === '-' && status === 'missing';
  const streams = verdicts.filter(
    (verdict) => isInput(verdict) || (verdict.status === 'unreadable' && isStream(verdict.path)),
  );
  for (const verdict of streams) {
    const { entry, path } = verdict;
    if (entry.algorithms.length === 0) {
      Object.assign(verdict, { status: 'unchecked', cause: entry.doubt });
      continue;
    }
    const choice = {
      algorithms: entry.algorithms.filter(
        (id, index) => index === 0 || !(entry.isNamed || algorithmById(id).lengthFirst),
      ),
    };
    const hashed = isInput(verdict)
      ? await hashStream(0, choice).catch(fileFailure)
      : await (
          await fileHasher(choice)
        )(path, { streams: true });
    const digests = hashed.ok
      ? Object.fromEntries(
          hashed.value.digests.map((digest, index) => [choice.algorithms[index] ?? '', toHex(digest)]),
        )
      : {};
    Object.assign(verdict, {
      digests,
      status: hashed.ok ? 'waiting' : 'unreadable',
      cause: hashed.ok ? undefined : hashed.error.message,
    });
    judge(verdict);
  }
  explainUnmatched(verdicts, streams);
}
