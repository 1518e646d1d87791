// Which part of a JSON or YAML document a struct hash is of.
import { fail, ok, type Result } from '../base/result.ts';
import { quote } from '../text/display.ts';
import { contains, isEmpty, lineNumberAt, type Span } from '../text/span.ts';
import { type Data, refusing } from './data.ts';
import { readJson } from './json.ts';

export type DataSyntax = 'json' | 'yaml';

export interface Selected {
  readonly data: Data;
  /** "the document", "the selection", or the path to a node. */
  readonly description: string;
}

async function readPart(text: string, syntax: DataSyntax, part: Span): Promise<Result<Data[]>> {
  if (syntax === 'json') return refusing(text, () => [readJson(text, part)]);
  const { readYaml } = await import('./yaml.ts');
  const column = part.start - text.slice(0, part.start).lastIndexOf('\n') - 1;
  return refusing(text, () => readYaml(text, part, column));
}

/** The innermost collection that holds the span. A cursor on a key means that key's value. */
function nodeAt(root: Data, span: Span): Selected {
  let data = root;
  let path = '';
  for (;;) {
    const children =
      data.kind === 'array'
        ? data.items.map((value, index) => ({ step: `[${index}]`, start: value.start, value }))
        : data.kind === 'object'
          ? data.entries.map(({ key, start, value }) => ({ step: `.${key}`, start, value }))
          : [];
    const child = children.find(({ start, value }) => contains({ start, end: value.end }, span));
    if (!child || (child.value.kind !== 'array' && child.value.kind !== 'object')) break;
    data = child.value;
    path += child.step;
  }
  return {
    data,
    description: path === '' ? 'the document' : `the value at ${quote(path.replace(/^\./, ''))}`,
  };
}

/** With no span, the document; with a cursor, the node there; with a selection, its text or else the node around it. */
export async function selectData(text: string, syntax: DataSyntax, span?: Span): Promise<Result<Selected>> {
  const alone = span && !isEmpty(span) ? await readPart(text, syntax, span) : undefined;
  if (alone?.ok && alone.value[0] && alone.value.length === 1)
    return ok({ data: alone.value[0], description: 'the selection' });
  const documents = await readPart(text, syntax, { start: 0, end: text.length });
  if (!documents.ok) return alone?.ok === false ? alone : documents;
  const [first, second] = documents.value;
  if (!first) return fail('malformed', 'There is no data to hash.');
  if (span) return ok(nodeAt(documents.value.findLast(({ start }) => start <= span.start) ?? first, span));
  return second
    ? fail(
        'usage',
        `Line ${lineNumberAt(text, second.start)} starts a second YAML document. Hash one at a time.`,
      )
    : ok({ data: first, description: 'the document' });
}
