// Whether a point is on a curve y² = x³ + ax + b. Electron's crypto lacks secp256k1, and nothing here is secret.
import { toHex } from '../text/bytes.ts';

/** From SEC 2. */
// prettier-ignore
const CURVES = [
  { name: 'secp256k1', size: 32, p: 2n ** 256n - 2n ** 32n - 977n, a: 0n, b: 7n },
  { name: 'P-256', size: 32, p: 2n ** 256n - 2n ** 224n + 2n ** 192n + 2n ** 96n - 1n, a: -3n,
    b: 0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604bn },
  { name: 'P-384', size: 48, p: 2n ** 384n - 2n ** 128n - 2n ** 96n + 2n ** 32n - 1n, a: -3n,
    b: 0xb3312fa7e23ee7e4988e056be3f82d19181d9c6efe8141120314088f5013875ac656398d8a2ed19d2a85c8edd3ec2aefn },
];

const power = (base: bigint, exponent: bigint, modulus: bigint): bigint =>
  exponent === 0n
    ? 1n
    : (power((base * base) % modulus, exponent >> 1n, modulus) * (exponent & 1n ? base : 1n)) % modulus;

/** The names of the curves that a point in SEC 1's form lies on. */
export function curvesOf(point: Buffer): string[] {
  const isCompressed = point[0] !== 4;
  const numberAt = (start: number, size: number): bigint =>
    BigInt(`0x${toHex(point.subarray(start, start + size))}`);
  return CURVES.filter(({ size, p, a, b }) => {
    if (point.length !== 1 + (isCompressed ? size : 2 * size)) return false;
    const x = numberAt(1, size);
    const square = (x ** 3n + a * x + b) % p;
    // Euler's criterion tells whether there is a y.
    return (
      x < p &&
      (isCompressed ? power(square, (p - 1n) / 2n, p) === 1n : numberAt(1 + size, size) ** 2n % p === square)
    );
  }).map(({ name }) => name);
}
