import { PLUGIN_COMMANDS } from '../../shared/contract.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { syntaxOf } from '../../shared/literals/recognise-syntax.ts';
import { NEW_SCHEMES } from '../../shared/passwords/make.ts';
import { isEmpty, lineAround, slice } from '../../shared/text/span.ts';
import { type Action, action, type Situation } from '../session/action.ts';

/** For editors with no picker. The setting hashlens.hash.algorithm puts any other first. */
const COMMON_ALGORITHMS = ['sha256', 'sha512', 'sha1', 'md5'];

function hashActions({ span, settings, hasText, hasPlugin, ciphertext }: Situation): Action[] {
  if (!hasText || (ciphertext && isEmpty(span))) return [];
  const algorithms = new Set(
    [settings['hash.algorithm'], ...(hasPlugin ? [] : COMMON_ALGORITHMS)].map(algorithmById),
  );
  const named = [...algorithms].map(({ id, name, class: kind }) =>
    action('hash', `Hash with ${name}${kind === 'broken' ? ' (weak)' : ''}`, 'hash', {
      algorithm: id,
      atCursor: true,
    }),
  );
  const picker: Action = {
    kind: 'hash',
    title: 'Hash with…',
    command: PLUGIN_COMMANDS.hashSelection,
    args: { atCursor: true },
  };
  return [...named, hasPlugin ? picker : action('timeHash', 'Make a time hash', 'makeTimeHash')];
}

/** A password is one short line. */
function passwordActions({
  document,
  span,
  hasText,
  pluginCommands,
  isAsked,
  ciphertext,
}: Situation): Action[] {
  const { text } = document;
  const isPassword = isEmpty(span)
    ? /pass|pwd/i.test(text.slice(lineAround(text, span.start, 200).start, span.start))
    : span.end - span.start <= 200 && !slice(text, span).includes('\n');
  if (!hasText || !isAsked || ciphertext || !isPassword) return [];
  const args = { atCursor: true };
  return pluginCommands.includes(PLUGIN_COMMANDS.hashPassword)
    ? [{ kind: 'hash', title: 'Hash as password…', command: PLUGIN_COMMANDS.hashPassword, args }]
    : NEW_SCHEMES.map(({ id, name }) =>
        action('hash', `Hash as a password with ${name}`, 'hashPassword', { ...args, scheme: id }),
      );
}

/** The plugin has a command with a picker for this. */
function structureActions({ document, span, isAsked, hasPlugin }: Situation): Action[] {
  if (hasPlugin || !isAsked || !['JSON', 'YAML'].includes(syntaxOf(document)?.name ?? '')) return [];
  if (!isEmpty(span)) return [action('inspect', 'Struct hash of the selection', 'hashStructure')];
  return [
    action('inspect', 'Struct hash of the document', 'hashStructure'),
    action('inspect', 'Struct hash of this node', 'hashStructure', { atCursor: true }),
  ];
}

export const actionsFor = (situation: Situation): Action[] => [
  ...hashActions(situation),
  ...passwordActions(situation),
  ...structureActions(situation),
];
