// The first packets of an OpenPGP public key (RFC 9580).
import { createHash } from 'node:crypto';
import { ifReadable } from './public-key.ts';

export interface PgpKey {
  readonly fingerprint: string;
  readonly created: number;
  readonly userId: string | undefined;
}

const [PUBLIC_KEY, USER_ID] = [6, 13];
/** A user id comes after at most a few signatures on the key itself. */
const MOST_PACKETS = 8;

function packetAt(bytes: Buffer, at: number): { tag: number; body: Buffer; end: number } {
  const [header, first] = [bytes.readUInt8(at), bytes.readUInt8(at + 1)];
  const isNew = (header & 0x40) !== 0;
  const size = isNew ? (first < 192 ? 1 : first < 224 ? 2 : 5) : 1 << (header & 3);
  const length =
    !isNew || size === 1
      ? bytes.readUIntBE(at + 1, size)
      : size === 2
        ? bytes.readUInt16BE(at + 1) - (192 << 8) + 192
        : bytes.readUInt32BE(at + 2);
  const end = at + 1 + size + length;
  if (end > bytes.length) throw new RangeError('It is cut short.');
  return { tag: isNew ? header & 0x3f : (header >> 2) & 0xf, body: bytes.subarray(end - length, end), end };
}

/** Only for version 4, which nearly all keys are. */
export const readPgpKey = (bytes: Buffer): PgpKey | undefined =>
  ifReadable(() => {
    let packet = packetAt(bytes, 0);
    const { tag, body } = packet;
    if (tag !== PUBLIC_KEY || body[0] !== 4) return undefined;
    for (let count = 0; count < MOST_PACKETS && packet.tag !== USER_ID && packet.end < bytes.length; count++)
      packet = packetAt(bytes, packet.end);
    const header = Uint8Array.of(0x99, body.length >> 8, body.length & 0xff);
    return {
      fingerprint: createHash('sha1').update(header).update(body).digest('hex').toUpperCase(),
      created: 1000 * body.readUInt32BE(1),
      userId: packet.tag === USER_ID ? packet.body.toString() : undefined,
    };
  });
