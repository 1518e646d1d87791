import { join, relative, resolve } from 'node:path';
import { LIMITS } from '../../../shared/base/limits.ts';
import { failAt, ok, type Result } from '../../../shared/base/result.ts';
import type { Finding } from '../../../shared/checksums/finding.ts';
import { isChecksumList } from '../../../shared/checksums/parts/list-name.ts';
import { visible } from '../../../shared/text/display.ts';
import { byStart } from '../../../shared/text/span.ts';
import { isFolder, withSlashes } from '../../files/paths.ts';
import { FILE_WORK } from '../../files/work.ts';
import { findingsFor } from '../../jobs/findings.ts';
import type { Session } from '../../session/session.ts';
import type { Command } from '../parts/command.ts';
import { DiskFiles } from '../parts/disk-session.ts';
import { complain, print } from '../parts/output.ts';
import { showProgress } from '../parts/progress.ts';

/** Lines and columns count from 1, and columns in UTF-16 units, as editors show them. */
interface Problem extends Pick<Finding, 'severity' | 'message' | 'code'> {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

function problemsOf(file: string, text: string, findings: readonly Finding[]): Problem[] {
  const breaks = text.matchAll(/\r\n?|\n/g);
  let [line, lineStart, next] = [1, 0, breaks.next().value];
  return findings.toSorted(byStart).map(({ start, severity, message, code }) => {
    for (; next && next.index < start; next = breaks.next().value)
      [line, lineStart] = [line + 1, next.index + next[0].length];
    return { file: withSlashes(file), line, column: start - lineStart + 1, severity, message, code };
  });
}

/** A folder's files, without what .gitignore leaves out. */
async function filesAt(session: Session, path: string): Promise<Result<string>[]> {
  if (!isFolder(path)) return [ok(path)];
  const listing = await session.run(FILE_WORK.listFiles, { starts: [{ path: resolve(path) }] });
  if (!listing.ok) return [failAt(path, listing)];
  const nameOf = (file: string): string => join(path, relative(path, file));
  for (const { path: skipped, message } of listing.value.skipped) complain(`${nameOf(skipped)}: ${message}`);
  return listing.value.files.map((file) => ok(nameOf(file.path)));
}

async function lintFile(disk: DiskFiles, session: Session, path: string): Promise<Result<Problem[]>> {
  const isList = isChecksumList(path.replace(/.*[\\/]/, ''));
  const document = await disk.open(path, { limit: isList ? LIMITS.checksumList : LIMITS.parsedDocument });
  // The editor has no diagnostics for a picture or a huge file either.
  if (!document.ok)
    return !isList && ['not-text', 'too-large'].includes(document.error.code) ? ok([]) : document;
  const findings = await findingsFor(session, document.value, { isOnce: true });
  disk.close(document.value);
  return ok(problemsOf(path, document.value.text, findings));
}

const lineOf = ({ file, line, column, severity, message, code }: Problem): string =>
  `${visible(`${file}:${line}:${column}: ${severity}: ${message} [${code}]`)}\n`;

export const lint: Command = {
  usage: '[--json] PATH…',
  details:
    'It checks checksum lists, integrity attributes, content security policies and tokens, as the editor does. In a folder, what .gitignore leaves out is passed over. It exits with 1 if there is an error.',
  operands: [1, Infinity],
  takesWildcards: true,
  options: {
    json: { help: 'Print an array of objects with file, line, column, severity, message and code' },
  },
  async run({ operands, flag }) {
    const disk = new DiskFiles();
    const session = disk.session(operands);
    const files: Result<string>[] = [];
    for (const path of new Set(operands)) for (const file of await filesAt(session, path)) files.push(file);
    const found: Problem[][] = [];
    let isAnyUnread = false;
    for (const [done, file] of files.entries()) {
      showProgress({ done, total: files.length, unit: 'files' });
      const problems = file.ok ? await lintFile(disk, session, file.value) : file;
      isAnyUnread ||= !problems.ok;
      if (!problems.ok) complain(problems.error.message);
      else if (problems.value.length > 0) {
        found.push(problems.value);
        if (!flag('json')) await print(problems.value.map(lineOf).join(''));
      }
    }
    const problems = found.flat();
    if (flag('json')) await print(`${JSON.stringify(problems, null, 2)}\n`);
    return ok(isAnyUnread ? 2 : Number(problems.some(({ severity }) => severity === 'error')));
  },
};
