// The names that a document gives to a value. These are found in the text alone, so they work in any language and any size of file.
import { lineAround } from '../../text/span.ts';
import type { TokenContext } from './reading.ts';

type At = Pick<TokenContext, 'text' | 'start'>;

export const REACH = 160;
/** How far up the key of an enclosing list is looked for. */
const LIST_REACH = 8192;
const MOST_PARENTS = 2;

/** The text before a token on its line, or on the line above where it has its line to itself. */
export function textBefore({ text, start }: At): string {
  const line = lineAround(text, start, REACH);
  const own = text.slice(line.start, start);
  if (/\w/.test(own) || line.start === 0) return own;
  const above = text.slice(lineAround(text, line.start - 2, REACH).start, line.start).trimEnd();
  return /(?:[=:([,>|\\]|[|>]-)$/.test(above) ? `${above} ${own.trim()}` : own;
}

const NAME = String.raw`(?<![\w.])([A-Za-z_][\w.-]{0,80})`;
const TYPE = String.raw`(?:\s{0,4}:\s{0,4}[\w&<>[\]' ]{1,20}(?==)|\s(?:string|u?int64))?`;
const CONVERSION = String.raw`(?:(?:new )?[\w.:[\]]{1,40}!?\( ?)?`;
const OPENING = String.raw`(?:[brfu@]{0,2}\\?["'\x60]|[[(] ?["']?|- ?["']?|[|>]-? ?)?(?:[Bb]earer |[Tt]oken |base64:|hex:)?$`;

/** In order: an assignment, a pair of arguments, and a call, tag, option or directive. */
const NAMINGS = [
  String.raw`${NAME}\\?["'\]]{0,2}${TYPE}\s{0,40}(?::=|=>|:-|\??={1,3}|:)\s{0,40}${CONVERSION}${OPENING}`,
  String.raw`\( ?["']${NAME}["'], ?${OPENING}`,
  String.raw`${NAME}["']?(?:[(>]|\s{1,40})${OPENING}`,
].map((source) => new RegExp(source));

/** `<add key="A" value="…">` and `name: A`, `value: …` keep the name in a field of its own. */
const SAYS_NOTHING = /^(?:value|content|string|default|integer)$/i;
const NAME_FIELD =
  /\b(?:name|key)["']?\s?[:=>]\s?["']?([\w.:-]+)["']?(?:<\/key>)?,?\s+["'<]?\w+["']?\s?[:=>]\s?["']?$/i;

/** The name that stands right before a token. */
export function ownName(at: At): string | undefined {
  const before = textBefore(at);
  const name = NAMINGS.map((pattern) => pattern.exec(before)?.[1]).find(Boolean);
  if (name === undefined || !SAYS_NOTHING.test(name)) return name;
  return NAME_FIELD.exec(at.text.slice(Math.max(0, at.start - REACH), at.start))?.[1] ?? name;
}

export interface Ancestor {
  readonly line: string;
  readonly start: number;
}

/** An item of a YAML list may be no further in than its key. */
export const depthOf = (line: string): number => /^\s*(?:- )?/.exec(line)?.[0].length ?? 0;

/** A line of a list or multi-line string that is not indented. */
const IS_ITEM = /^\s*["']?(?:[\w+/=]{16}|SKIP)(?![\w-]*\s?[:=]\s?["'([{])/;

/** The lines that open what the token's line is inside of, the nearest first. */
export function* ancestorsOf({ text, start }: At, reach = LIST_REACH): Generator<Ancestor> {
  const floor = Math.max(0, start - reach);
  const above = text.slice(floor, start);
  let end = above.lastIndexOf('\n');
  let depth = depthOf(above.slice(end + 1));
  let isAmongItems = /^["']?$/.test(above.slice(end + 1));
  while (end > 0 && (depth > 0 || isAmongItems)) {
    const from = above.lastIndexOf('\n', end - 1) + 1;
    const line = above.slice(from, Math.min(end, from + 2 * REACH)).trimEnd();
    end = from - 1;
    if (/^\s*(?:#|\/\/|$)/.test(line) || (from === 0 && floor > 0)) continue;
    const opensItems: boolean = isAmongItems && /^\uFEFF?[\w-]+\+?=(?:\([^)]*|"[^"]*)$|[[(]$/.test(line);
    if (depthOf(line) < depth || opensItems) {
      depth = depthOf(line);
      yield { line, start: floor + from };
    }
    isAmongItems &&= !opensItems && IS_ITEM.test(line);
  }
}

const OPENS =
  /([A-Za-z_][\w.-]{0,80})["']?\]?\s*(?:\+?=>?|:=?)\s*(?:[\w.<>[\]]{0,40}[[({].*|"[^"]*|[|>]-?|\\|)$|<([\w.-]+)[^<>]*>$/;

/** The keys of the lists, maps and multi-line strings around a token, the nearest first. */
export function enclosingNames(at: At): string[] {
  const names: string[] = [];
  for (const { line } of ancestorsOf(at)) {
    const [, key, tag] = OPENS.exec(line) ?? [];
    if (names.push(key ?? tag ?? '') === MOST_PARENTS) break;
  }
  return names;
}

/** Its own name or, for an item of a list, the list's. */
export const nameOf = (at: At): string | undefined =>
  ownName(at) ??
  (/^[\s"'[(-]*$/.test(at.text.slice(lineAround(at.text, at.start, REACH).start, at.start))
    ? enclosingNames(at)[0]
    : undefined);

/** "awsAPIKey2" is aws, api, key and 2. */
export const wordsOf = (name: string): string[] =>
  (name.match(/\d+|[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
