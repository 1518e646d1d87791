import { ok } from '../../shared/base/result.ts';
import { quote } from '../../shared/text/display.ts';
import { slice } from '../../shared/text/span.ts';
import { isSymmetric } from '../../shared/tokens/jwt-signature.ts';
import { withVerifiedSignature } from '../../shared/tokens/readers/jwt.ts';
import type { Deepened, Inquiry } from '../session/job.ts';
import type { Session } from '../session/session.ts';
import { WORK } from './work.ts';

const MOST_REMEMBERED = 100;

/** The JWTs that the user has verified, with the name of each one's key. */
const signers = new Map<string, string>();

export function rememberSigner(token: string, keyName: string): void {
  if (signers.size >= MOST_REMEMBERED) signers.clear();
  signers.set(token, keyName);
}

export async function withSignature(
  session: Session,
  { document, token: span, reading, namedKey }: Inquiry,
): Promise<Deepened> {
  const token = slice(document.text, span);
  const key = await namedKey?.({ encoding: isSymmetric(token) ? undefined : 'raw' });
  const signer = key?.ok
    ? await session.run(WORK.verifyJwt, { token, keys: [key.value] })
    : (key ?? ok(signers.get(token)));
  if (!signer.ok) return signer;
  return ok({
    reading: signer.value === undefined ? reading : withVerifiedSignature(reading, quote(signer.value)),
  });
}
