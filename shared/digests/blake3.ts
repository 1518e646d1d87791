import { wasm } from './engines.ts';
import type { Engine } from './hasher.ts';

/** Our own, which is several times as fast. The library's serves for HMAC, and on a processor with no SIMD. */
export const blake3 =
  (size: number): Engine =>
  async (options) => {
    const tree = options.key ? undefined : (await import('./blake3-tree.ts')).Blake3Tree.create();
    if (!tree) return wasm((library) => library.createBLAKE3(8 * size))(options);
    return () => {
      tree.reset();
      return { update: (bytes) => tree.update(bytes), digest: () => tree.digest(size) };
    };
  };
