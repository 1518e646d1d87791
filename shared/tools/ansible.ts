// Ansible expands Jinja in every string but a vault's and one tagged !unsafe, and knows a vault only by its tag.
import { fail, ok, type Result } from '../base/result.ts';
import { ansibleVault, isVault } from '../ciphers/formats/ansible-vault.ts';
import type { ParsedDocument } from '../literals/parsed-document.ts';
import { isAnsibleVariables } from '../literals/recognise-syntax.ts';
import { expands, inExpression } from './any-tool.ts';
import { breaksTemplate } from './templates.ts';
import type { Site, Tool, Written } from './tool.ts';

const JINJA = /\{[{%#]/;
const TAGS = /(?:[:-]|&\S{1,100})[ \t]{1,40}!(?:vault|unsafe)\b|"__ansible_(?:vault|unsafe)"/;
const PLAYBOOK = /^[- ] (?:hosts|(?:ansible\.builtin\.)?import_playbook):/m;
const ROLE_FOLDER = /\/roles\/.+\/(?:tasks|handlers)$/;
/** YAML that a project keeps for other programs. */
const NOT_FOR_ANSIBLE =
  /\/(?:\.(?:github|gitlab|circleci)|files|templates|meta)\/|\/(?:\.[^/]*|(?:galaxy|requirements|molecule|mkdocs|Chart|values(?:-[\w.-]+)?)\.ya?ml)$/;
/** Ansible copies or renders these as text. */
const DEPLOYED = /\/roles\/[^/]+\/(?:files|templates)(?:\/|$)/;
/** A play's or a task's own key, or a condition, as opposed to a variable or a module's argument. */
const KEYWORD =
  /^(?:\d+\.(?:(?:pre_|post_)?tasks|handlers|block|rescue|always)\.)*\d+\.(?:\w+|ansible\.\w+\.\w+|(?:(?:changed_|failed_)?when|until|tags|notify|hosts|roles)\.\d+|(?:ansible\.\w+\.)?(?:assert\.that(?:\.\d+)?|debug\.var))$/;

export const isDeployed = ({ folder = '' }: ParsedDocument): boolean => DEPLOYED.test(folder);

export const OPENS_ONLY_VAULTS =
  'Ansible opens only vaults, and will take this ciphertext for the value itself.';

const isVaultTag = (tag: string | undefined): boolean => tag === '!vault' || tag === '!vault-encrypted';

const owns = (document: ParsedDocument): boolean =>
  document.syntax?.name === 'Ansible inventory' ||
  document.languageId.endsWith('ansible') ||
  isAnsibleVariables(document) ||
  ROLE_FOLDER.test(document.folder ?? '') ||
  TAGS.test(document.text) ||
  PLAYBOOK.test(document.text);

export const isForAnotherProgram = ({ folder = '', fileName, text }: ParsedDocument): boolean =>
  NOT_FOR_ANSIBLE.test(`/${folder.split('/').slice(-2).join('/')}/${fileName}`) || /^apiVersion:/m.test(text);

function writeVault({ document, target, literal }: Site, vault: string): Result<Written> {
  if (document.syntax?.name === 'Ansible inventory')
    return fail(
      'usage',
      'Ansible reads no vault in an INI inventory. Move the variable to host_vars or group_vars, or encrypt the whole file.',
    );
  if (target.kind !== 'string' || literal?.tag === undefined)
    return fail(
      'usage',
      'Ansible reads a vault only as a whole string value or a whole file. Put the cursor on a value, after its key and a space. A number needs quotes first.',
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
      "Ansible reads a vault in a variable or a module's argument, but not in a keyword, a condition or a free-form command. Move the secret to a variable.",
    );
  if (isDeployed(document) && !owns(document))
    return fail(
      'usage',
      'Ansible deploys this file as text, and would not open a vault in it. Move the secret to a variable, or encrypt the whole file.',
    );
  const warning =
    !owns(document) && isForAnotherProgram(document)
      ? 'Only Ansible opens a vault, and this file seems to be for another program.'
      : undefined;
  return ok({ value: `${vault}\n`, tag: isVaultTag(literal.tag) ? literal.tag : '!vault', warning });
}

export const ansible: Tool = {
  name: 'Ansible',
  syntaxes: ['YAML', 'JSON', 'Ansible inventory'],
  format: ansibleVault.id,
  owns,
  wantsFormat: (document) =>
    document.syntax?.name === 'YAML'
      ? owns(document) ||
        (document.surroundings?.isInAnsibleProject === true && !isForAnotherProgram(document))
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
  writePlaintext(site, value) {
    const { document, literal } = site;
    if (owns(document) && literal?.tag !== '!unsafe' && breaksTemplate(site, value))
      return inExpression('Jinja');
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
    const warning = owns(site.document) ? OPENS_ONLY_VAULTS : undefined;
    return ok({ value, tag: isVaultTag(site.literal?.tag) ? '' : undefined, warning });
  },
};
