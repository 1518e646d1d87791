import { HighlightStyle, StreamLanguage, type StreamParser, syntaxHighlighting } from '@codemirror/language';
import { json } from '@codemirror/legacy-modes/mode/javascript';
import { properties } from '@codemirror/legacy-modes/mode/properties';
import { shell } from '@codemirror/legacy-modes/mode/shell';
import { toml } from '@codemirror/legacy-modes/mode/toml';
import { xml } from '@codemirror/legacy-modes/mode/xml';
import { yaml } from '@codemirror/legacy-modes/mode/yaml';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

/** The mode ends a string at an escaped quote. */
const yamlWithEscapes: StreamParser<unknown> = {
  ...yaml,
  token: (stream, state) =>
    stream.match(/^"[^"]*\\"(?:[^"\\]|\\.)*"/) ? 'string' : yaml.token(stream, state),
};

const MODES: Record<string, StreamParser<unknown> | undefined> = {
  yaml: yamlWithEscapes,
  json,
  toml,
  xml,
  properties,
  ini: properties,
  dotenv: properties,
  shellscript: shell,
};

/** A web view is not told the theme's colours for syntax. Those of its debugger's values are the nearest. */
const STYLE = HighlightStyle.define([
  {
    tag: [tags.propertyName, tags.atom, tags.definition(tags.variableName), tags.tagName, tags.attributeName],
    class: 'name',
  },
  { tag: [tags.string, tags.quote], class: 'string' },
  { tag: tags.number, class: 'number' },
  { tag: [tags.keyword, tags.bool, tags.heading], class: 'keyword' },
  { tag: tags.comment, class: 'comment' },
]);

export function highlightingFor(languageId: string): Extension {
  const mode = Object.hasOwn(MODES, languageId) ? MODES[languageId] : undefined;
  return mode ? [StreamLanguage.define(mode), syntaxHighlighting(STYLE)] : [];
}
