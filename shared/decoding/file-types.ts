// What kind of file some bytes are, by their own first bytes.

export interface FileType {
  readonly name: string;
  readonly mime: string;
  /** Only for the raster images that may be shown. */
  readonly pixels?: Pixels | undefined;
}

type Pixels = readonly [width: number, height: number];

/** The frame header is one of the segments after the start mark. */
function jpegPixels(bytes: Buffer): Pixels {
  let at = 2;
  while (![0xffc0, 0xffc1, 0xffc2].includes(bytes.readUInt16BE(at))) at += 2 + bytes.readUInt16BE(at + 2);
  return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
}

function webpPixels(bytes: Buffer): Pixels {
  const chunk = bytes.toString('latin1', 12, 16);
  if (chunk === 'VP8X') return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
  if (chunk !== 'VP8L') return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
  const bits = bytes.readUInt32LE(21);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}

/** Each pattern is for the bytes in hex, and is long enough not to match by chance. */
// prettier-ignore
const TYPES: readonly [RegExp, name: string, mime: string, pixels?: (bytes: Buffer) => Pixels][] = [
  [/^89504e470d0a1a0a/, 'PNG image', 'image/png', (bytes) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)]],
  [/^ffd8ff(?:e.|db|fe)/, 'JPEG image', 'image/jpeg', jpegPixels],
  [/^474946383[79]61/, 'GIF image', 'image/gif', (bytes) => [bytes.readUInt16LE(6), bytes.readUInt16LE(8)]],
  [/^52494646.{8}57454250/, 'WebP image', 'image/webp', webpPixels],
  [/^52494646.{8}57415645/, 'WAV sound', 'audio/wav'],
  [/^.{8}6674797061766966/, 'AVIF image', 'image/avif'],
  [/^0000.{4}66747970/, 'MP4 container', 'video/mp4'],
  [/^000001000[1-9a-f]00(..)\1..00/, 'Windows icon', 'image/x-icon'],
  [/^424d.{8}0{8}.{4}0000/, 'BMP image', 'image/bmp'],
  [/^4944330[234]00/, 'MP3 sound', 'audio/mpeg'],
  [/^4f67675300/, 'Ogg container', 'audio/ogg'],
  [/^774f4646/, 'WOFF font', 'font/woff'],
  [/^774f4632/, 'WOFF2 font', 'font/woff2'],
  [/^0001000000(?:0[4-9a-f]|1.)0[01][048]0/, 'TrueType font', 'font/ttf'],
  [/^4f54544f00/, 'OpenType font', 'font/otf'],
  [/^255044462d/, 'PDF document', 'application/pdf'],
  [/^504b0304/, 'ZIP archive', 'application/zip'],
  [/^425a683.314159265359/, 'bzip2 data', 'application/x-bzip2'],
  [/^fd377a585a00/, 'xz data', 'application/x-xz'],
  [/^28b52ffd/, 'Zstandard data', 'application/zstd'],
  [/^0061736d01000000/, 'WebAssembly module', 'application/wasm'],
  [/^7f454c46/, 'ELF program', 'application/x-elf'],
  [/^4d5a9000/, 'Windows program', 'application/vnd.microsoft.portable-executable'],
  [/^feedfeed0000000/, 'Java key store', 'application/x-java-keystore'],
  [/^aced0005/, 'Serialized Java object', 'application/x-java-serialized-object'],
  [/^3082.{4}0201033082/, 'PKCS #12 key store', 'application/pkcs12'],
  [/^62706c6973743030/, 'Binary property list', 'application/x-bplist'],
  [/^53514c69746520666f726d6174/, 'SQLite database', 'application/vnd.sqlite3'],
];

/** Fewer bytes are no file, whatever they start with. */
const SMALLEST = 20;

export function fileTypeOf(bytes: Buffer): FileType | undefined {
  const start = bytes.toString('hex', 0, 16);
  const [, name, mime, pixelsOf] = TYPES.find(([pattern]) => pattern.test(start)) ?? [];
  if (!name || !mime || bytes.length < SMALLEST) return undefined;
  try {
    return { name, mime, pixels: pixelsOf?.(bytes) };
  } catch {
    // It is cut short.
    return { name, mime };
  }
}
