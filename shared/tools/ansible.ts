// Ansible expands Jinja in every string but a vault's and one tagged !unsafe, and knows a vault only by its tag.
import { ansibleVault, isVault } from '../ciphers/ansible-vault.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import { isAnsibleVariables } from '../literals/recognise-syntax.ts';
import { fail, ok, type Result } from '../result.ts';
import { expands } from './any-tool.ts';
import type { Site, Tool, Written } from './tool.ts';

const JINJA = /\{[{%#]/;
const TAGS = /(?:[:-]|&\S{1,100})[ \t]{1,40}!(?:vault|unsafe)\b|"__ansible_(?:vault|unsafe)"/;
const PLAYBOOK = /^[- ] (?:hosts|(?:ansible\.builtin\.)?import_playbook):/m;
const ROLE_FOLDER = /\/roles\/.+\/(?:tasks|handlers)$/;
/** YAML that a project keeps for other programs. */
const NOT_FOR_ANSIBLE =
  /\/(?:\.(?:github|gitlab|circleci)|files|templates|meta)\/|\/(?:\.[^/]*|(?:galaxy|requirements|molecule|mkdocs)\.ya?ml)$/;
/** A play's or a task's own key, as opposed to a variable or a module's argument. */
const KEYWORD =
  /^(?:\d+\.(?:(?:pre_|post_)?tasks|handlers|block|rescue|always)\.)*\d+\.(?:\w+|ansible\.\w+\.\w+|(?:when|tags|notify|hosts|roles)\.\d+)$/;

const isVaultTag = (tag: string | undefined): boolean => tag === '!vault' || tag === '!vault-encrypted';

const owns = (document: ParsedDocument): boolean =>
  document.syntax?.name === 'Ansible inventory' ||
  document.languageId.endsWith('ansible') ||
  isAnsibleVariables(document) ||
  ROLE_FOLDER.test(document.folder ?? '') ||
  TAGS.test(document.text) ||
  PLAYBOOK.test(document.text);

function writeVault({ document, target, literal }: Site, vault: string): Result<Written> {
  if (document.syntax?.name === 'Ansible inventory')
    return fail(
      'usage',
      'Ansible reads no vault in an INI inventory. Move the variable to host_vars or group_vars, or encrypt the whole file.',
    );
  if (target.kind !== 'string' || literal?.tag === undefined)
    return fail(
      'usage',
      'Ansible reads a vault only as a whole string value or a whole file. Put the value in quotes.',
    );
  // Some program takes this vault as a string, and has to go on getting one.
  if (literal.tag === '' && isVault(target.value)) return ok({ value: `${vault}\n` });
  if (
    document.syntax?.name === 'YAML' &&
    KEYWORD.test(literal.name ?? '') &&
    owns(document) &&
    !isAnsibleVariables(document) &&
    !isVaultTag(literal.tag)
  )
    return fail(
      'usage',
      "Ansible reads a vault in a variable or a module's argument, but not in a keyword or a free-form command. Move the secret to a variable.",
    );
  return ok({ value: `${vault}\n`, tag: isVaultTag(literal.tag) ? literal.tag : '!vault' });
}

export const ansible: Tool = {
  name: 'Ansible',
  syntaxes: ['YAML', 'JSON', 'Ansible inventory'],
  format: ansibleVault.id,
  owns,
  wantsFormat: (document) =>
    document.syntax?.name === 'YAML'
      ? owns(document) ||
        (document.surroundings?.isInAnsibleProject === true &&
          !NOT_FOR_ANSIBLE.test(
            `${document.folder?.replace(/.*(?=(?:\/[^/]*){2}$)/, '') ?? ''}/${document.fileName}`,
          ) &&
          !/^apiVersion:/m.test(document.text))
      : document.syntax?.name === 'JSON' && owns(document),
  // A vault cannot be a part of a string.
  aim: (_document, literal, format) => (format === ansibleVault.id ? literal.body : undefined),
  read: ({ target, literal }) =>
    JINJA.test(target.value) && literal?.tag !== '!unsafe'
      ? expands(
          'Ansible',
          'the Jinja',
          'Move the secret to a variable of its own or, if the braces are text, tag the value !unsafe.',
        )
      : ok(target.value),
  writePlaintext({ document, literal }, value) {
    const wasVault = isVaultTag(literal?.tag);
    if (!JINJA.test(value) || !(wasVault || owns(document)))
      return ok({ value, tag: wasVault ? '' : undefined });
    return literal?.tag === undefined ||
      (literal.value.ok && JINJA.test(literal.value.value) && literal.tag === '')
      ? fail(
          'unsafe',
          'Ansible would take the braces in this text for Jinja, and it cannot be tagged !unsafe here.',
        )
      : ok({ value, tag: '!unsafe' });
  },
  writeCiphertext(site, value, format) {
    if (format === ansibleVault.id) return writeVault(site, value);
    const warning = owns(site.document)
      ? 'Ansible opens only vaults, and will take this ciphertext for the value itself.'
      : undefined;
    return ok({ value, tag: isVaultTag(site.literal?.tag) ? '' : undefined, warning });
  },
};
