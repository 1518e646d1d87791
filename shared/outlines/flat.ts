// Files of one name and value to a line: .env, .properties, and the sections of INI.
import { ASSIGNMENT } from '../literals/languages/dotenv.ts';
import { ENTRY } from '../literals/languages/ini.ts';
import { LOGICAL_LINE, unescape } from '../literals/languages/properties.ts';
import { indexAround, lineEndingOf, type ParsedDocument } from '../literals/parsed-document.ts';
import { sectionsIn } from '../text/sections.ts';
import { type Entry, onNextLine } from './outline.ts';

type Line = readonly [name: string, entry: Entry];

/** `before` is what an empty value's line lacks. */
function lineOf(document: ParsedDocument, name: string, at: number, before = ''): Line {
  const literal = document.literals[indexAround(document, { start: at, end: at })];
  const room = { at, before, after: /[#;]/.test(document.text.charAt(at)) ? ' ' : '' };
  return [name, literal ? { start: literal.start, end: literal.end } : { start: at, end: at, room }];
}

function mapOf({ text }: ParsedDocument, lines: readonly Line[], end: number, sign: string): Entry {
  return {
    start: 0,
    end,
    children: () => [...lines],
    roomFor: (keys) =>
      /^[\w.-]+$/.test(keys.join('.'))
        ? onNextLine(text, end, keys.join('.') + sign, lineEndingOf(text))
        : undefined,
  };
}

export function dotenv(document: ParsedDocument): Entry[] {
  const lines = Array.from(document.text.matchAll(ASSIGNMENT), ({ index, 0: line, 1: source = '' }) =>
    lineOf(document, /([\w.-]+)[ \t]*=/.exec(line)?.[1] ?? '', index + line.length - source.length),
  );
  return [mapOf(document, lines, document.text.length, '=')];
}

export function properties(document: ParsedDocument): Entry[] {
  const sectionAt = sectionsIn(document.text);
  const sections = new Map<number, Line[]>();
  for (const { index, 0: line, 1: source, 2: value = '' } of document.text.matchAll(LOGICAL_LINE)) {
    const name = source ? unescape(source) : undefined;
    if (!name?.ok) continue;
    const lines = sections.get(sectionAt(index)) ?? [];
    lines.push(
      lineOf(
        document,
        name.value,
        index + line.length - value.length,
        line.trimStart() === source ? '=' : '',
      ),
    );
    sections.set(sectionAt(index), lines);
  }
  return (sections.size > 0 ? [...sections.values()] : [[]]).map((lines) =>
    mapOf(document, lines, document.text.length, '='),
  );
}

export function ini(document: ParsedDocument): Entry[] {
  const { text } = document;
  const headings = Array.from(
    text.matchAll(/^[ \t]*\[([^\]\r\n]*)\]/gm),
    ({ index, 0: line, 1: name = '' }) => ({ name, end: index + line.length }),
  );
  const sections = [{ name: '', end: 0 }, ...headings].map((heading) => ({
    ...heading,
    lines: [] as Line[],
  }));
  let current = 0;
  for (const { index, 0: entry, 2: firstLine = '', 3: continuation = '' } of text.matchAll(ENTRY)) {
    while ((headings[current]?.end ?? Infinity) <= index) current++;
    const at = index + entry.length - continuation.length - firstLine.length;
    const section = sections[current];
    section?.lines.push(lineOf(document, text.slice(index, at).trim().slice(0, -1).trim(), at));
    if (section) section.end = index + entry.length;
  }
  const sign = /^[^=\r\n]* = /m.test(text) ? ' = ' : '=';
  const [top, ...named] = sections;
  const root = mapOf(
    document,
    [
      ...(top?.lines ?? []),
      ...named.map(({ name, lines, end }): Line => [name, mapOf(document, lines, end, sign)]),
    ],
    top?.end ?? 0,
    sign,
  );
  // Above the sections, a dotted name is likelier a section that is missing.
  return [
    {
      ...root,
      roomFor: (keys) => (keys.length === 1 || named.length === 0 ? root.roomFor?.(keys) : undefined),
    },
  ];
}
