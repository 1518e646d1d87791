// INI as Go's ini package reads it for sops. Every value is a string, and the comments of one key are one comment.
import { LIMITS, tooMany } from '../../base/limits.ts';
import { fail, ok, type Result } from '../../base/result.ts';
import { lineEndingOf } from '../../literals/parsed-document.ts';
import { slice, type Span } from '../../text/span.ts';
import { flatten, unflatten } from '../parts/flat-fields.ts';
import {
  faultAt,
  type Layout,
  type Leaf,
  lineEnd,
  linesAt,
  lineStart,
  METADATA_KEY,
  nextLineStart,
  type Position,
  ROOT,
  type Tree,
  underKey,
} from '../parts/layout.ts';
import { stringScalar } from '../parts/scalar.ts';

const TOP = 'DEFAULT';
const HEADING = /\[(.*)\]/y;
const KEY = /(?:"""(.+?)"""|"([^"\n]+)"|`([^`\n]+)`|([^=:\n"`][^=:\n]*))[ \t]*[=:][ \t]*/y;

interface Value extends Span {
  readonly text: string;
  readonly comment?: Span | undefined;
}

function commentAfter(text: string, from: number): Span | undefined {
  const rest = text.slice(from, lineEnd(text, from)).trimEnd();
  const at = rest.search(/[#;]/);
  return at === -1 ? undefined : { start: from + at, end: from + rest.length };
}

/** It ends at the last such quote of the first line that has one. */
function quotedValue(text: string, start: number, quote: string): Value | undefined {
  const first = text.indexOf(quote, start + quote.length);
  if (first === -1) return undefined;
  const close = text.lastIndexOf(quote, lineEnd(text, first) - quote.length);
  const end = close + quote.length;
  return { start, end, text: text.slice(start + quote.length, close), comment: commentAfter(text, end) };
}

function valueAt(text: string, start: number): Value | undefined {
  const quote = ['"""', '`'].find((each) => text.startsWith(each, start));
  if (quote) return quotedValue(text, start, quote);
  let end = lineEnd(text, start);
  let piece = text.slice(start, end).trimEnd();
  if (piece.endsWith('\\')) {
    let joined = '';
    while (piece.endsWith('\\') && end < text.length) {
      joined += piece.slice(0, -1);
      const next = nextLineStart(text, end);
      end = lineEnd(text, next);
      piece = text.slice(next, end).trim();
    }
    return { start, end, text: joined + piece.replace(/\\$/, '') };
  }
  const comment = commentAfter(text, start);
  const source = text.slice(start, comment?.start ?? end).trimEnd();
  return {
    start,
    end: start + source.length,
    comment,
    text: /^(?:"[^"]*"|'[^']*')$/.test(source) ? source.slice(1, -1) : source,
  };
}

