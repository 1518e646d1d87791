// Takes encodings and compressions off a value, one after another.
import { LIMITS } from '../base/limits.ts';
import { asText } from '../text/display.ts';
import { expand } from './compression.ts';
import { fileTypeOf } from './file-types.ts';
import { plausibleText } from './plausible-text.ts';
import { BASE64, BASE64URL, HEX, PERCENT, type TextEncoding } from './text-encodings.ts';

export interface Peeled {
  /** The outermost first. */
  readonly layers: readonly string[];
  readonly bytes: Buffer;
  /** The limit that kept a further layer on. */
  readonly stoppedAt?: 'size' | 'depth';
}

/** Hex is base64 too, so it comes first. */
export const IN_ORDER_OF_DOUBT = [HEX, BASE64, BASE64URL, PERCENT];

/** An ASN.1 sequence whose length is that of the data. */
const isDer = (bytes: Buffer): boolean =>
  bytes.length > 40 &&
  bytes[0] === 0x30 &&
  (bytes[1] === bytes.length - 2 ||
    (bytes[1] === 0x81 && bytes[2] === bytes.length - 3) ||
    (bytes[1] === 0x82 && bytes.readUInt16BE(2) === bytes.length - 4));

/** The bytes that a text encodes, where they show by themselves that this was meant. */
export function decodeIfEvident(encoding: TextEncoding, source: string): Buffer | undefined {
  const bytes = encoding.decode(source);
  const isEvident =
    bytes &&
    (plausibleText(encoding, source, bytes) !== undefined ||
      (encoding !== PERCENT && (isDer(bytes) || (fileTypeOf(bytes) ?? expand(bytes)) !== undefined)));
  return isEvident ? bytes : undefined;
}

function nextLayer(bytes: Buffer): { name: string; bytes?: Buffer } | undefined {
  const text = asText(bytes)?.trim();
  if (text === undefined) return expand(bytes);
  // A sentence or a URL with an escape in it is text already.
  if (!/^[\w+/=%.~\r\n-]+$/.test(text)) return undefined;
  for (const encoding of IN_ORDER_OF_DOUBT) {
    const decoded = decodeIfEvident(encoding, text);
    if (decoded) return { name: encoding.name, bytes: decoded };
  }
  return undefined;
}

export function peel(peeled: Peeled): Peeled {
  const next = nextLayer(peeled.bytes);
  if (!next) return peeled;
  if (peeled.layers.length === LIMITS.layers) return { ...peeled, stoppedAt: 'depth' };
  const layers = [...peeled.layers, next.name];
  return next.bytes ? peel({ layers, bytes: next.bytes }) : { ...peeled, layers, stoppedAt: 'size' };
}
