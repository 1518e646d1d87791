// What holds for a file whose reader is not known, and what the known ones start from.
import { fail, ok, type Result } from '../base/result.ts';
import { ansibleVault } from '../ciphers/formats/ansible-vault.ts';
import type { Site, Tool, Written } from './tool.ts';

export const DOLLAR_PLACEHOLDER = /\$\{[^{}]{1,500}\}/;
const PLACEHOLDER = new RegExp(`${DOLLAR_PLACEHOLDER.source}|\\{\\{[^{}]{1,500}\\}\\}`);
/** In the other syntaxes, a string that gets this far is known to expand nothing. */
const DATA_SYNTAXES = ['YAML', 'JSON', 'TOML', 'INI', '.properties', 'XML'];

export const expands = (tool: string, what: string, advice: string): Result<never> =>
  fail('unsafe', `${tool} expands ${what} in this value, and would not once it is encrypted. ${advice}`);

/** What stands in an expression is read by that expression's rules, which have no escapes that Hashlens knows. */
export const inExpression = (tool: string): Result<never> =>
  fail(
    'unsafe',
    `This is inside an expression of ${tool}'s, where some of the text's characters would be special.`,
  );

function mayBeExpanded({ document, target }: Site): boolean {
  const isData = DATA_SYNTAXES.includes(document.syntax?.name ?? '');
  return (isData || (target.kind === 'source' && document.exact)) && PLACEHOLDER.test(target.value);
}

export const refusesVaults = (why: string, format: string, value: string): Result<Written> =>
  format === ansibleVault.id
    ? fail('usage', `${why}. Choose another format, or encrypt the whole file.`)
    : ok({ value });

export const anyTool: Tool = {
  name: 'The program that reads the file',
  syntaxes: [],
  owns: () => false,
  read: ({ target }) => ok(target.value),
  writePlaintext: (_site, value) => ok({ value }),
  writeCiphertext: (site, value) =>
    ok({
      value,
      warning: mayBeExpanded(site)
        ? 'It had what looks like a placeholder, which will no longer be expanded.'
        : undefined,
    }),
};
