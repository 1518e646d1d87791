// Gets the keys that a file needs, and runs work with them.
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import type { Key } from '../../../shared/ciphers/parts/key.ts';
import { teamToolOf } from '../../../shared/sealed/parts/kind.ts';
import { type Access, DATA_KEY, randomKey } from '../../../shared/sealed/parts/view.ts';
import type { Metadata } from '../../../shared/sops/metadata.ts';
import { KEY_COMMANDS } from '../../keys/identities.ts';
import { unlock, type Unlocked } from '../../keys/unlock.ts';
import { currentTimestamp } from '../../session/clock.ts';
import type { Document, Session } from '../../session/session.ts';
import { knownDataKey, rememberDataKey } from './data-keys.ts';
import { SEALED_WORK as WORK } from './work.ts';

export interface Need {
  /** The name of a key that must be among those tried. */
  readonly key?: string | undefined;
  /** What was typed earlier. */
  readonly known?: readonly Key[];
}

/** By the user's identities; then by sops, where it has other means; then by asking. */
async function findDataKey(
  session: Session,
  document: Document,
  metadata: Metadata,
  { key, known }: Need,
): Promise<Result<Uint8Array>> {
  const unwrap = async (asks: boolean): Promise<Result<Uint8Array>> =>
    (
      await unlock(
        session,
        { document, spans: [] },
        key,
        (keys) => session.run(WORK.unwrapDataKey, { metadata, keys }),
        { asks, known },
      )
    ).result;
  const { needsSops } = await import('../../../shared/sops/recipients.ts');
  const maySopsKnow =
    !session.givenKeys?.areAll && (needsSops(metadata) || KEY_COMMANDS.some((name) => process.env[name]));
  const own = await unwrap(!maySopsKnow);
  if (own.ok || !maySopsKnow || own.error.code !== 'no-key') return own;
  const delegated = await (await import('./sops-program.ts')).dataKeyThroughSops(session, metadata);
  if (delegated.ok) return delegated;
  const typed =
    session.plugin && metadata.groups.some(({ age }) => age.length > 0) ? await unwrap(true) : own;
  return typed.ok || delegated.error.code === 'cancelled'
    ? typed
    : fail('no-key', `${own.error.message} ${delegated.error.message}`);
}

export async function dataKeyOf(
  session: Session,
  document: Document,
  need: Need = {},
): Promise<Result<{ metadata: Metadata; dataKey: Uint8Array }>> {
  const metadata = await session.run(WORK.readMetadata, document);
  if (!metadata.ok) return metadata;
  const known = knownDataKey(metadata.value.keyId);
  const dataKey = known ? ok(known) : await findDataKey(session, document, metadata.value, need);
  if (!dataKey.ok) return dataKey;
  rememberDataKey(metadata.value.keyId, dataKey.value);
  if (!known) session.refresh(document.uri);
  return ok({ metadata: metadata.value, dataKey: dataKey.value });
}

export async function withAccess<T>(
  session: Session,
  document: Document,
  need: Need,
  attempt: (access: Access) => Promise<Result<T>>,
): Promise<Unlocked<T>> {
  const withKeys = (keys: readonly Key[]): Promise<Result<T>> =>
    attempt({ keys, timestamp: currentTimestamp() });
  if (teamToolOf(document) !== 'sops')
    return unlock(session, { document, spans: [] }, need.key, withKeys, need);
  const found = await dataKeyOf(session, document, need);
  const keys = found.ok ? [randomKey(DATA_KEY, found.value.dataKey), ...(need.known ?? [])] : [];
  return { keys, result: found.ok ? await withKeys(keys) : found };
}
