import { CANCELLED, fail, ok, type Result } from '../../shared/base/result.ts';
import { type Key, parseKey } from '../../shared/ciphers/parts/key.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import { verifiable } from '../../shared/passwords/verify.ts';
import { quote } from '../../shared/text/display.ts';
import { slice } from '../../shared/text/span.ts';
import { isSymmetric } from '../../shared/tokens/jwt-signature.ts';
import { ifText } from '../keys/key-source.ts';
import { keyNamed, keySources, loadQuietly } from '../keys/keyring.ts';
import type { Command, Session } from '../session/session.ts';
import { tokenPlace } from '../session/token-place.ts';
import { rememberSigner } from './verified-tokens.ts';
import { WORK } from './work.ts';

function tokenOf(session: Session, args: CommandArguments, what: string): Result<string> {
  if (args.token !== undefined) return ok(args.token);
  const place = tokenPlace(session, args, what);
  return place.ok ? ok(slice(place.value.document.text, place.value.token)) : place;
}

async function passwordFor(
  session: Session,
  { uri, key }: CommandArguments,
  scheme: string,
): Promise<Result<Key>> {
  if (key !== undefined) return ifText(await keyNamed(session, await keySources(session, uri), key));
  const typed = await session.plugin?.('hashlens/askSecret', {
    title: 'Verify Password',
    prompt: `The password to check against this ${scheme} hash.`,
  });
  if (typed === undefined)
    return fail(
      'no-key',
      'This editor cannot ask for a password in private. Use "hashlens verify-password".',
    );
  return typed ? parseKey('typed', typed, 'raw') : CANCELLED;
}

export const verifyPassword: Command = async (session, args) => {
  const token = tokenOf(session, args, 'password hash');
  if (!token.ok) return token;
  const hash = verifiable(token.value);
  const key = hash.ok ? await passwordFor(session, args, hash.value.name) : hash;
  const scheme = key.ok
    ? await session.run(WORK.verifyPassword, { token: token.value, password: key.value.password })
    : key;
  return scheme.ok
    ? ok({ message: `The password matches this ${scheme.value} hash.`, level: 'info' })
    : scheme;
};

async function signerOf(
  session: Session,
  token: string,
  { uri, key: name }: CommandArguments,
): Promise<Result<string>> {
  const sources = (await keySources(session, uri)).filter((source) =>
    name === undefined ? source.onlyFor === undefined : source.name === name,
  );
  const known = await session.run(WORK.verifyJwt, { token, keys: (await loadQuietly(sources)).keys });
  if (known.ok || known.error.code === 'unsupported') return known;
  const typed = await session.plugin?.('hashlens/askSecret', {
    title: 'Verify JWT Signature',
    prompt: `${known.error.message} ${isSymmetric(token) ? 'Type its secret.' : 'Paste its public key.'}`,
  });
  if (!typed) return typed === undefined ? known : CANCELLED;
  const key = parseKey('typed', typed, isSymmetric(token) ? 'utf8' : 'raw');
  return key.ok ? session.run(WORK.verifyJwt, { token, keys: [key.value] }) : key;
}

export const verifyJwt: Command = async (session, args) => {
  const token = tokenOf(session, args, 'JWT');
  if (!token.ok) return token;
  if (token.value.split('.').length !== 3) return fail('not-found', 'There is no JWT at the cursor.');
  const signer = await signerOf(session, token.value, args);
  if (!signer.ok) return signer;
  rememberSigner(token.value, signer.value);
  return ok({
    message: `The JWT was signed with the key ${quote(signer.value)}. Its expiry is a separate matter.`,
    level: 'info',
  });
};
