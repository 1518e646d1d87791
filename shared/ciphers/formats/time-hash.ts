import { createHash, randomBytes } from 'node:crypto';
import { ok } from '../../base/result.ts';
import { AES_BLOCK, type BlockCipher, decipher, encipher } from '../parts/block-cipher.ts';
import type { Attempt, CipherFormat } from '../parts/format.ts';
import type { Key } from '../parts/key.ts';
import {
  checkContent,
  type Frame,
  maskOf,
  readFrame,
  TIME_HASH_PATTERN,
  writeFrame,
  xorOf,
} from './time-hash-frame.ts';

const FILL = 0x59;

const cipherFor = (key: Key, iv: Uint8Array): BlockCipher => ({
  name: 'aes-256-cbc',
  key: createHash('sha256').update(key.bytes).digest(),
  iv,
});

/** goth-util checks only the first byte, and so takes one wrong key in 256. This checks the fill too. */
function open({ body, timestamp }: Frame, key: Key): Attempt[] {
  const inner = decipher(cipherFor(key, body.subarray(0, AES_BLOCK)), body.subarray(AES_BLOCK));
  const fillLength = inner.readUInt8(1);
  const dataEnd = inner.length - fillLength;
  const isValid =
    inner[0] === xorOf(maskOf(timestamp)) &&
    fillLength < AES_BLOCK &&
    dataEnd > 2 &&
    inner.subarray(dataEnd).every((byte) => byte === FILL);
  return isValid ? [{ plaintext: inner.subarray(2, dataEnd), checkedBits: 16 + 8 * fillLength }] : [];
}

export const timeHash: CipherFormat = {
  id: 'time-hash',
  name: 'Time hash',
  summary: "For Go's goth-util; its time reads without the key",
  authenticated: false,
  pattern: TIME_HASH_PATTERN,
  parse(text) {
    const frame = readFrame(text);
    if (!frame?.ok) return frame;
    const { encrypted, body, timestamp } = frame.value;
    return ok({
      timestamp,
      description: encrypted ? 'AES-256-CBC' : 'not encrypted',
      derivesKey: false,
      ...(encrypted ? {} : { clear: body }),
      open: (key) => ok(encrypted ? open(frame.value, key) : [{ plaintext: body, checkedBits: Infinity }]),
    });
  },
  seal(plaintext, key, { timestamp }) {
    const checked = checkContent(plaintext, timestamp);
    if (!checked.ok) return checked;
    const fill = Buffer.alloc(-(plaintext.length + 2) & (AES_BLOCK - 1), FILL);
    const inner = Buffer.concat([Uint8Array.of(xorOf(maskOf(timestamp)), fill.length), plaintext, fill]);
    const iv = randomBytes(AES_BLOCK);
    const body = Buffer.concat([iv, encipher(cipherFor(key, iv), inner, false)]);
    return ok(writeFrame({ timestamp, encrypted: true, body }));
  },
};
