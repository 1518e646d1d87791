import { fail, type Failed, ok, type Result } from '../base/result.ts';
import { fromUtf8, view } from './bytes.ts';

type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
const BYTE_ORDER_MARKS: readonly (readonly [string, WideEncoding])[] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

function wideEncodingOf(bytes: Buffer): WideEncoding | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // With no mark, two ASCII characters show the byte order by where their zeros are.
  if (/^((?!00)..00){2}$/.test(start)) return 'utf-16le';
  if (/^(00(?!00)..){2}$/.test(start)) return 'utf-16be';
  return undefined;
}

/** How a file in Unicode differs from plain UTF-8. An editor hides this, and keeps it whatever the text becomes. */
export type UnicodeForm = 'with a BOM' | 'as UTF-16 or UTF-32';

export function unicodeFormOf(saved: Uint8Array): UnicodeForm | undefined {
  const bytes = view(saved);
  if (wideEncodingOf(bytes)) return 'as UTF-16 or UTF-32';
  return bytes.toString('hex', 0, 3) === 'efbbbf' ? 'with a BOM' : undefined;
}

export const unreadableWhenSaved = (form: UnicodeForm): Failed =>
  fail(
    'unsafe',
    `The file is saved ${form}, and its ciphertext would be too, which its tool does not open. Save it as UTF-8 with no BOM first.`,
  );

function decodeWide(bytes: Buffer, encoding: WideEncoding): string | undefined {
  try {
    if (encoding.startsWith('utf-16')) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    let text = '';
    for (let at = 0; at < bytes.length; at += 4) {
      text += String.fromCodePoint(encoding === 'utf-32le' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
    }
    return text;
  } catch {
    return undefined;
  }
}

/** The text of a file in any Unicode encoding, without its BOM. A legacy code page cannot be told, so it fails. */
export function decodeSavedText(saved: Uint8Array): Result<string> {
  const bytes = view(saved);
  const wide = wideEncodingOf(bytes);
  const text = wide ? decodeWide(bytes, wide) : fromUtf8(bytes);
  if (text !== undefined) return ok(text.replace(/^\ufeff+/, ''));
  return fail(
    'not-text',
    wide
      ? `It starts as ${wide.toUpperCase()} text but is damaged or cut short.`
      : 'It is not UTF-8 or UTF-16 text. Save it as UTF-8.',
  );
}

function encodeWide(text: string, encoding: WideEncoding): Buffer {
  const isUtf16 = encoding.startsWith('utf-16');
  const bytes = isUtf16
    ? Buffer.from(text, 'utf16le')
    : Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0) ?? 0).buffer);
  return encoding.endsWith('le') ? bytes : isUtf16 ? bytes.swap16() : bytes.swap32();
}

export interface EditableText {
  readonly text: string;
  /** Set where it is not Unicode, and each byte stands for itself. */
  readonly isLegacy: boolean;
  /** Gives the bytes of an edited text. What was not edited keeps its bytes, as does the BOM. */
  readonly encode: (text: string) => Buffer;
}

export function editableText(saved: Uint8Array): Result<EditableText> {
  const bytes = view(saved);
  const wide = wideEncodingOf(bytes);
  const decoded = decodeSavedText(bytes);
  if (!decoded.ok && wide) return decoded;
  if (!wide && bytes.includes(0)) return fail('not-text', 'It is not text.');
  const text = decoded.ok ? decoded.value : bytes.toString('latin1');
  const encodeBody = (body: string): Buffer =>
    wide ? encodeWide(body, wide) : Buffer.from(body, decoded.ok ? 'utf8' : 'latin1');
  const mark = bytes.subarray(0, bytes.length - encodeBody(text).length);
  return ok({ text, isLegacy: !decoded.ok, encode: (edited) => Buffer.concat([mark, encodeBody(edited)]) });
}

/** Where Windows-1252 differs from Latin-1. Some Node releases decode the one as the other. */
const FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export const fromWindows1252 = (saved: Uint8Array): string =>
  view(saved)
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => FROM_0X80.charAt(char.charCodeAt(0) - 0x80));
