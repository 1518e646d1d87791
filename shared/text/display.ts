// Makes a stranger's text fit to show.
import { fromUtf8, toHex } from './bytes.ts';

const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Controls, direction marks, zero-width characters, line separators and lone surrogates. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}]/gu;

/** Spells out each character that could hide text, reorder it, or drive a terminal. */
export const visible = (text: string): string =>
  text.replace(UNSEEN, (char) => NAMED_ESCAPES[char] ?? `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`);

export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A stranger's text, fit to stand inside a message. */
export const quote = (text: string, length = 60): string => `"${visible(shorten(text, length))}"`;

/** The bytes as a string, if they are what a person would call text. */
export function asText(bytes: Uint8Array): string | undefined {
  const text = fromUtf8(bytes);
  return text === undefined || /[^\P{Cc}\t\n\r]/u.test(text) ? undefined : text;
}

/** Quoted text, or hex for binary data. */
export function showData(bytes: Uint8Array, length: number): string {
  const text = asText(bytes);
  return text === undefined ? `0x${shorten(toHex(bytes.subarray(0, length)), length)}` : quote(text, length);
}

/** VS Code's notifications turn `[label](command:…)` into a link, and its labels `$(name)` into an icon. */
export const inert = (text: string): string => visible(text).replace(/([\]$])\(/g, '$1\u200a(');
