// Blocks between -----BEGIN and -----END, however a file has indented, quoted or escaped their lines.
import { LIMITS } from '../base/limits.ts';
import type { Span } from '../text/span.ts';

/** A body has no run of five dashes, so a failed match costs no more than the text up to the next mark. */
export const ARMOUR =
  /-----BEGIN ([A-Z][A-Z0-9 .#]{1,40})-----[^-]*(?:-(?!----)[^-]*){0,200}-----END \1-----/g;

export interface Armour {
  readonly label: string;
  /** Such as `Proc-Type: 4,ENCRYPTED`. */
  readonly headers: readonly string[];
  /** Empty where the body is a placeholder or damaged. */
  readonly bytes: Buffer;
}

const LINE_BREAK = /(?:\\+r)?\\+n|\r?\n|&#(?:10|xA);/i;
/** Indentation, comment marks, and the quotes and operators that join strings in source code. */
const BEFORE_LINE = /^(?:[\s"'`#*>;,\\]|\/\/\s|[+.]\s*(?=["'`])|[bu](?=["']))+/;
const AFTER_LINE = /["'`\\;,].*/;
/** What is left of `" +` between an escaped line break and a real one. */
const ONLY_JOINS = /^["'`]\s*[+.]\s*$/;

export function readArmour(block: string): Armour {
  const [, label = '', body = ''] = /^-----BEGIN (.+?)-----(.*)-----END /s.exec(block) ?? [];
  const lines = body
    .replaceAll('\\/', '/')
    .replace(/\\u00(2b|3d)/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .split(LINE_BREAK)
    .filter((line) => !ONLY_JOINS.test(line))
    .map((line) => line.replace(BEFORE_LINE, '').trim());
  const isHeader = (line: string): boolean => /^[\w-]+: /.test(line);
  const base64 = lines
    .filter((line) => !isHeader(line))
    .map((line) => line.replace(AFTER_LINE, '').replace(/\s/g, ''))
    // PGP's checksum.
    .filter((line) => !/^=[\w+/]{4}$/.test(line))
    .join('');
  const bytes = Buffer.from(/^[A-Za-z0-9+/]+={0,2}$/.test(base64) ? base64 : '', 'base64');
  return { label, headers: lines.filter(isHeader), bytes };
}

const LONGEST_MARK = 60;

/** The block that an offset may be in. */
export function armourAround(text: string, offset: number): Span | undefined {
  const from = Math.max(0, offset - LONGEST_MARK);
  // Searching forwards is much quicker, and mostly settles it.
  if (!text.slice(from, offset + LIMITS.tokenLength).includes('-----END ')) return undefined;
  const floor = Math.max(0, offset - LIMITS.tokenLength);
  const start = floor + text.slice(floor, offset + '-----BEGIN '.length).lastIndexOf('-----BEGIN ');
  const end = start < floor ? -1 : text.slice(start, offset + LIMITS.tokenLength).indexOf('-----END ');
  return end === -1 ? undefined : { start, end: Math.min(text.length, start + end + LONGEST_MARK) };
}
