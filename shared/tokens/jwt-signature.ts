import { compactVerify } from 'jose/jws/compact/verify';
import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import { listOf } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { view } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import { objectInSegment } from '../text/json-object.ts';

const algorithmOfJwt = (token: string): string => String(objectInSegment(token.split('.', 1).join(''))?.alg);

/** Whether it is signed with a shared secret, and not with a private key. */
export const isSymmetric = (token: string): boolean => algorithmOfJwt(token).startsWith('HS');

/** A JWK, or PEM even if a one-line input box has lost its line breaks. */
function publicKeyIn({ password }: Key): KeyObject | undefined {
  const text = view(password).toString().trim();
  const [, label = '', body = ''] = /-----BEGIN ([A-Z ]+)-----([^-]+)/.exec(text) ?? [];
  try {
    if (!label) return createPublicKey({ key: JSON.parse(text) as JsonWebKey, format: 'jwk' });
    return createPublicKey(
      `-----BEGIN ${label}-----\n${body.replace(/\s/g, '').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----`,
    );
  } catch {
    return undefined;
  }
}

/** Gives the name of the key that signed it. */
export async function verifyJwt({
  token,
  keys,
}: {
  token: string;
  keys: readonly Key[];
}): Promise<Result<string>> {
  const algorithm = algorithmOfJwt(token);
  if (!/^(?:[HRPE]S(?:256|384|512)|EdDSA|Ed25519)$/.test(algorithm)) {
    return fail('unsupported', `A signature of the algorithm ${quote(algorithm)} cannot be checked.`);
  }
  const tried: string[] = [];
  for (const key of keys) {
    const publicKey = publicKeyIn(key);
    // Anyone can read a public key, so a token that has it for a shared secret proves nothing.
    const material = isSymmetric(token) ? (publicKey ? undefined : key.bytes) : publicKey;
    if (!material) continue;
    if (await compactVerify(token, material).then(Boolean, () => false)) return ok(key.name);
    tried.push(quote(key.name));
  }
  return tried.length > 0
    ? fail('wrong-key', `The JWT was not signed with the key ${listOf(tried, 'or')}, or has been altered.`)
    : fail(
        'no-key',
        `${algorithm} needs ${isSymmetric(token) ? 'the shared secret' : 'the public key, as PEM or a JWK'}.`,
      );
}
