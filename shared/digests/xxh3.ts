// XXH3 and XXH128. Long inputs go through our own SIMD loop, and the library has the many cases for short ones.
import { wasm } from './engines.ts';
import type { Engine, Run, Start } from './hasher.ts';
import LOOPS from './xxh3.wat';

const SECRET =
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221b8084674f743248ee03590e6813a264c' +
  '3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364' +
  'eac5ac8334d3ebc3c581a0fffa1363eb170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e';
const [PRIME_1, PRIME_2] = [0x9e3779b185ebca87n, 0xc2b2ae3d27d4eb4fn];
// prettier-ignore
const FIRST_SUMS = [0xc2b2ae3dn, PRIME_1, PRIME_2, 0x165667b19e3779f9n, 0x85ebca77c2b2ae63n, 0x85ebca77n, 0x27d4eb2f165667c5n, 0x9e3779b1n];

const [STRIPE, BLOCK, UNIT] = [64, 1024, 256 * 1024];
/** The last stripe may reach back into the unit before, whose end is kept just below the input. */
const [SUMS, INPUT] = [192, 1024];

interface Loops {
  readonly memory: { readonly buffer: ArrayBuffer };
  accumulate(at: number, key: number, stripes: number): void;
  blocks(at: number, count: number): void;
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: { instantiate(binary: Uint8Array): Promise<{ instance: { exports: Loops } }> };

const low = (number: bigint): bigint => BigInt.asUintN(64, number);

function merged(memory: Buffer, key: number, start: bigint): string {
  const keyed = (word: number): bigint =>
    memory.readBigUInt64LE(SUMS + 8 * word) ^ memory.readBigUInt64LE(key + 8 * word);
  const products = [0, 2, 4, 6].map((word) => keyed(word) * keyed(word + 1));
  const sum = low(products.reduce((total, product) => total + (low(product) ^ (product >> 64n)), start));
  const mixed = low((sum ^ (sum >> 37n)) * 0x165667919e3779f9n);
  return (mixed ^ (mixed >> 32n)).toString(16).padStart(16, '0');
}

function runOn(loops: Loops, memory: Buffer, short: Start, bits: number): Run {
  let [hashed, filled] = [0, 0];
  return {
    update(bytes) {
      for (let at = 0; at < bytes.length;) {
        if (filled === UNIT) {
          if (hashed === 0) FIRST_SUMS.forEach((sum, word) => memory.writeBigUInt64LE(sum, SUMS + 8 * word));
          loops.blocks(INPUT, UNIT / BLOCK);
          memory.copyWithin(INPUT - STRIPE, INPUT + UNIT - STRIPE, INPUT + UNIT);
          [hashed, filled] = [hashed + UNIT, 0];
        }
        const piece = bytes.subarray(at, at + UNIT - filled);
        memory.set(piece, INPUT + filled);
        [at, filled] = [at + piece.length, filled + piece.length];
      }
    },
    digest() {
      if (hashed === 0) {
        const run = short();
        run.update(memory.subarray(INPUT, INPUT + filled));
        return run.digest();
      }
      const [blocks, stripes] = [
        Math.floor((filled - 1) / BLOCK),
        Math.floor(((filled - 1) % BLOCK) / STRIPE),
      ];
      if (blocks > 0) loops.blocks(INPUT, blocks);
      if (stripes > 0) loops.accumulate(INPUT + blocks * BLOCK, 0, stripes);
      loops.accumulate(INPUT + filled - STRIPE, SUMS - STRIPE - 7, 1);
      const length = BigInt(hashed + filled);
      const high = bits === 128 ? merged(memory, SUMS - STRIPE - 11, low(~(length * PRIME_2))) : '';
      return Buffer.from(high + merged(memory, 11, length * PRIME_1), 'hex');
    },
  };
}

export const xxh3 =
  (bits: 64 | 128): Engine =>
  async (options) => {
    const short = await wasm((library) =>
      bits === 64 ? library.createXXHash3() : library.createXXHash128(),
    )(options);
    const loops = await WebAssembly.instantiate(LOOPS).then(
      ({ instance }) => instance.exports,
      () => undefined,
    );
    if (!loops) return short;
    const memory = Buffer.from(loops.memory.buffer);
    memory.write(SECRET, 'hex');
    return () => runOn(loops, memory, short, bits);
  };
