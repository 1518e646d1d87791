// A value as sops has it: a type, and the one text that it encrypts and hashes for that value.
import { fromUtf8, toBase64, toUtf8 } from '../../text/bytes.ts';

export type ScalarType = 'str' | 'int' | 'float' | 'bool' | 'time' | 'comment';

export interface Scalar {
  readonly type: ScalarType;
  readonly text: string;
  /** Set where it is not UTF-8, and `text` is its base64. */
  readonly isBinary?: true;
}

export const stringScalar = (text: string): Scalar => ({ type: 'str', text });

export const bytesOf = ({ text, isBinary }: Scalar): Buffer =>
  isBinary ? Buffer.from(text, 'base64') : toUtf8(text);

export function scalarOfBytes(bytes: Uint8Array): Scalar {
  const text = fromUtf8(bytes);
  return text === undefined ? { type: 'str', text: toBase64(bytes), isBinary: true } : stringScalar(text);
}

export const scalarId = (scalar: Scalar | undefined): string =>
  scalar ? `${scalar.isBinary ? 'binary' : scalar.type} ${scalar.text}` : '';

/** The shortest digits that give the number again, and never an exponent. */
export function floatScalar(number: number): Scalar {
  const sign = number < 0 || Object.is(number, -0) ? '-' : '';
  if (!Number.isFinite(number))
    return { type: 'float', text: Number.isNaN(number) ? 'NaN' : `${sign || '+'}Inf` };
  const [mantissa = '', exponent] = Math.abs(number).toExponential().split('e');
  const [digits, point] = [mantissa.replace('.', ''), Number(exponent) + 1];
  const text =
    point <= 0
      ? `0.${'0'.repeat(-point)}${digits}`
      : digits.slice(0, point).padEnd(point, '0') + (point < digits.length ? `.${digits.slice(point)}` : '');
  return { type: 'float', text: sign + text };
}

export const intScalar = (number: bigint): Scalar | undefined =>
  BigInt.asIntN(64, number) === number ? { type: 'int', text: String(number) } : undefined;

export const boolScalar = (isTrue: boolean): Scalar => ({ type: 'bool', text: isTrue ? 'True' : 'False' });

export const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

const TIME = /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(\d\d?):(\d\d?):(\d\d?)(?:[.,](\d+))?(Z|[-+]\d\d:\d\d)?)?$/;

/** The timestamps that Go's YAML reader knows, as RFC 3339. With a "T" there is a zone, and with a space there is none. */
export function timeScalar(source: string): Scalar | undefined {
  const [
    ,
    year,
    month = '',
    day = '',
    joint = ' ',
    hour = '0',
    minute = '0',
    second = '0',
    fraction = '',
    zone,
  ] = TIME.exec(source) ?? [];
  if (year === undefined || joint.startsWith(' ') !== (zone === undefined)) return undefined;
  const two = (digits: string): string => digits.padStart(2, '0');
  const local = `${year}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}:${two(second)}`;
  const moment = new Date(`${local}Z`);
  if (Number.isNaN(moment.getTime()) || !moment.toISOString().startsWith(local)) return undefined;
  const nanoseconds = `.${fraction.slice(0, 9)}`.replace(/\.?0*$/, '');
  return {
    type: 'time',
    text: local + nanoseconds + (zone === undefined || zone.endsWith('00:00') ? 'Z' : zone),
  };
}

const SPECIAL_FLOATS: Record<string, number> = {
  '+inf': Infinity,
  inf: Infinity,
  '-inf': -Infinity,
  nan: NaN,
};

/** `undefined` where the text is no value of the type. */
export function scalarOfType(type: string, text: string): Scalar | undefined {
  if (type === 'str' || type === 'comment') return { type, text };
  if (type === 'int') return /^[-+]?\d{1,30}$/.test(text) ? intScalar(BigInt(text)) : undefined;
  if (type === 'time') return timeScalar(text);
  if (type === 'bool')
    return /^(?:[1tT]|true|True|TRUE|[0fF]|false|False|FALSE)$/.test(text)
      ? boolScalar(/^[1t]/i.test(text))
      : undefined;
  if (type !== 'float') return undefined;
  if (Object.hasOwn(SPECIAL_FLOATS, text.toLowerCase()))
    return floatScalar(SPECIAL_FLOATS[text.toLowerCase()] ?? NaN);
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? floatScalar(Number(text)) : undefined;
}

/** As people write it, and as `sops decrypt --extract` prints it. */
export const printedBytes = (scalar: Scalar | undefined): Buffer =>
  scalar?.type === 'bool' ? toUtf8(scalar.text.toLowerCase()) : scalar ? bytesOf(scalar) : Buffer.alloc(0);

const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, '').replace(/^0+|(?<=[1-9])0+$/g, '');

const SPELLINGS: Partial<Record<ScalarType, RegExp>> = {
  bool: /^(?:true|false)$/i,
  int: /^-?(?:0|[1-9]\d*)$/,
  float: DECIMAL,
};

/** A value keeps its type as long as the text is one of that type, and loses no digit by it. */
export function typedLike(old: Scalar | undefined, text: string): Scalar {
  const typed = old && SPELLINGS[old.type]?.test(text) !== false ? scalarOfType(old.type, text) : undefined;
  return typed && (typed.type !== 'float' || digitsOf(typed.text) === digitsOf(text))
    ? typed
    : stringScalar(text);
}
