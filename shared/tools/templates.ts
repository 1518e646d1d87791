// YAML that Helm or Jinja renders first. Every pair of braces is theirs, in quotes or not.
import { fail, ok } from '../base/result.ts';
import { expands, inExpression, refusesVaults } from './any-tool.ts';
import { isBetween, type Site, type Tool } from './tool.ts';

export const breaksTemplate = (site: Site, text: string): boolean =>
  /["'`\\{}\p{Cc}]/u.test(text) && (isBetween(site, '{{', '}}') || isBetween(site, '{%', '%}'));

function template(name: string, opener: RegExp, owns: Tool['owns']): Tool {
  return {
    name,
    syntaxes: ['YAML'],
    owns,
    read: ({ target: { value } }) =>
      opener.test(value) ? expands(name, 'the template', 'Select only the secret.') : ok(value),
    writePlaintext(site, value) {
      if (breaksTemplate(site, value)) return inExpression(name);
      return opener.test(value)
        ? fail('unsafe', `${name} would take the braces in this text for a template.`)
        : ok({ value });
    },
    writeCiphertext: (_site, value, format) =>
      refusesVaults(`Only Ansible opens a vault, and this is a ${name} template`, format, value),
  };
}

export const helm = template(
  'Helm',
  /\{\{/,
  ({ languageId, text, surroundings }) =>
    languageId === 'helm' ||
    surroundings?.isHelmTemplate === true ||
    /^[ \t]*\{\{-? *(?:if|range|with|end|define|include|template)\b|\{\{[^{}\n]{0,200}\.(?:Values|Release|Chart)\./m.test(
      text,
    ),
);

export const jinja = template(
  'Jinja',
  /\{[{%#]/,
  ({ languageId, fileName }) => languageId.startsWith('jinja') || /\.(?:j2|jinja2?)$/i.test(fileName),
);
