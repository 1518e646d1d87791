import { listOf, plural } from '../../shared/base/quantities.ts';
import { all, fail, ok } from '../../shared/base/result.ts';
import { digestLines, lineColumns } from '../../shared/checksums/write-line.ts';
import { findAlgorithm } from '../../shared/digests/algorithms.ts';
import { keyedName } from '../../shared/digests/hashing.ts';
import { visible } from '../../shared/text/display.ts';
import { displayName, fileNameOf, pathOf } from '../session/locations.ts';
import type { Command, Session } from '../session/session.ts';
import { digestFiles, hashKeyFor } from './hash-input.ts';

export function nameOfUri(session: Session, uri: string): string {
  const path = pathOf(uri);
  return path === undefined ? fileNameOf(uri) : displayName(session.folders(), path);
}

export const hashFiles: Command = async (session, args) => {
  const { uris = [] } = args;
  if (uris.length === 0) return fail('usage', 'There is no file to hash.');
  const settings = await session.settingsFor(uris[0]);
  const algorithms = all(
    (args.algorithms?.length ? args.algorithms : [args.algorithm ?? settings['hash.algorithm']]).map(
      findAlgorithm,
    ),
  );
  if (!algorithms.ok) return algorithms;
  const columns = lineColumns(algorithms.value, args.encoding ?? settings['hash.encoding']);
  if (!columns.ok) return columns;
  const key = await hashKeyFor(session, args, algorithms.value);
  if (!key.ok) return key;
  const files = await digestFiles(session, uris, {
    algorithms: algorithms.value.map(({ id }) => id),
    key: key.value,
  });
  if (!files.ok) return files;

  const style = { columns: columns.value, layout: 'tagged', keyed: key.value !== undefined } as const;
  const lines = files.value.map((file, index) => {
    const name = nameOfUri(session, uris[index] ?? '');
    return file.ok
      ? digestLines(style, name, file.value.digests)
      : `# ${visible(name)}: ${file.error.message}`;
  });
  const sizes = files.value.flatMap((file) => (file.ok ? [file.value.size] : []));
  const failures = uris.length - sizes.length;
  if (sizes.length === 0) return fail('unreadable', lines[0]?.slice(2) ?? '');
  const names = listOf(
    algorithms.value.map(({ name }) => name),
    'and',
  );
  const bytes = plural(
    sizes.reduce((sum, size) => sum + size),
    'byte',
  );
  const [only] = uris.length === 1 ? files.value : [];
  return ok({
    ...(only?.ok && {
      digests: columns.value.map(({ algorithm, encode }, index) => ({
        algorithm: keyedName(algorithm, style.keyed),
        digest: encode(only.value.digests[index] ?? new Uint8Array()),
      })),
    }),
    message: `${names} of ${plural(sizes.length, 'file')} (${bytes}, exactly as saved).${failures > 0 ? ` ${plural(failures, 'other')} could not be read.` : ''}`,
    level: failures > 0 ? 'warning' : 'info',
    text: `${lines.join('\n')}\n`,
  });
};
