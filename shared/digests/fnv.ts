import LOOPS from './fnv.wat';
import type { Engine } from './hasher.ts';

// FNV-1a XORs a byte in and then multiplies by the prime; FNV-1 multiplies first. FNV-1 is therefore
// FNV-1a with a zero byte before the input and no multiplication after the last byte, so one loop
// serves both. The loops are WebAssembly because JavaScript has no fast 64-bit multiplication.

type Halves = readonly [high: bigint, low: bigint];
type Loop = (high: bigint, low: bigint, length: number, prime: bigint) => Halves;

interface Loops {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly narrow: Loop;
  readonly wide: Loop;
}

/** TypeScript declares it only along with the DOM. */
declare const WebAssembly: { instantiate(binary: Uint8Array): Promise<{ instance: { exports: Loops } }> };

let loading: Promise<Loops> | undefined;

async function load(): Promise<Loops> {
  return (await WebAssembly.instantiate(LOOPS)).instance.exports;
}

const WIDTHS = {
  32: { loop: 'narrow', prime: 0x01000193n, offsetBasis: [0n, 0x811c9dc5n] },
  64: { loop: 'narrow', prime: 0x100000001b3n, offsetBasis: [0n, 0xcbf29ce484222325n] },
  128: { loop: 'wide', prime: 0x13bn, offsetBasis: [0x6c62272e07bb0142n, 0x62b821756295c58dn] },
} as const;

const ZERO_BYTE = new Uint8Array(1);

export const fnv =
  (variant: '1' | '1a', bits: keyof typeof WIDTHS): Engine =>
  async () => {
    const { loop, prime, offsetBasis } = WIDTHS[bits];
    const loops = await (loading ??= load());
    const memory = new Uint8Array(loops.memory.buffer);

    function mix(state: Halves, bytes: Uint8Array): Halves {
      for (let at = 0; at < bytes.length; at += memory.length) {
        const chunk = bytes.subarray(at, at + memory.length);
        memory.set(chunk);
        state = loops[loop](...state, chunk.length, prime);
      }
      return state;
    }

    function mixMultiplyingFirst(state: Halves, bytes: Uint8Array): Halves {
      const last = bytes.at(-1);
      if (last === undefined) return state;
      const [high, low] = mix(mix(state, ZERO_BYTE), bytes.subarray(0, -1));
      return [high, low ^ BigInt(last)];
    }

    return () => {
      let state: Halves = offsetBasis;
      return {
        update: (bytes) => (state = (variant === '1a' ? mix : mixMultiplyingFirst)(state, bytes)),
        digest() {
          const digest = Buffer.alloc(16);
          state.forEach((half, index) => digest.writeBigUInt64BE(BigInt.asUintN(64, half), 8 * index));
          return digest.subarray(16 - bits / 8);
        },
      };
    };
  };
