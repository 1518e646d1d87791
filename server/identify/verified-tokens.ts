import { quote } from '../../shared/text/display.ts';
import { withVerifiedSignature } from '../../shared/tokens/readers/jwt.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';

const MOST_REMEMBERED = 100;

/** The JWTs that the user has verified, with the name of each one's key. */
const signers = new Map<string, string>();

export function rememberSigner(token: string, keyName: string): void {
  if (signers.size >= MOST_REMEMBERED) signers.clear();
  signers.set(token, keyName);
}

export function withKnownSignature(reading: Reading, token: string): Reading {
  const keyName = signers.get(token);
  return keyName === undefined ? reading : withVerifiedSignature(reading, quote(keyName));
}
