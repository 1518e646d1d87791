// Hash as Password.
import { CANCELLED, fail, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import { findScheme } from '../../shared/passwords/make.ts';
import { toUtf8 } from '../../shared/text/bytes.ts';
import { isEmpty } from '../../shared/text/span.ts';
import { ifText } from '../keys/key-source.ts';
import { keyNamed, keySources } from '../keys/keyring.ts';
import { surroundedPlace } from '../project/surroundings.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command, Session } from '../session/session.ts';
import { tokenIn } from '../session/token-place.ts';
import { WORK } from './work.ts';

async function passwordFor(
  session: Session,
  { uri, key: name }: CommandArguments,
): Promise<Result<Uint8Array>> {
  if (name !== undefined) {
    const key = ifText(await keyNamed(session, await keySources(session, uri), name));
    return key.ok ? ok(key.value.password) : key;
  }
  const { plugin } = session;
  if (!plugin)
    return fail(
      'no-key',
      'This editor cannot ask for a password in private. Select it, or use "hashlens hash-password".',
    );
  const typed = await plugin('hashlens/askSecret', {
    title: 'Hash as Password',
    prompt: 'The password. Only its hash goes into the document.',
  });
  const again =
    typed &&
    (await plugin('hashlens/askSecret', { title: 'Hash as Password', prompt: 'The same password again.' }));
  if (!typed || again === null) return CANCELLED;
  return typed === again ? ok(toUtf8(typed)) : fail('usage', 'The two entries differ.');
}

/** A selection is the password. At a cursor it is typed, and its hash takes the place of one that is there. */
export const hashPassword: Command = async (session, args) => {
  const place = await surroundedPlace(session, args);
  if (!place.ok) return place;
  const scheme = findScheme(args.scheme);
  if (!scheme.ok) return scheme;
  const { document, spans } = place.value;
  const request = { source: document, scheme: args.scheme };
  const oldHashes = spans
    .map((span) => tokenIn(document, span))
    .filter((token) => token?.readings[0]?.kind === 'password-hash');
  if (args.key === undefined && oldHashes.length === 0 && (args.atCursor || !spans.every(isEmpty)))
    return applyAndReport(
      session,
      document,
      'Hashed',
      await session.run(WORK.hashPasswordsAt, { ...request, spans }),
    );

  const [span, another] = spans;
  if (!span || another) return fail('usage', "A typed password's hash goes at one cursor.");
  const password = await passwordFor(session, args);
  if (!password.ok) return password;
  const { start, end } = oldHashes[0] ?? span;
  const edit = await session.run(WORK.insertPasswordHash, {
    ...request,
    spans: [{ start, end }],
    password: password.value,
  });
  return applyAndReport(session, document, 'Hashed', edit);
};
