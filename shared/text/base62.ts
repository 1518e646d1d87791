export const BASE62 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

// Digit by digit, conversion is quadratic. Halving hands the work to V8's fast multiplication and division.

/** 62^8 is still exact in a double. */
const LEAF_DIGITS = 8;

/** 62^8, 62^16, 62^32, … until the square of the last is enough for this many digits. */
function powersFor(digits: number): bigint[] {
  const powers: bigint[] = [];
  for (let span = LEAF_DIGITS; span < digits; span *= 2) {
    const last = powers.at(-1);
    powers.push(last === undefined ? 62n ** BigInt(LEAF_DIGITS) : last * last);
  }
  return powers;
}

/** The digits come least significant first, and must all be in the alphabet. */
export function fromBase62(digits: string): bigint {
  const powers = powersFor(digits.length);
  const read = (start: number, level: number): bigint => {
    if (start >= digits.length) return 0n;
    const power = powers[level];
    if (power !== undefined) {
      return read(start, level - 1) + power * read(start + (LEAF_DIGITS << level), level - 1);
    }
    let value = 0;
    for (let at = Math.min(start + LEAF_DIGITS, digits.length) - 1; at >= start; at--) {
      value = value * 62 + BASE62.indexOf(digits.charAt(at));
    }
    return BigInt(value);
  };
  return read(0, powers.length - 1);
}

/** Least significant digit first. The number must be positive. */
export function toBase62(number: bigint): string {
  const powers = powersFor(Math.ceil((number.toString(16).length * 4) / Math.log2(62)));
  const digits: string[] = [];
  const write = (value: bigint, level: number): void => {
    const power = powers[level];
    if (power !== undefined) {
      const high = value / power;
      write(value - high * power, level - 1);
      write(high, level - 1);
      return;
    }
    for (let rest = Number(value), count = 0; count < LEAF_DIGITS; count++, rest = Math.floor(rest / 62)) {
      digits.push(BASE62.charAt(rest % 62));
    }
  };
  write(number, powers.length - 1);
  while (digits.at(-1) === '0') digits.pop();
  return digits.join('');
}