function commentLeaf(
  text: string,
  above: readonly Span[],
  beside: Span | undefined,
  position: Position,
): Leaf[] {
  const lines = beside ? [...above, beside] : above;
  const [first] = lines;
  if (!first) return [];
  const whole = lines.map((line) => slice(text, line)).join('\n');
  const value = {
    type: 'comment',
    text: whole.replace(whole.startsWith(';') ? /^[; ]+/ : /^[# ]+/, ''),
  } as const;
  const leftovers = beside && above.length > 0 ? [beside] : undefined;
  return [
    {
      ...position,
      start: first.start,
      end: (above.at(-1) ?? first).end,
      setting: whole.charAt(0),
      value,
      leftovers,
    },
  ];
}

/** With the keys of [sops] among its leaves. */
function read(text: string, isMarker: (comment: string) => boolean): Result<Tree> {
  const [leaves, metadata]: [Leaf[], { start: number; end: number }[]] = [[], []];
  let section: Position = { ...ROOT, path: [TOP] };
  let keys = new Set<string>();
  let above: Span[] = [];
  // sops puts a key's comment after the key, so that it marks the next one.
  const takeComment = (beside: Span | undefined, position: Position): void => {
    const comments = commentLeaf(text, above, beside, { ...position, isMarked: false });
    leaves.push(...comments);
    section = { ...section, isMarked: comments.some(({ value }) => isMarker(value?.text ?? '')) };
    above = [];
  };
  const filled = /\S/g;
  for (let found = filled.exec(text); found; found = filled.exec(text)) {
    const start = (HEADING.lastIndex = KEY.lastIndex = found.index);
    let end = lineEnd(text, start);
    if (leaves.length > LIMITS.strings) return tooMany('values in the document', LIMITS.strings);
    if (/[#;]/.test(found[0])) {
      above.push({ start, end });
    } else if (found[0] === '[') {
      const name = HEADING.exec(text)?.[1];
      if (!name) return faultAt(text, start, 'This section has no name, or no "]".');
      const before = section;
      [section, keys] = [name === TOP ? { ...ROOT, path: [TOP] } : underKey(ROOT, name), new Set()];
      takeComment(commentAfter(text, HEADING.lastIndex), name === METADATA_KEY ? before : section);
      const own = lineStart(text, start);
      const gap = /\n(\r?\n)$/.exec(text.slice(Math.max(0, own - 3), own))?.[1] ?? '';
      if (name === METADATA_KEY) metadata.push({ start: own - gap.length, end: nextLineStart(text, end) });
    } else {
      const name = KEY.exec(text)?.slice(1).find(Boolean)?.trim();
      const value = name === undefined ? undefined : valueAt(text, KEY.lastIndex);
      if (name === undefined || !value)
        return faultAt(text, start, 'sops needs "name = value", with any quotes closed.');
      if (keys.has(name) || name === '-')
        return faultAt(text, start, 'This key is in its section twice, and sops would keep only one value.');
      if (value.comment?.start === value.end && value.start < value.end)
        return faultAt(
          text,
          start,
          'sops would cut this value at its ";" or "#". Put the value in backticks, or a space before the comment.',
        );
      keys.add(name);
      const padding = value.comment?.start === value.end ? (['', ' '] as const) : undefined;
      leaves.push({
        ...underKey(section, name),
        padding,
        start: value.start,
        end: value.end,
        setting: '',
        value: stringScalar(value.text),
      });
      takeComment(value.comment, section);
      end = lineEnd(text, value.end);
      const block = section.path[0] === METADATA_KEY ? metadata.at(-1) : undefined;
      if (block) block.end = nextLineStart(text, end);
    }
    filled.lastIndex = end;
  }
  takeComment(undefined, section);
  return ok({ leaves, documents: [{ start: 0, end: text.length, metadata }] });
}

const isMetadata = ({ path }: Leaf): boolean => path[0] === METADATA_KEY;

function spellString(text: string): string {
  if (!/[\r\n#;]|^[\s"'`]|[\s\\]$/.test(text)) return text;
  if (!/[`\r\n]/.test(text)) return `\`${text}\``;
  return `"""${text.replace(/"""(?=[^]*\n)/g, '""\\"')}"""`;
}

export const ini: Layout = {
  name: 'INI',
  languageId: 'ini',
  parse(text, isMarker) {
    const tree = read(text, isMarker);
    return tree.ok
      ? ok({ ...tree.value, leaves: tree.value.leaves.filter((leaf) => !isMetadata(leaf)) })
      : tree;
  },
  fieldsIn(text) {
    const tree = read(text, () => false);
    if (!tree.ok) return tree;
    const own = tree.value.leaves.filter((leaf) => isMetadata(leaf) && leaf.path.length > 1);
    if (own.length === 0) return fail('malformed', 'Its [sops] section is empty.');
    return ok(
      unflatten(own.map(({ path, value }) => [path[1] ?? '', value?.text.replace(/\\n|\r\n/g, '\n') ?? ''])),
    );
  },
  // Several lines in triple quotes are the one form that every release of sops reads.
  writeFields: (text, { end }, fields) =>
    linesAt(
      text,
      end,
      `\n[${METADATA_KEY}]\n${flatten(fields)
        .map(([name, value]) => `${name} = ${spellString(value)}\n`)
        .join('')}`,
      lineEndingOf(text),
    ),
  spell: ({ type, text }, sign, eol) =>
    type === 'comment'
      ? `${sign} ${text.replace(/\r?\n([#;]?)/g, (_, own: string) => eol + (own || `${sign} `))}`
      : spellString(text),
};
