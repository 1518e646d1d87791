import { randomBytes, randomInt } from 'node:crypto';
import { LIMITS, tooLarge } from '../../base/limits.ts';
import { DONE, fail, type Failed, ok, type Result } from '../../base/result.ts';
import { BASE62, fromBase62, toBase62 } from '../../text/base62.ts';
import { toHex } from '../../text/bytes.ts';
import { standingAlone } from '../../text/matching.ts';

// The format of yetiz-org/goth-util. docs/formats.md gives the layout, under the names used here.

export interface Frame {
  readonly timestamp: bigint;
  readonly encrypted: boolean;
  readonly body: Uint8Array;
}

export interface ReadFrame extends Frame {
  /** Valid only under the rule of goth-util up to v1.3.3, which later releases reject. */
  readonly legacy: boolean;
}

export const SHORTEST_TIME_HASH = 30;
export const TIME_HASH_PATTERN = standingAlone(`[0-9A-Za-z]{${SHORTEST_TIME_HASH}}[0-9A-Za-z]*`);
const LONGEST_TIME_HASH = Math.ceil(((LIMITS.timeHashData + 64) * 8) / Math.log2(62));
const LATEST_TIMESTAMP = 2n ** 63n - 1n;
const MASK_KEY = Buffer.from('KONSITEY').readBigUInt64LE();
const HEADER_SEED = 0x59;
const CHECK_SEED = 0x53;
const PLAIN = 1;
const ENCRYPTED = 2;
/** Three header bytes, the mask's eight, and the check byte. */
const OVERHEAD = 12;

export const xorOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum ^ byte, 0);

export function maskOf(timestamp: bigint): Buffer {
  const mask = Buffer.alloc(8);
  mask.writeBigUInt64LE(timestamp ^ MASK_KEY);
  return mask;
}

export function checkContent(data: Uint8Array, timestamp: bigint): Result<void> {
  if (data.length === 0) return fail('usage', 'A time hash cannot carry empty data.');
  if (data.length > LIMITS.timeHashData) return tooLarge("The time hash's data", LIMITS.timeHashData);
  if (timestamp > 0n && timestamp <= LATEST_TIMESTAMP) return DONE;
  return fail('usage', `A time hash needs a timestamp from 1 to ${LATEST_TIMESTAMP}.`);
}

/** The content must have passed `checkContent`. */
export function writeFrame({ timestamp, encrypted, body }: Frame): string {
  const runLength = Math.ceil(body.length / 8);
  const padding = runLength * 8 - body.length;
  const padded = Buffer.concat([body, randomBytes(padding)]);
  const groups = Buffer.concat(
    Array.from(maskOf(timestamp), (maskByte, index) => [
      padded.subarray(index * runLength, (index + 1) * runLength).map((byte) => byte ^ maskByte),
      Uint8Array.of(maskByte),
    ]).flat(),
  );
  const kind = encrypted ? ENCRYPTED : PLAIN;
  // The header byte masks two of the checked bytes, and so cancels out of the check.
  const check = CHECK_SEED ^ kind ^ padding ^ xorOf(groups);
  const header = (HEADER_SEED + check) % 256;
  const frame = Buffer.concat([
    Uint8Array.of(header, kind ^ header, padding ^ header),
    groups,
    Uint8Array.of(check),
  ]);

  const shift = randomInt(Math.min(frame.length, BASE62.length));
  const shifted = rotate(frame, shift + 1).map((byte) => byte ^ shift);
  return BASE62.charAt(shift) + toBase62(BigInt(`0xff${toHex(shifted)}`));
}

export function writePlainTimeHash(data: Uint8Array, timestamp: bigint): Result<string> {
  const checked = checkContent(data, timestamp);
  return checked.ok ? ok(writeFrame({ timestamp, encrypted: false, body: data })) : checked;
}

const rotate = (bytes: Uint8Array, by: number): Buffer =>
  Buffer.concat([bytes.subarray(by), bytes.subarray(0, by)]);

function unwrapText(token: string): Buffer | undefined {
  if (token.length < SHORTEST_TIME_HASH || /[^0-9A-Za-z]/.test(token) || token.endsWith('0'))
    return undefined;
  const shift = BASE62.indexOf(token.charAt(0));
  const hex = fromBase62(token.slice(1)).toString(16);
  const length = hex.length / 2 - 1;
  if (!hex.startsWith('ff') || (length - OVERHEAD) % 8 !== 0 || shift >= length) return undefined;
  const unmasked = Buffer.from(hex.slice(2), 'hex').map((byte) => byte ^ shift);
  return rotate(unmasked, length - shift - 1);
}

/** `undefined` if the text does not have a time hash's shape at all. */
export function readFrame(token: string): Result<ReadFrame> | undefined {
  if (token.length > LONGEST_TIME_HASH) return undefined;
  const frame = unwrapText(token);
  if (!frame) return undefined;
  const damaged = (cause: string): Failed => fail('malformed', `The time hash is damaged: ${cause}.`);

  const header = frame.readUInt8(0);
  const check = frame.readUInt8(frame.length - 1);
  if (check !== (CHECK_SEED ^ xorOf(frame.subarray(1, -1)))) return damaged('its check byte is wrong');
  const legacy = header !== (HEADER_SEED + check) % 256;
  if (legacy && header !== (HEADER_SEED + check) % 255) return damaged('its header byte is wrong');
  const kind = frame.readUInt8(1) ^ header;
  if (kind !== PLAIN && kind !== ENCRYPTED) return damaged('it is of no known kind');
  const padding = frame.readUInt8(2) ^ header;
  if (padding > 7) return damaged('its padding is too long');

  const runLength = (frame.length - OVERHEAD) / 8;
  const mask = Buffer.alloc(8);
  const runs = Array.from({ length: 8 }, (_, index) => {
    const start = 3 + index * (runLength + 1);
    const maskByte = (mask[index] = frame.readUInt8(start + runLength));
    return frame.subarray(start, start + runLength).map((byte) => byte ^ maskByte);
  });
  const body = Buffer.concat(runs, runLength * 8 - padding);
  const timestamp = mask.readBigUInt64LE() ^ MASK_KEY;
  if (timestamp === 0n || timestamp > LATEST_TIMESTAMP) return damaged('its timestamp is not positive');
  const encrypted = kind === ENCRYPTED;
  if (encrypted && (body.length < 32 || body.length % 16 !== 0))
    return damaged('its body is not whole blocks');
  return ok({ timestamp, encrypted, body, legacy });
}
