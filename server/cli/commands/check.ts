import { existsSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { LIMITS } from '../../../shared/base/limits.ts';
import { plural } from '../../../shared/base/quantities.ts';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import { decodeList } from '../../../shared/checksums/read-list.ts';
import { nameOnOneLine } from '../../../shared/checksums/write-line.ts';
import { algorithmById } from '../../../shared/digests/algorithms.ts';
import {
  isPartial,
  SIGNATURE_NOT_CHECKED,
  summaryOf,
  triedAlgorithm,
  withStatus,
} from '../../checksums/summary.ts';
import type { Status, Verdict, VerifiedList } from '../../checksums/verdict.ts';
import { verifyList } from '../../checksums/verify-list.ts';
import { fileDigests } from '../../files/digest-cache.ts';
import type { Command, ExitStatus, Invocation } from '../parts/command.ts';
import { nameOfInput, readInput, STANDARD_INPUT } from '../parts/input.ts';
import { complain, Lines } from '../parts/output.ts';
import { runShowing } from '../parts/progress.ts';

async function verify(path: string, { flag }: Invocation): Promise<Result<VerifiedList>> {
  const saved = await readInput(LIMITS.checksumList, path);
  if (!saved.ok) return saved;
  const text = decodeList(saved.value);
  if (!text.ok) return failAt(nameOfInput(path), text);
  const isPiped = path === STANDARD_INPUT || path.startsWith('/dev/');
  const explains = !flag('status');
  return verifyList(runShowing, {
    text: text.value,
    streams: true,
    fileName: isPiped ? '' : basename(path),
    bases: [isPiped ? process.cwd() : dirname(resolve(path)), process.cwd()],
    explains: { changed: explains, missing: explains && !flag('ignore-missing') },
  });
}

const RESULTS: Partial<Record<Status, string>> = {
  match: 'OK',
  changed: 'FAILED',
  unchecked: 'cannot check',
};

/** Which file was read, where `sha256sum -c` would have read another or none. */
function noteOnFile({ entry, path, file, isLenient }: Verdict, folder: string): string | undefined {
  if (!file || (folder === process.cwd() && !isLenient)) return undefined;
  const spelt = resolve(entry.name);
  return path !== spelt && (isLenient || existsSync(spelt))
    ? `The file that was read is ${relative('', path)}.`
    : undefined;
}

async function report(listPath: string, list: VerifiedList, isQuiet: boolean): Promise<void> {
  const [lines, listName, folder] = [new Lines(), nameOfInput(listPath), dirname(resolve(listPath))];
  for (const verdict of list.verdicts) {
    const { entry, status, cause, path } = verdict;
    const name = list.isSidecar && verdict.isLenient && verdict.file ? basename(path) : entry.name;
    const written =
      status !== 'match' || !isQuiet
        ? lines.add(`${nameOnOneLine(name)}: ${RESULTS[status] ?? 'FAILED open or read'}`)
        : undefined;
    if (written) await written;
    const [why, which] = [
      status === 'missing' ? `No such file${cause ? `; ${cause}` : ''}` : cause,
      noteOnFile(verdict, folder),
    ];
    if (why === undefined && which === undefined) continue;
    await lines.flush();
    for (const note of [which, why]) if (note !== undefined) complain(`${entry.name}: ${note}`);
  }
  await lines.flush();
  for (const { line, message } of list.badLines) complain(`${listName}: line ${line}: ${message}`);
  const matches = withStatus(list, 'match');
  const surprises = matches
    .filter(({ entry, algorithm }) => algorithm !== entry.algorithms[0])
    .map(triedAlgorithm);
  for (const name of isQuiet ? [] : new Set(surprises)) {
    complain(
      `${listName}: ${plural(surprises.filter((each) => each === name).length, 'line')} matched as ${name ?? ''}.`,
    );
  }
  for (const { entry, algorithm } of matches.filter(({ entry }) => entry.promised)) {
    complain(
      `${entry.name}: It matches as ${algorithmById(algorithm).name}, but the list's name says ${entry.promised ?? ''}.`,
    );
  }
  if (list.signedAt) complain(`${listName}: ${SIGNATURE_NOT_CHECKED}`);
  if (matches.length < list.verdicts.length)
    complain(
      `${listName}: ${summaryOf({ ...list, signedAt: undefined })}.${isPartial(list) ? ' To check only the files that are here, add --ignore-missing.' : ''}`,
    );
}

async function checkOne(path: string, invocation: Invocation): Promise<Result<ExitStatus>> {
  const { flag } = invocation;
  const verified = await verify(path, invocation);
  if (!verified.ok) return verified;
  const name = nameOfInput(path);
  const verdicts = verified.value.verdicts.filter(
    ({ status }) => status !== 'missing' || !flag('ignore-missing'),
  );
  const { badLines } = verified.value;
  if (verified.value.verdicts.length === 0) {
    const [first] = badLines;
    return fail(
      'malformed',
      `${name}: Nothing was checked: there is no checksum line.${first ? ` See line ${first.line}: ${first.message}` : ''}`,
    );
  }
  if (!flag('status')) await report(path, { ...verified.value, verdicts }, flag('quiet'));
  if (verdicts.length === 0 && !flag('status'))
    complain(`${name}: Nothing was checked: every file is missing.`);
  if (verdicts.length > 0 && verdicts.every(({ status }) => status === 'unchecked')) return ok(2);
  const passes =
    verdicts.length > 0 &&
    verdicts.every(({ status }) => status === 'match') &&
    !badLines.some(({ isClaim }) => isClaim) &&
    !(flag('strict') && (badLines.length > 0 || verdicts.some(({ entry }) => entry.promised)));
  return ok(passes ? 0 : 1);
}

export const check: Command = {
  usage: '[OPTIONS] FILE…',
  details:
    "It reads the lists of GNU, BSD, OpenSSL, GnuPG, Windows, Debian and others, and says why a file does not match. Names start from the list's folder, or from the current one if none of the files is there.",
  operands: [0, Infinity],
  takesWildcards: true,
  options: {
    quiet: { help: 'Print no line for a file that matches' },
    status: { help: 'Print nothing; the exit status is the answer' },
    strict: { help: 'Fail if a line cannot be read, or is not of the algorithm in the name of its list' },
    warn: { short: 'w', help: 'Name each line that cannot be read. That is the default' },
    'ignore-missing': { help: 'Pass over files that are missing, as long as one is checked' },
  },
  async run(invocation) {
    fileDigests.switchOff();
    let worst: ExitStatus = 0;
    for (const path of invocation.operands.length > 0 ? invocation.operands : [STANDARD_INPUT]) {
      const outcome = await checkOne(path, invocation);
      if (!outcome.ok) complain(outcome.error.message);
      const status = outcome.ok ? outcome.value : 2;
      if (status > worst) worst = status;
    }
    return ok(worst);
  },
};
