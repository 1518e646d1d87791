// Compose expands $NAME and ${NAME} in every value, and reads $$ as one dollar sign.
import { ok } from '../base/result.ts';
import { ansibleVault } from '../ciphers/formats/ansible-vault.ts';
import { slice } from '../text/span.ts';
import { expands, inExpression, refusesVaults } from './any-tool.ts';
import { isBetween, type Site, type Tool } from './tool.ts';

/** Items of these lists are `name=value`, whatever the name is made of. */
const LISTED_VARIABLE = /\.(?:environment|args|labels)\.\d+$/;

const takesTheName = ({ target, literal }: Site): boolean =>
  LISTED_VARIABLE.test(literal?.name ?? '') && target.start === literal?.body.start;

export const compose: Tool = {
  name: 'Compose',
  syntaxes: ['YAML'],
  owns: ({ languageId, fileName, text }) =>
    /docker-?compose$/.test(languageId) ||
    (/^(?:(?:docker|podman)-)?(?:compose|stack)(?:[.-][\w.-]+)?\.ya?ml$/i.test(fileName) &&
      /^\s*(?:services|version|include):|^x-/m.test(text)) ||
    (/^services:\s*$/m.test(text) &&
      /^ +(?:image|build):/m.test(text) &&
      !/^(?:stages|steps|jobs):/m.test(text)),
  aim({ text }, { name = '', body }) {
    const sign = LISTED_VARIABLE.test(name) ? slice(text, body).indexOf('=') : -1;
    return sign === -1 ? undefined : { start: body.start + sign + 1, end: body.end };
  },
  read: ({ target: { value } }) =>
    /\$[{A-Za-z_]/.test(value.replaceAll('$$', ''))
      ? expands(
          'Compose',
          'the variable',
          'Encrypt it where it is set or, if the dollar sign is text, double it.',
        )
      : ok(value.replaceAll('$$', '$')),
  writePlaintext: (site, plaintext) =>
    /[${}]/.test(plaintext) && isBetween(site, '${', '}')
      ? inExpression('Compose')
      : ok({ value: plaintext.replaceAll('$', '$$$$') }),
  writeCiphertext: (site, value, format) =>
    takesTheName(site) && format !== ansibleVault.id
      ? ok({
          value,
          warning: "It takes in the variable's name, so Compose will no longer set that variable.",
        })
      : refusesVaults('Compose cannot load a file with a vault in it', format, value),
};
