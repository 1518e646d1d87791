import * as zlib from 'node:zlib';
import { LIMITS } from '../base/limits.ts';
import { asText } from '../text/display.ts';

export interface Expansion {
  readonly name: string;
  /** Left out where they would pass the limit. */
  readonly bytes?: Buffer;
}

const OPTIONS = { maxOutputLength: LIMITS.expanded };
const SHORTEST_UNMARKED = 16;

const isGzip = (bytes: Buffer): boolean => bytes.length > 18 && bytes.readUIntBE(0, 3) === 0x1f8b08;
/** RFC 1950: the method is 8, and the two bytes are a multiple of 31. */
const isZlib = (bytes: Buffer): boolean =>
  bytes.length > 6 && (bytes.readUInt8() & 0x8f) === 8 && bytes.readUInt16BE() % 31 === 0;

/** Bare deflate, as SAML has it, has no mark and no checksum. So all of it must be used, and give text. */
function inflateBare(bytes: Buffer, options: typeof OPTIONS): Buffer | undefined {
  if (bytes.length < SHORTEST_UNMARKED) return undefined;
  const { buffer, engine } = zlib.inflateRawSync(bytes, { ...options, info: true }) as unknown as {
    buffer: Buffer;
    engine: { bytesWritten: number };
  };
  return engine.bytesWritten === bytes.length && asText(buffer) ? buffer : undefined;
}

/** `undefined` unless the bytes are compressed data, and whole. */
export function expand(bytes: Buffer): Expansion | undefined {
  const name = isGzip(bytes) ? 'gzip' : 'deflate';
  const inflate = isGzip(bytes) ? zlib.gunzipSync : isZlib(bytes) ? zlib.inflateSync : inflateBare;
  try {
    const expanded = inflate(bytes, OPTIONS);
    return expanded && { name, bytes: expanded };
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? { name } : undefined;
  }
}
