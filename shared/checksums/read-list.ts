import { LIMITS, tooLarge, tooMany } from '../base/limits.ts';
import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { fromUtf8, view } from '../text/bytes.ts';
import { decodeSavedText, fromWindows1252 } from '../text/saved-text.ts';
import type { Span } from '../text/span.ts';
import { type Expectation, expectations } from './entry.ts';
import { FORMS } from './forms.ts';
import { isAlgorithm } from './forms/unix.ts';
import { algorithmInName, sidecarSubject } from './parts/list-name.ts';
import type { Claim, Reader } from './parts/form.ts';

/** A line of a list, counted from 1. Its spans count from the start of the list. */
export interface ListLine extends Span {
  readonly line: number;
}

export interface ListEntry
  extends ListLine, Expectation, Pick<Claim, 'digestSpan' | 'nameSpan' | 'hasSize' | 'mayHaveMark'> {
  readonly name: string;
}

export interface ChecksumList {
  readonly entries: readonly ListEntry[];
  /** `isClaim` is set where it is surely a checksum, which then goes unchecked. */
  readonly badLines: readonly (ListLine & { readonly message: string; readonly isClaim: boolean })[];
  /** The first line of PGP's frame. The signature is never checked. */
  readonly signedAt: Span | undefined;
  /** The file beside a sidecar, if all its lines are about one file. */
  readonly subject: string | undefined;
}

