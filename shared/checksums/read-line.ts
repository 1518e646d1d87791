import { fail, ok, type Result } from '../base/result.ts';
import { type Algorithm, algorithmNamed, ALGORITHMS } from '../digests/algorithms.ts';
import { fromBase64, fromHex } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import type { Span } from '../text/span.ts';

/** What a list's own name says of its lines. */
export interface ListHints {
  readonly algorithm: Algorithm | undefined;
  /** The file that a line with no name is about. */
  readonly subject: string | undefined;
}

/** Its spans count from the start of the line. */
export interface ChecksumLine {
  readonly name: string;
  readonly nameSpan: Span | undefined;
  readonly digest: Uint8Array;
  readonly digestSpan: Span;
  readonly encoding: 'hex' | 'hex-upper' | 'base64';
  /** Ids of all that fit, the likeliest first. */
  readonly algorithms: readonly string[];
  /** Whether a tag or the list's name says that it is the first. */
  readonly isNamed: boolean;
  /** The name of the algorithm that the list's name promises, where the digest does not have its length. */
  readonly promised: string | undefined;
}

const DIGEST = '(?<digest>[A-Za-z0-9+/]{6,200}={0,2})';
const form = (source: string): RegExp => new RegExp(source, 'ds');

const TAGGED = form(
  String.raw`^[ \t]*(?<escaped>\\)?(?<tag>[A-Za-z][\w/-]{1,20}) {0,8}\((?<name>.+)\) ?= ?${DIGEST}[ \t]*$`,
);
const GNU = form(
  String.raw`^[ \t]*(?<escaped>\\)?(?:(?<tag>\w{3,10})[:_])?${DIGEST}(?: [ *]|\t\*?| )(?<name>.+)$`,
);
const SFV = form(String.raw`^(?<name>.*[^ \t])[ \t]{1,200}(?<digest>[0-9A-Fa-f]{8})[ \t]{0,200}$`);
const BARE = form(String.raw`^[ \t]*(?:(?<tag>\w{3,10})[:-])?${DIGEST}[ \t]*$`);
/** A row of PowerShell's Get-FileHash. */
const POWERSHELL = form(String.raw`^(?<tag>[A-Z]+\d{1,3}) +(?<digest>[0-9A-F]{32,128}) +(?<name>\S.*)$`);
/** The two characters after the digest leave no doubt that the line is GNU's. */
const SURELY_GNU = /^[ \t]*\\?[0-9A-Fa-f]+ [ *]/;

const UNESCAPES: Record<string, string> = { n: '\n', r: '\r', '\\': '\\' };
const NOT_A_LINE = fail('malformed', 'This is not a checksum line.');

/** A name may itself start or end with something like a digest, so the order of the forms matters. */
function formsFor(line: string, { algorithm }: ListHints): RegExp[] {
  const isSfvLikelier = algorithm ? algorithm.id === 'crc32' : !SURELY_GNU.test(line);
  return [TAGGED, BARE, POWERSHELL, ...(isSfvLikelier ? [SFV, GNU] : algorithm ? [GNU] : [GNU, SFV])];
}

function algorithmsFor(
  size: number,
  tag: string | undefined,
  hinted: Algorithm | undefined,
): Result<Pick<ChecksumLine, 'algorithms' | 'isNamed' | 'promised'>> {
  const tagged = tag === undefined ? undefined : algorithmNamed(tag);
  if (tag !== undefined && (!tagged || tagged.keySize))
    return fail('unsupported', `Hashlens cannot check ${quote(tag)} lines.`);
  if (tagged && tagged.size !== size)
    return fail('malformed', `A ${tagged.name} digest has ${tagged.size} bytes, but this has ${size}.`);
  const fitting = ALGORITHMS.filter((algorithm) => algorithm.size === size && !algorithm.keySize);
  const named = tagged ?? fitting.find((algorithm) => algorithm === hinted);
  if (fitting.length === 0)
    return fail('malformed', `No algorithm has a digest of ${size} bytes. It may be cut short.`);
  return ok({
    algorithms: [...new Set([...(named ? [named] : []), ...fitting])].map(({ id }) => id),
    isNamed: named !== undefined,
    promised: named ? undefined : hinted?.name,
  });
}

function readAs(pattern: RegExp, line: string, hints: ListHints): Result<ChecksumLine> | undefined {
  const match = pattern.exec(line);
  const { escaped, tag, name: written, digest: text = '' } = match?.groups ?? {};
  const spanOf = (group: string): Span | undefined => {
    const [start, end] = match?.indices?.groups?.[group] ?? [];
    return start === undefined || end === undefined ? undefined : { start, end };
  };
  const digestSpan = spanOf('digest');
  if (!digestSpan) return undefined;
  const isHex =
    /^[0-9a-f]+$/i.test(text) && !(tag && text.length * 3 === (algorithmNamed(tag)?.size ?? 0) * 4);
  // With no tag, any word would pass for short base64.
  const digest = isHex
    ? fromHex(text)
    : tag !== undefined || text.length >= 24
      ? fromBase64(text)
      : undefined;
  if (!digest)
    return isHex && text.length > 16
      ? fail('malformed', `The digest has ${text.length} hex digits, which is not whole bytes.`)
      : undefined;

  const choice = algorithmsFor(digest.length, tag, hints.algorithm);
  if (!choice.ok) return choice;
  const name = written === undefined || written === '-' ? (hints.subject ?? written) : written;
  if (name === undefined) return fail('malformed', 'This digest names no file.');
  return ok({
    ...choice.value,
    name: escaped ? name.replace(/\\([nr\\])/g, (whole, char: string) => UNESCAPES[char] ?? whole) : name,
    nameSpan: spanOf('name'),
    digest,
    digestSpan,
    encoding: !isHex
      ? 'base64'
      : /[A-F]/.test(text) || (pattern === SFV && !/[a-f]/.test(text))
        ? 'hex-upper'
        : 'hex',
  });
}

export function readChecksumLine(line: string, hints: ListHints): Result<ChecksumLine> {
  let firstFailure: Result<ChecksumLine> | undefined;
  for (const pattern of formsFor(line, hints)) {
    const read = readAs(pattern, line, hints);
    if (read?.ok) return read;
    firstFailure ??= read;
  }
  return firstFailure ?? NOT_A_LINE;
}
