// ENC[AES256_GCM,data:…,iv:…,tag:…,type:…]: one value under the file's data key, bound to its path.
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { fromBase64, fromUtf8, toBase64, toUtf8 } from '../../text/bytes.ts';
import { bytesOf, type Scalar, scalarOfBytes, scalarOfType } from './scalar.ts';

export const TOKEN_MARK = 'ENC[AES256_GCM,';
const TOKEN = /^ENC\[AES256_GCM,data:([^,]+),iv:([^,]+),tag:([^,]+),type:(\w+)\]\s*$/;
const IV_SIZE = 32;

export const isCommentToken = (text: string): boolean =>
  text.startsWith(TOKEN_MARK) && text.endsWith(',type:comment]');

/** The indexes of lists are no part of it. */
export const bindingOf = (path: readonly string[]): string => `${path.join(':')}:`;

export function sealToken(value: Scalar, dataKey: Uint8Array, binding: string): string {
  const iv = randomBytes(IV_SIZE);
  const cipher = createCipheriv('aes-256-gcm', dataKey, iv).setAAD(toUtf8(binding));
  const data = Buffer.concat([cipher.update(bytesOf(value)), cipher.final()]);
  return `${TOKEN_MARK}data:${toBase64(data)},iv:${toBase64(iv)},tag:${toBase64(cipher.getAuthTag())},type:${value.type}]`;
}

/** `undefined` if it is damaged, or was made for another key or path. */
export function openToken(token: string, dataKey: Uint8Array, binding: string): Scalar | undefined {
  const parts = TOKEN.exec(token);
  if (!parts) return undefined;
  const [data, iv, tag] = [parts[1], parts[2], parts[3]].map((part) => fromBase64(part ?? ''));
  if (!data || !iv || !tag) return undefined;
  try {
    const decipher = createDecipheriv('aes-256-gcm', dataKey, iv, { authTagLength: 16 });
    const bytes = decipher.setAAD(toUtf8(binding)).setAuthTag(tag).update(data);
    decipher.final();
    return parts[4] === 'str' ? scalarOfBytes(bytes) : scalarOfType(parts[4] ?? '', fromUtf8(bytes) ?? '');
  } catch {
    return undefined;
  }
}
