// YAML that Helm or Jinja renders first. Every pair of braces is theirs, in quotes or not.
import { fail, ok } from '../result.ts';
import { expands, refusesVaults } from './any-tool.ts';
import type { Tool } from './tool.ts';

function template(name: string, opener: RegExp, owns: Tool['owns']): Tool {
  return {
    name,
    syntaxes: ['YAML'],
    owns,
    read: ({ target: { value } }) =>
      opener.test(value) ? expands(name, 'the template', 'Select only the secret.') : ok(value),
    writePlaintext: (_site, value) =>
      opener.test(value)
        ? fail('unsafe', `${name} would take the braces in this text for a template.`)
        : ok({ value }),
    writeCiphertext: (_site, value, format) =>
      refusesVaults(`Only Ansible opens a vault, and this is a ${name} template`, format, value),
  };
}

export const helm = template(
  'Helm',
  /\{\{/,
  ({ languageId, text }) =>
    languageId === 'helm' ||
    /^[ \t]*\{\{-? *(?:if|range|with|end|define|include|template)\b|\{\{[^{}\n]{0,200}\.(?:Values|Release|Chart)\./m.test(
      text,
    ),
);

export const jinja = template(
  'Jinja',
  /\{[{%#]/,
  ({ languageId, fileName }) => languageId.startsWith('jinja') || /\.(?:j2|jinja2?)$/i.test(fileName),
);
