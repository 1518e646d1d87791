import { LIMITS, tooLarge, tooMany } from '../base/limits.ts';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { mentionsIn } from '../digests/mentions.ts';
import type { Span } from '../text/span.ts';
import { algorithmPartOf, sidecarSubject } from './list-name.ts';
import { type ChecksumLine, type ListHints, readChecksumLine } from './read-line.ts';

/** A line of a list, counted from 1. Its spans count from the start of the list. */
export interface ListLine extends Span {
  readonly line: number;
}

export type ListEntry = ListLine & ChecksumLine;

export interface ChecksumList {
  readonly entries: readonly ListEntry[];
  readonly badLines: readonly (ListLine & { readonly message: string })[];
  /** The first line of PGP's frame. The signature is never checked. */
  readonly signedAt: Span | undefined;
}

/** Longer than any path. */
const LONGEST_LINE = 10_000;
/** Blank lines, comments, and the head of PowerShell's table. Ctrl-Z ends old DOS files. */
// eslint-disable-next-line no-control-regex
const NOTHING = /^[\s\x1a]*(?:[#;]|$)|^Algorithm +Hash +Path\s*$|^-+ +-+ +-+\s*$/;

/** The lines with no PGP frame around them, and no BOM before them where lists were joined. */
function* contentLines(text: string): Generator<ListLine & { readonly content: string }> {
  let part: 'plain' | 'armor headers' | 'signed' | 'signature' = 'plain';
  let line = 0;
  for (const { index, 1: whole = '' } of text.matchAll(/([^\r\n]*)(?:\r\r?\n|[\r\n]|$)/g)) {
    line++;
    const bare = whole.replace(/^\ufeff+/, '');
    const frame = /^-----(BEGIN|END) PGP (SIGNED MESSAGE|SIGNATURE)-----/i.exec(bare)?.[0].toUpperCase();
    if (frame)
      part = frame.includes('END') ? 'plain' : frame.includes('MESSAGE') ? 'armor headers' : 'signature';
    else if (part === 'armor headers' && !/^[\w-]+: /.test(bare)) part = 'signed';
    if (frame || part === 'armor headers' || part === 'signature') continue;
    const content = part === 'signed' ? bare.replace(/^- /, '') : bare;
    yield { line, start: index + whole.length - content.length, end: index + whole.length, content };
  }
}

function hintsFrom(fileName: string): ListHints {
  const [algorithm, another] = mentionsIn(algorithmPartOf(fileName)).at(-1)?.algorithms ?? [];
  return { algorithm: another ? undefined : algorithm, subject: sidecarSubject(fileName) };
}

const tooManyLines = (entryCount: number, firstBad: ChecksumList['badLines'][number] | undefined): Failed =>
  entryCount === 0 && firstBad
    ? fail(
        'malformed',
        `Nothing was checked: this is no checksum list. See line ${firstBad.line}: ${firstBad.message}`,
      )
    : tooMany('lines in the list', LIMITS.checksumLines);

export function readChecksumList({
  text,
  fileName,
}: {
  text: string;
  fileName: string;
}): Result<ChecksumList> {
  if (text.length > LIMITS.checksumList) return tooLarge('The list', LIMITS.checksumList);
  const hints = hintsFrom(fileName);
  const entries: ListEntry[] = [];
  const badLines: ChecksumList['badLines'][number][] = [];
  for (const { content, ...place } of contentLines(text)) {
    // In SFV, only ";" starts a comment, and a name may start with "#".
    if (NOTHING.test(content) && !(hints.algorithm?.id === 'crc32' && /^#\S.* [0-9a-f]{8}$/i.test(content)))
      continue;
    if (entries.length + badLines.length === LIMITS.checksumLines)
      return tooManyLines(entries.length, badLines[0]);
    const read =
      content.length > LONGEST_LINE ? tooLarge('The line', LONGEST_LINE) : readChecksumLine(content, hints);
    const moved = ({ start, end }: Span): Span => ({ start: place.start + start, end: place.start + end });
    if (!read.ok) badLines.push({ ...place, message: read.error.message });
    else
      entries.push({
        ...place,
        ...read.value,
        digestSpan: moved(read.value.digestSpan),
        nameSpan: read.value.nameSpan && moved(read.value.nameSpan),
      });
  }
  const signed = /-----BEGIN PGP SIGNED MESSAGE-----/i.exec(text);
  return ok({
    entries,
    badLines,
    signedAt: signed ? { start: signed.index, end: signed.index + signed[0].length } : undefined,
  });
}