/** Longer than any path. */
const LONGEST_LINE = 10_000;
/** Blank lines and comments. Ctrl-Z ends old DOS files. */
// eslint-disable-next-line no-control-regex
const NOTHING = /^[\s\x1a]*(?:[#;]|$)/;
/** What tools call their standard input. */
export const isPipeName = (name: string): boolean => /^(?:-|\(?stdin\)?|\/dev\/stdin)$/.test(name);
const NAMELESS = fail('not-found', 'This digest names no file.');
const NOT_A_LINE = fail('malformed', 'This is not a checksum line.');

/** A line that is not UTF-8 is taken as Windows-1252. A wrong guess at that can only make a file look missing. */
export function decodeList(saved: Uint8Array): Result<string> {
  const decoded = decodeSavedText(saved);
  if (decoded.ok || saved.subarray(0, 4).includes(0)) return decoded;
  const lineOf = (line: string): string =>
    fromUtf8(Buffer.from(line, 'latin1')) ?? fromWindows1252(Buffer.from(line, 'latin1'));
  return ok(
    view(saved)
      .toString('latin1')
      .replace(/[^\r\n\0]+/g, (line) => (/[\x80-\xff]/.test(line) ? lineOf(line) : line)),
  );
}

/** The lines with no PGP frame around them, and no BOM before them where lists were joined. With `--zero`, a NUL ends each. */
function* contentLines(text: string): Generator<ListLine & { readonly content: string }> {
  let part: 'plain' | 'armor headers' | 'signed' | 'signature' = 'plain';
  let line = 0;
  const lines = /\0\s*$/.test(text.slice(-10)) ? /([^\0]*)(?:\0|$)/g : /([^\r\n]*)(?:\r\r?\n|[\r\n]|$)/g;
  for (const { index, 1: whole = '' } of text.matchAll(lines)) {
    line++;
    const bare = whole.startsWith('\ufeff') ? whole.replace(/^\ufeff+/, '') : whole;
    const frame = bare.startsWith('-')
      ? /^-----(BEGIN|END) PGP (SIGNED MESSAGE|SIGNATURE)-----/i.exec(bare)?.[0].toUpperCase()
      : undefined;
    if (frame)
      part = frame.includes('END') ? 'plain' : frame.includes('MESSAGE') ? 'armor headers' : 'signature';
    else if (part === 'armor headers' && !/^[\w-]+: /.test(bare)) part = 'signed';
    if (frame || part === 'armor headers' || part === 'signature') continue;
    const content = part === 'signed' ? bare.replace(/^- /, '') : bare;
    yield { line, start: index + whole.length - content.length, end: index + whole.length, content };
  }
}

const tooManyLines = (entryCount: number, firstBad: ChecksumList['badLines'][number] | undefined): Failed =>
  entryCount === 0 && firstBad
    ? fail(
        'malformed',
        `Nothing was checked: this is no checksum list. See line ${firstBad.line}: ${firstBad.message}`,
      )
    : tooMany('lines in the list', LIMITS.checksumLines);

class ListReader {
  private readonly readers: readonly Reader[];
  private readonly expect = expectations();

  constructor(
    private readonly text: string,
    fileName: string,
    public promised: string | undefined,
    private readonly subject: string | undefined,
  ) {
    this.readers = FORMS.flatMap((form) => form.readerFor({ text, fileName, promised }) ?? []);
  }

  private entriesOf(
    claims: readonly Claim[],
    { line, start }: ListLine,
    end: number,
  ): Result<ListEntry[]> | undefined {
    const moved = (span: Span): Span => ({ start: start + span.start, end: start + span.end });
    const entries: ListEntry[] = [];
    for (const claim of claims) {
      // A line with several digests cannot have them all of one algorithm.
      const expected = this.expect(claim, claims.length > 1 ? undefined : this.promised);
      if (!expected?.ok) return expected;
      const name =
        claim.name === undefined || isPipeName(claim.name) ? (this.subject ?? claim.name) : claim.name;
      if (name === undefined) return claim.tag ? NAMELESS : fail('malformed', NAMELESS.error.message);
      const { hex, encoding, algorithms, isNamed, promised, doubt } = expected.value;
      const { hasSize, mayHaveMark, digestSpan, nameSpan, span } = claim;
      entries.push({
        line,
        start: start + (span?.start ?? 0),
        end: span ? start + span.end : end,
        name,
        hex,
        encoding,
        algorithms,
        isNamed,
        promised,
        doubt,
        hasSize,
        mayHaveMark,
        digestSpan: moved(digestSpan),
        nameSpan: nameSpan && moved(nameSpan),
      });
    }
    return ok(entries);
  }

  /** With the end of what was read, which may be on a later line. */
  read(place: ListLine, content: string): Result<{ entries: ListEntry[]; end: number }> {
    let failure: Failed | undefined;
    for (const reader of this.readers) {
      if (reader.opening?.test(content) === false) continue;
      const match = reader.pattern.exec(
        reader.opening ? this.text.slice(place.start, place.start + LONGEST_LINE) : content,
      );
      const [claims, end] = [
        match && reader.claims(match),
        Math.max(place.end, place.start + (match?.[0].length ?? 0)),
      ];
      const entries = claims ? this.entriesOf(claims, place, end) : undefined;
      if (entries?.ok) return ok({ entries: entries.value, end });
      if (entries && reader.isSure) return entries;
      failure ??= entries;
    }
    return failure ?? NOT_A_LINE;
  }
}

/** `subject` stands in for that of a sidecar, where the text is no file. */
export function readChecksumList({
  text,
  fileName,
  subject = sidecarSubject(fileName),
}: {
  text: string;
  fileName: string;
  subject?: string;
}): Result<ChecksumList> {
  if (text.length > LIMITS.checksumList) return tooLarge('The list', LIMITS.checksumList);
  const reader = new ListReader(text, fileName, algorithmInName(fileName), subject);
  const entries: ListEntry[] = [];
  const badLines: ChecksumList['badLines'][number][] = [];
  let readTo = 0;
  for (const place of contentLines(text)) {
    const { content, line, start, end } = place;
    if (start < readTo) continue;
    // In SFV, only ";" starts a comment, and a name may start with "#".
    if (NOTHING.test(content) && !(reader.promised === 'crc32' && /^#.* [\da-f]{8}\s*$/i.test(content))) {
      const heading = /^# (\S+) HASH\s*$/.exec(content)?.[1];
      if (isAlgorithm(heading)) reader.promised = heading;
      continue;
    }
    if (entries.length + badLines.length >= LIMITS.checksumLines)
      return tooManyLines(entries.length, badLines[0]);
    const read =
      content.length > LONGEST_LINE ? tooLarge('The line', LONGEST_LINE) : reader.read(place, content);
    if (!read.ok)
      badLines.push({ line, start, end, message: read.error.message, isClaim: read === NAMELESS });
    else for (const entry of read.value.entries) entries.push(entry);
    readTo = read.ok ? read.value.end : end;
  }
  const signed = /-----BEGIN PGP SIGNED MESSAGE-----/i.exec(text);
  return ok({
    entries,
    badLines,
    signedAt: signed ? { start: signed.index, end: signed.index + signed[0].length } : undefined,
    subject: entries.every(({ name }) => name === entries[0]?.name) ? subject : undefined,
  });
}
