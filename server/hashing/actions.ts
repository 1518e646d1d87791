import { PLUGIN_COMMANDS } from '../../shared/contract.ts';
import { algorithmById } from '../../shared/digests/algorithms.ts';
import { syntaxOf } from '../../shared/literals/recognise-syntax.ts';
import { isEmpty } from '../../shared/text/span.ts';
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
  ...structureActions(situation),
];
