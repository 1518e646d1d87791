import { PLUGIN_COMMANDS } from '../../shared/contract.ts';
import { TEXT_ENCODINGS } from '../../shared/decoding/text-encodings.ts';
import { ENCODINGS } from '../../shared/digests/encodings.ts';
import { contains, slice } from '../../shared/text/span.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';
import { type Action, action, type Situation } from '../session/action.ts';
import { tokenIn } from '../session/token-place.ts';

/** The encodings that are offered, with what each is called in a sentence. */
export const CONVERSIONS: Record<string, string> = {
  hex: 'hex',
  base64: 'base64',
  sri: 'SRI',
  imprint: 'an imprint',
  'imprint-text': 'an imprint in text form',
};

function conversions({ digest }: Reading, current: string): Action[] {
  const algorithm = digest?.algorithms[0];
  if (!digest || !algorithm) return [];
  return ENCODINGS.flatMap(({ id, fits, encode }) => {
    const form = CONVERSIONS[id];
    if (!form || fits?.(algorithm) === false || encode(digest.bytes, algorithm) === current) return [];
    // These forms state the algorithm, which may be a guess, so the title does too.
    return [
      action('convert', `Rewrite as ${form}${fits ? ` (${algorithm.name})` : ''}`, 'convertDigest', {
        encoding: id,
        algorithm: algorithm.id,
      }),
    ];
  });
}

function tokenActions({ document, span, isAsked, hasPlugin }: Situation): Action[] {
  const token = isAsked ? tokenIn(document, span) : undefined;
  const reading = token?.readings[0];
  if (!token || !reading || !contains({ start: token.start - 1, end: token.end + 1 }, span)) return [];
  if (reading.check === 'verifyJwt') return [action('inspect', 'Verify the signature', 'verifyJwt')];
  if (reading.check === 'verifyPassword')
    return hasPlugin ? [action('inspect', 'Verify a password', 'verifyPassword')] : [];
  const { layers, content } = reading.fields;
  if (reading.kind === 'encoded' && Array.isArray(layers))
    return layers[0] === 'data: URI' || ['binary', 'file', 'compressed'].includes(content as string)
      ? []
      : [action('decode', 'Decode', 'decode')];
  return conversions(reading, slice(document.text, token));
}

function encodeActions({ isAsked, hasText, pluginCommands, ciphertext }: Situation): Action[] {
  if (!isAsked || !hasText || ciphertext) return [];
  return pluginCommands.includes(PLUGIN_COMMANDS.encode)
    ? [{ kind: 'encode', title: 'Encode as…', command: PLUGIN_COMMANDS.encode }]
    : TEXT_ENCODINGS.map(({ id, name }) => action('encode', `Encode as ${name}`, 'encode', { encoding: id }));
}

/** Only when asked, or every line of a lock file would have a light bulb. */
export const actionsFor = (situation: Situation): Action[] => [
  ...tokenActions(situation),
  ...encodeActions(situation),
];
