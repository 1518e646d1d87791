// Where an algorithm's code comes from: Node, or a library where Node lacks it.
import crypto, { createHash, createHmac } from 'node:crypto';
import * as zlib from 'node:zlib';
import type { CHash } from '@noble/hashes/utils.js';
import type * as HashWasm from 'hash-wasm';
import type { Engine, Run } from './hasher.ts';

/**
 * `node:crypto` where it has the algorithm. Desktop VS Code runs on Electron, whose BoringSSL lacks
 * SHA-3, BLAKE2, SM3 and more, so whether it does is only known by trying.
 */
export function native(name: string, fallback?: Engine, outputLength?: number): Engine {
  return (options) => {
    const { key } = options;
    const start = (): Run => (key ? createHmac(name, key) : createHash(name, { outputLength }));
    // OpenSSL has no HMAC over a hash of free length.
    if (fallback && key && outputLength) return fallback(options);
    try {
      start();
      // The one-shot form makes no object for the collector. Node has had it since 20.12.
      const hasOneShot = !key && !outputLength && typeof crypto.hash === 'function';
      return hasOneShot
        ? Object.assign(start, { hexOf: (bytes: Uint8Array) => crypto.hash(name, bytes) })
        : start;
    } catch (error) {
      if (fallback) return fallback(options);
      throw error;
    }
  };
}

export function wasm(create: (library: typeof HashWasm) => Promise<HashWasm.IHasher>): Engine {
  return async ({ key }) => {
    const library = await import('hash-wasm');
    const hasher = await (key ? library.createHMAC(create(library), key) : create(library));
    return () => {
      hasher.init();
      return { update: (bytes) => hasher.update(bytes), digest: () => hasher.digest('binary') };
    };
  };
}

/** For the few algorithms that hash-wasm lacks. */
export function noble(load: () => Promise<CHash>): Engine {
  return async ({ key }) => {
    const hash = await load();
    if (!key) return () => hash.create();
    const { hmac } = await import('@noble/hashes/hmac.js');
    return () => hmac.create(hash, key);
  };
}

const wasmCrc32 = wasm((library) => library.createCRC32());

/** zlib has had a CRC-32 since Node 20.15. */
export const crc32: Engine = (options) => {
  if (typeof zlib.crc32 !== 'function') return wasmCrc32(options);
  return () => {
    let value = 0;
    return {
      // zlib takes a view of no memory as a request for the initial value.
      update: (bytes) => (value = bytes.length > 0 ? zlib.crc32(bytes, value) : value),
      digest: () => Buffer.from(value.toString(16).padStart(8, '0'), 'hex'),
    };
  };
};
