import { base36, base58 } from '@scure/base';
import { type Algorithm, algorithmById } from '../../digests/algorithms.ts';
import { fromBase32, fromHex, toHex } from '../../text/bytes.ts';
import { standingAlone } from '../../text/matching.ts';
import { digestReading, weaknessOf } from '../parts/digest.ts';
import type { Reading, TokenReader } from '../parts/reading.ts';

// The codes of the multicodec table.
// prettier-ignore
const HASHES = new Map([
  [0x11, 'sha1'], [0x12, 'sha256'], [0x13, 'sha512'], [0x14, 'sha3-512'], [0x15, 'sha3-384'], [0x16, 'sha3-256'], [0x17, 'sha3-224'],
  [0x1b, 'keccak256'], [0x1e, 'blake3'], [0x20, 'sha384'], [0xd5, 'md5'], [0xb240, 'blake2b'], [0xb260, 'blake2s'],
]);
// prettier-ignore
const CODECS = new Map([[0x55, 'raw'], [0x70, 'dag-pb'], [0x71, 'dag-cbor'], [0x72, 'libp2p-key'], [0x78, 'git-raw'], [0x0129, 'dag-json'], [0x0200, 'json']]);

function attempt(decode: () => Uint8Array): Uint8Array | undefined {
  try {
    return decode();
  } catch {
    return undefined;
  }
}

const MULTIBASE: Record<string, (text: string) => Uint8Array | undefined> = {
  b: fromBase32,
  B: fromBase32,
  f: fromHex,
  k: (text) => attempt(() => base36.decode(text)),
  z: (text) => attempt(() => base58.decode(text)),
};

/** The unsigned varint at the start, and the bytes after it. */
function takeVarint(bytes: Uint8Array): [number, Uint8Array] {
  const length = bytes.subarray(0, 4).findIndex((byte) => byte < 0x80) + 1;
  return [
    bytes.subarray(0, length).reduceRight((value, byte) => value * 128 + (byte & 0x7f), 0),
    bytes.subarray(length),
  ];
}

function readMultihash(
  bytes: Uint8Array | undefined,
): { algorithm: Algorithm; digest: Uint8Array } | undefined {
  const [code, rest] = takeVarint(bytes ?? new Uint8Array());
  const [size, digest] = takeVarint(rest);
  const id = HASHES.get(code);
  const algorithm = id === undefined ? undefined : algorithmById(id);
  return algorithm?.size === size && digest.length === size ? { algorithm, digest } : undefined;
}

function describe(bytes: Uint8Array | undefined, cid?: { version: number; codec: string }): Reading[] {
  const multihash = readMultihash(bytes);
  if (!multihash) return [];
  const { algorithm, digest } = multihash;
  const title = [
    { strong: cid ? `CID v${cid.version}` : 'Multihash' },
    ` · ${cid ? `${cid.codec} · ` : ''}${algorithm.name}`,
  ];
  const lines = [title, [{ code: toHex(digest) }], ...weaknessOf(algorithm)];
  return [
    digestReading(algorithm, digest, {
      kind: cid ? 'cid' : 'multihash',
      certainty: 'labelled',
      lines,
      fields: { ...cid },
    }),
  ];
}

export const multihashReader: TokenReader = {
  pattern: standingAlone('[A-Za-z0-9]{30,140}'),
  read(token) {
    const prefixed = MULTIBASE[token.charAt(0)]?.(token.slice(1));
    if (prefixed?.[0] === 1) {
      const [codec, multihash] = takeVarint(prefixed.subarray(1));
      return describe(multihash, { version: 1, codec: CODECS.get(codec) ?? `codec 0x${codec.toString(16)}` });
    }
    const bare = fromHex(token) ?? (/^(?:Qm|5d|8[Vt]|W1)/.test(token) ? MULTIBASE.z?.(token) : prefixed);
    return describe(bare, token.startsWith('Qm') ? { version: 0, codec: 'dag-pb' } : undefined);
  },
};
