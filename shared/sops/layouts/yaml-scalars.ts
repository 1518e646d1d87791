// YAML's scalars as Go types them, which is neither YAML 1.1 nor 1.2.
import {
  boolScalar,
  DECIMAL,
  floatScalar,
  intScalar,
  type Scalar,
  scalarOfBytes,
  stringScalar,
  timeScalar,
} from '../parts/scalar.ts';
import { fromBase64 } from '../../text/bytes.ts';

/** For what sops refuses, or would silently turn into null. */
export const UNREADABLE = Symbol('unreadable');
type Resolved = Scalar | undefined | typeof UNREADABLE;

const INTEGER = /^([-+]?)(0[xX][\da-fA-F]{1,40}|0[oO]?[0-7]{1,40}|0[bB][01]{1,80}|0|[1-9]\d{0,19})$/;

function resolveNumber(source: string): Resolved {
  const [, sign, digits] = INTEGER.exec(source) ?? [];
  if (digits !== undefined) {
    const size = BigInt(digits.replace(/^0(?=\d)/, '0o'));
    const int = intScalar(sign === '-' ? -size : size);
    if (int) return int;
    if (sign === '' && size < 2n ** 64n) return UNREADABLE;
  }
  return DECIMAL.test(source) && Number.isFinite(Number(source)) ? floatScalar(Number(source)) : undefined;
}

export function resolvePlain(source: string): Resolved {
  if (/^[^-+.\d~ntf]/i.test(source)) return stringScalar(source);
  if (/^(?:~|null|Null|NULL|)$/.test(source)) return undefined;
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(source)) return boolScalar(/^t/i.test(source));
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(source))
    return floatScalar(source.startsWith('-') ? -Infinity : Infinity);
  if (/^\.(?:nan|NaN|NAN)$/.test(source)) return floatScalar(NaN);
  if (!/^[-+.\d]/.test(source)) return stringScalar(source);
  const digits = source.replace(source.startsWith('.') ? /(?<=\d)_(?=\d)/g : /_/g, '');
  return timeScalar(source) ?? resolveNumber(digits) ?? stringScalar(source);
}

const TYPING_TAGS: Record<string, string | undefined> = {
  int: 'int',
  float: 'float',
  bool: 'bool',
  timestamp: 'time',
  null: undefined,
};

/** `tag` is what follows "!!". Any other tag leaves the text a string. */
export const isTypingTag = (tag: string): boolean => tag === 'binary' || Object.hasOwn(TYPING_TAGS, tag);

export function resolveTagged(tag: string, text: string): Resolved {
  if (!isTypingTag(tag)) return stringScalar(text);
  if (tag === 'binary') {
    const bytes = fromBase64(text.replace(/[\r\n]/g, ''));
    return bytes ? scalarOfBytes(bytes) : UNREADABLE;
  }
  const value = resolvePlain(text);
  if (value === UNREADABLE || value?.type === TYPING_TAGS[tag]) return value;
  return tag === 'float' && value?.type === 'int' ? floatScalar(Number(value.text)) : UNREADABLE;
}

/** Go's reader refuses these, or takes them for line breaks. */
export const NOT_PRINTABLE = /[^\t\n\r -~\xa0-\u2027\u202a-\ufefe\uff00-\ufffd]/;

/** Other readers of YAML take these for booleans, numbers or dates. */
const LOOKS_TYPED = /^(?:y|n|yes|no|on|off|[-+]?[\d_.:]+|\d{4}-\d.*)$/i;

function isPlain(text: string, isInFlow: boolean): boolean {
  const resolved =
    /^[\p{L}\p{N}_/$(+^]/u.test(text) && !/[\t\r\n]|: | #|[:\s]$/.test(text) && resolvePlain(text);
  return (
    typeof resolved === 'object' &&
    resolved.type === 'str' &&
    !LOOKS_TYPED.test(text) &&
    !(isInFlow && /[,[\]{}:?]/.test(text))
  );
}

export const doubleQuoted = (text: string): string =>
  JSON.stringify(text).replace(
    new RegExp(NOT_PRINTABLE, 'g'),
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function spellString(text: string, setting: string, eol: string): string {
  if (NOT_PRINTABLE.test(text)) return doubleQuoted(text);
  if (isPlain(text, setting === 'flow')) return text;
  const indent = /^lines (\d+)/.exec(setting)?.[1];
  if (indent === undefined || !text.includes('\n') || /^\s|\r|[ \t](?:\n|$)|\n\n$/.test(text))
    return doubleQuoted(text);
  const lines = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line && ' '.repeat(Number(indent)) + line);
  return [text.endsWith('\n') ? '|' : '|-', ...lines].join(eol);
}

const SPECIAL_FLOATS: Record<string, string> = { '+Inf': '.inf', '-Inf': '-.inf', NaN: '.nan' };

/** `setting` is "flow", or "lines N" where a block with that indentation can stand. */
export function spellScalar({ type, text, isBinary }: Scalar, setting: string, eol: string): string {
  if (isBinary) return `!!binary ${text}`;
  if (type === 'comment') return `#${text.replace(/[\r\n\x85\u2028\u2029]/g, ' ')}`;
  if (type === 'float') return SPECIAL_FLOATS[text] ?? (text.includes('.') ? text : `${text}.0`);
  if (type === 'time') return setting === 'flow' ? `!!timestamp "${text}"` : text;
  return type === 'str' ? spellString(text, setting, eol) : text.toLowerCase();
}
