import type { Algorithm } from '../../digests/algorithms.ts';
import { toHex } from '../../text/bytes.ts';
import type { Fields, Line } from '../../text/lines.ts';
import type { Reading } from './reading.ts';

/** How Hashlens knows the algorithm: it computed the digest; the token says so; the text around does; only the length does. */
export type Certainty = 'proven' | 'labelled' | 'context' | 'guess';

export const weaknessOf = ({ name, class: kind, lengthFirst }: Algorithm): Line[] =>
  kind === 'broken' && !lengthFirst
    ? [[`${name} is weak: collisions can be made, so do not rely on it for security.`]]
    : [];

export interface DigestDetails {
  readonly kind?: string;
  readonly certainty: Certainty;
  readonly lines: readonly Line[];
  readonly fields?: Fields;
  /** Every algorithm that it may be of, where that is more than the one. */
  readonly algorithms?: readonly Algorithm[];
}

export function digestReading(algorithm: Algorithm, bytes: Uint8Array, details: DigestDetails): Reading {
  const { kind = 'digest', certainty, lines, fields, algorithms = [algorithm] } = details;
  const digest = toHex(bytes);
  return {
    kind,
    fields: { algorithm: algorithm.id, digest, certainty, ...fields },
    lines,
    copies: [{ label: 'as hex', text: digest }],
    digest: { bytes, algorithms },
  };
}
