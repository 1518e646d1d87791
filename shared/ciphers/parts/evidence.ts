// Without a MAC, only the look of the result shows that a key was right. This weighs that look, in bits.
import { view } from '../../text/bytes.ts';
import { asText } from '../../text/display.ts';
import type { Attempt } from './format.ts';

/** A wrong key passes about once in 2^bits tries. */
export const CERTAIN_BITS = 16;
/** With this much, no other variant could do better by chance. */
const CONVINCING_BITS = 40;
/** With less, a rare variant's result is likelier chance than the value. */
const PLAUSIBLE_BITS = 4;

/** How unlikely a random byte is to be of each kind. A narrower kind pays for having been chosen. */
const KINDS_OF_TEXT = [
  { pattern: /^/, bitsPerByte: 1.15, cost: 0 },
  { pattern: /^[ -~]*$/, bitsPerByte: 1.43, cost: 1 },
  { pattern: /^[A-Za-z0-9]*$/, bitsPerByte: 2.04, cost: 2 },
  { pattern: /^(?:[a-z]*|\d*)$/, bitsPerByte: 3.29, cost: 3 },
];
const LONGEST_WEIGHED = 256;

export function evidenceOf({ plaintext, checkedBits, guessBits = 0 }: Attempt): number {
  if (checkedBits === Infinity) return checkedBits;
  // People encrypt text, so binary data counts against the key.
  if (asText(plaintext) === undefined) return checkedBits / 2 - guessBits;
  const start = view(plaintext).toString('latin1', 0, LONGEST_WEIGHED);
  const textBits = KINDS_OF_TEXT.filter(({ pattern }) => pattern.test(start)).map(
    ({ bitsPerByte, cost }) => plaintext.length * bitsPerByte - cost,
  );
  return checkedBits + Math.max(...textBits) - guessBits;
}

/** Binary data with long padding may be the right key under a wrong variant. */
export const isConvincing = (attempt: Attempt): boolean =>
  attempt.checkedBits === Infinity ||
  (evidenceOf(attempt) >= CONVINCING_BITS && asText(attempt.plaintext) !== undefined);

/** Variants that are about as likely as each other. */
export interface Tier<Variant> {
  readonly variants: readonly Variant[];
  /** Set where a result with little evidence is dropped, since so many are tried that one would always turn up. */
  readonly isLongShot?: boolean;
}

/**
 * Tries the tiers in order until one convinces. Each has half of the trust that is left, shared among its
 * variants, so that trying more of them lets no more wrong keys through.
 */
export function tryVariants<Variant>(
  tiers: readonly Tier<Variant>[],
  open: (variant: Variant) => Attempt[],
): Attempt[] {
  const attempts: Attempt[] = [];
  for (const [rank, { variants, isLongShot }] of tiers.filter((tier) => tier.variants.length > 0).entries()) {
    const guessBits = rank + Math.log2(variants.length);
    const found = variants.flatMap(open).map((attempt) => ({ ...attempt, guessBits }));
    attempts.push(...found.filter((attempt) => !isLongShot || evidenceOf(attempt) >= PLAUSIBLE_BITS));
    if (found.some(isConvincing)) break;
  }
  return attempts;
}
