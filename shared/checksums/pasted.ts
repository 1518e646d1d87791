import { algorithmById } from '../digests/algorithms.ts';
import { type Candidate, readPastedDigest } from '../digests/pasted-digest.ts';
import { readChecksumList } from './read-list.ts';

const baseNameOf = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

/** What a paste may be a digest under, in any form that a list may have. Of several lines, those for `fileNames` count, or else the first file's. */
export function readPaste(text: string, fileNames: readonly string[] = []): Candidate[] {
  const list = readChecksumList({ text: text.trimStart(), fileName: '', subject: '' });
  const entries = list.ok ? list.value.entries : [];
  const own = entries.filter(({ name }) => fileNames.includes(baseNameOf(name)));
  const listed = (own.length > 0 ? own : entries.filter(({ name }) => name === entries[0]?.name)).flatMap(
    ({ algorithms, isNamed, hex, encoding }) =>
      algorithms.slice(0, isNamed ? 1 : undefined).map((id) => ({
        algorithm: algorithmById(id),
        encoding: encoding.replace('-upper', ''),
        digest: Buffer.from(hex, 'hex'),
      })),
  );
  // The first line alone may be only a part of the digest, or be another file's.
  const alone = listed.length > 0 && text.trim().includes('\n') ? [] : readPastedDigest(text);
  return alone.length > 0 && own.length === 0 ? alone : listed;
}
