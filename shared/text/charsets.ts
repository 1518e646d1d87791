// What a legacy encoding can hold. Encodings go by VS Code's names for them.
import { fromWindows1252 } from './saved-text.ts';

export interface Charset {
  readonly name: string;
  /** The characters besides ASCII that are sure to survive saving. */
  readonly repertoire: string;
}

/** For a file that was read byte by byte, whose characters outside ASCII mean nothing. */
export const UNKNOWN_ENCODING = 'an unknown legacy encoding';

export const isUnicode = (encoding: string): boolean => /^(?:utf|ucs|gb-?18030)/i.test(encoding);

const bytesFrom = (first: number): Uint8Array =>
  Uint8Array.from({ length: 256 - first }, (_, index) => first + index);

/** Only for an encoding of one byte a character that the platform has a table of. */
function tableOf(encoding: string): string | undefined {
  if (encoding === UNKNOWN_ENCODING) return '';
  if (encoding === 'windows1252') return fromWindows1252(bytesFrom(0x80));
  const label = encoding
    .replace(/^windows/, 'windows-')
    .replace(/^iso8859/, 'iso-8859-')
    .replace(/^koi8r$/, 'koi8-r');
  try {
    // The web reads some ISO names as Windows's code pages, which differ from them below 0xA0.
    const bytes = bytesFrom(label.startsWith('iso') ? 0xa0 : 0x80);
    return /^(?:windows-125|iso-|koi8-|cp866)/.test(label) ? new TextDecoder(label).decode(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** With no table, all that is known is what the document holds already. */
export function charsetOf(encoding: string | undefined, text: string): Charset {
  const known = (encoding && tableOf(encoding)) ?? new Set(text.replace(/\p{ASCII}+/gu, ''));
  const repertoire = [...new Set(known)].join('').replace(/[\p{Cc}\p{Co}\ufffd]/gu, '');
  return { name: encoding ?? 'a legacy encoding', repertoire };
}

/** XML, HTML, Python and Ruby may name an encoding, and their readers go by that however the file was saved. */
export function declaredCharset(text: string): Charset | undefined {
  const declaration =
    /^<\?xml[^>]*encoding=["']([\w.-]+)|^(?:#.*\r?\n)?#.*coding[:=] *([\w.-]+)|^\s*<(?:!doctype )?html[^]*?<meta[^>]*charset=["']?([\w.-]+)/i;
  const [, xml, script, html] = declaration.exec(text.slice(0, 1024)) ?? [];
  const name =
    xml ??
    (/^(?:latin|iso|cp|windows|(?:us-)?ascii|koi|euc|shift|gb|big5|mac)/i.test(script ?? '') ? script : html);
  return name === undefined || isUnicode(name) ? undefined : { name, repertoire: '' };
}
