import { access } from 'node:fs/promises';
import { dirname } from 'node:path';
import { formatSize, plural } from '../../shared/base/quantities.ts';
import { CANCELLED, fail, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments, Report } from '../../shared/contract.ts';
import { findAlgorithm } from '../../shared/digests/algorithms.ts';
import { checkKey } from '../../shared/digests/hashing.ts';
import { readPastedDigest } from '../../shared/digests/pasted-digest.ts';
import { quote, visible } from '../../shared/text/display.ts';
import type { Skipped, Start } from '../files/list-files.ts';
import { displayName, pathOf, uriOf } from '../session/locations.ts';
import type { Command, Document, Session } from '../session/session.ts';
import { tokenIn } from '../session/token-place.ts';
import { createList, listPathFor } from './create-list.ts';
import { startAt } from './reach.ts';
import { findDuplicates as duplicatesUnder, findByDigest } from './search.ts';

const NO_FOLDER = fail('usage', 'This needs a folder on disk. Open one first.');

/** What the arguments name; or else the workspace; or else the document's own folder. */
async function startsFor(session: Session, { uris, uri }: CommandArguments): Promise<Result<Start[]>> {
  const own = pathOf(uri);
  const fallback = session.folders().length > 0 || own === undefined ? session.folders() : [dirname(own)];
  const paths = uris?.length ? uris.flatMap((each) => pathOf(each) ?? []) : fallback;
  return paths.length > 0 ? ok(await Promise.all(paths.map((path) => startAt(session, path)))) : NO_FOLDER;
}

/** Each file that was passed over gets a line in the report's text. */
function reportWith(
  session: Session,
  message: string,
  skipped: readonly Skipped[],
  more: Report = {},
): Result<Report> {
  const lines = skipped.map(({ path, message: cause }) =>
    visible(`${displayName(session.folders(), path)}: ${cause}`),
  );
  if (lines.length === 0) return ok({ message, level: 'info', ...more });
  const others = lines.length > 1 ? ` (and ${plural(lines.length - 1, 'other')})` : '';
  return ok({
    message: `${message} Passed over ${lines[0] ?? ''}${others}`,
    ...more,
    level: 'warning',
    text: `${lines.join('\n')}\n`,
  });
}

export const findFile: Command = async (session, args) => {
  const candidates = readPastedDigest(args.digest ?? '');
  if (candidates.length === 0) return fail('usage', 'That is not a whole digest in hex, base64 or base32.');
  const starts = await startsFor(session, args);
  const outcome = starts.ok ? await findByDigest(session.run, starts.value, candidates) : starts;
  if (!outcome.ok) return outcome;
  const { found, searched, skipped } = outcome.value;
  const [first] = found;
  const message = first
    ? `That is the ${first.algorithm} of ${displayName(session.folders(), first.path)}${found.length > 1 ? ` and ${plural(found.length - 1, 'other file')}` : ''}.`
    : `No file has this digest (${plural(searched, 'file')} searched; ignored files are left out).`;
  return reportWith(session, message, skipped, { uris: found.map(({ path }) => uriOf(path)) });
};

/** The URIs of the files whose digest is at this offset. */
export async function definitionsAt(session: Session, document: Document, offset: number): Promise<string[]> {
  const { bytes, algorithms = [] } =
    tokenIn(document, { start: offset, end: offset })?.readings[0]?.digest ?? {};
  const starts = bytes && (await startsFor(session, { uri: document.uri }));
  if (!bytes || !starts?.ok) return [];
  const candidates = algorithms
    .filter(({ keySize }) => !keySize)
    .map((algorithm) => ({ algorithm, digest: bytes }));
  const outcome = await findByDigest(session.run, starts.value, candidates);
  return outcome.ok ? outcome.value.found.map(({ path }) => uriOf(path)) : [];
}

export const findDuplicates: Command = async (session, args) => {
  const starts = await startsFor(session, args);
  const outcome = starts.ok ? await duplicatesUnder(session.run, starts.value) : starts;
  if (!outcome.ok) return outcome;
  const { found, searched, skipped } = outcome.value;
  const total = formatSize(found.reduce((sum, { wasted }) => sum + wasted, 0));
  const message = `${found.length > 0 ? `${total} wasted in ${plural(found.length, 'group')} of duplicates` : 'No duplicates'} among ${plural(searched, 'file')}.`;
  const groups = found.map(({ size, wasted, paths }) => ({
    label: `${formatSize(wasted)} wasted`,
    detail: `${paths.length} copies of ${formatSize(size)}`,
    wasted,
    uris: paths.map(uriOf),
  }));
  return reportWith(session, message, skipped, { groups, level: 'status' });
};

export const createChecksumFile: Command = async (session, args) => {
  const algorithm = findAlgorithm(args.algorithm ?? 'sha256');
  if (!algorithm.ok) return algorithm;
  const needsNoKey = checkKey(algorithm.value, undefined);
  const starts = needsNoKey.ok ? await startsFor(session, args) : needsNoKey;
  if (!starts.ok) return starts;
  const [first = '', ...others] = starts.value.map(({ path }) => path);
  const listPath = listPathFor([first, ...others], algorithm.value);
  const name = displayName(session.folders(), listPath);
  if (
    await access(listPath).then(
      () => true,
      () => false,
    )
  ) {
    const consent = await session.confirm(`${quote(name, 200)} exists. Replace it?`, 'Replace');
    if (!consent)
      return consent === undefined
        ? fail('unsafe', `${quote(name, 200)} exists, and was left as it is.`)
        : CANCELLED;
  }
  const created = await createList(session.run, starts.value, algorithm.value, listPath);
  if (!created.ok) return created;
  return reportWith(
    session,
    `Listed ${plural(created.value.count, 'file')} in ${name}.`,
    created.value.skipped,
    { uris: [uriOf(listPath)] },
  );
};
