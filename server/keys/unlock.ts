// Tries the known keys on a ciphertext, and then asks for one.
import { fail, type FailureCode, type Result } from '../../shared/base/result.ts';
import { ansibleVault } from '../../shared/ciphers/formats/ansible-vault.ts';
import { type Key, parseKey } from '../../shared/ciphers/parts/key.ts';
import type { KeySource } from './key-source.ts';
import { keyNamed, keySources, loadQuietly, loadWithConsent } from './keyring.ts';
import type { Place, Session } from '../session/session.ts';

const KEY_TROUBLE: readonly FailureCode[] = ['no-key', 'wrong-key', 'unfit-key'];

export interface Unlocked<T> {
  readonly result: Result<T>;
  /** With any that were typed, so that the user is asked only once. */
  readonly keys: readonly Key[];
}

type Attempt<T> = (keys: readonly Key[]) => Promise<Result<T>>;

/**
 * Gives `attempt` the known keys; then, while it lacks the right one, what Ansible's scripts print and, if
 * there is a `request` to make, what the user types.
 */
export async function tryKeys<T>(
  session: Session,
  {
    sources,
    first = [],
    request,
  }: { sources: readonly KeySource[]; first?: readonly Key[]; request?: string | undefined },
  attempt: Attempt<T>,
): Promise<Unlocked<T>> {
  const { keys, problems } = await loadQuietly(sources);
  keys.unshift(...first);
  const scripts = sources.filter(({ script }) => script !== undefined);
  let result = await attempt(keys);
  for (
    let typedCount = first.filter(({ name }) => name.startsWith('typed ')).length + 1;
    !result.ok && KEY_TROUBLE.includes(result.error.code);
  ) {
    const script = scripts.shift();
    let key: Result<Key>;
    if (script) {
      key = await loadWithConsent(session, script);
    } else {
      const message = [...new Set([result.error.message, ...problems])].join(' ');
      const typed =
        request &&
        (await session.plugin?.('hashlens/askSecret', {
          title: 'Key or Passphrase',
          prompt: `${message} ${request}`,
        }));
      if (!typed) return { result: fail(result.error.code, message), keys };
      key = parseKey(`typed ${typedCount++}`, typed);
    }
    if (key.ok) {
      keys.push(key.value);
      result = await attempt(keys);
    } else if (key.error.code !== 'cancelled' && script?.standing !== 'retired') {
      problems.push(key.error.message);
    }
  }
  return { result, keys };
}

/** `tryKeys` with all that may open a ciphertext at the place. `required` names a key that must be among them. */
export async function unlock<T>(
  session: Session,
  place: Place,
  required: string | undefined,
  attempt: Attempt<T>,
  { asks = true, known = [] }: { asks?: boolean; known?: readonly Key[] } = {},
): Promise<Unlocked<T>> {
  const { uri, text } = place.document;
  const everySource = await keySources(session, uri, place);
  const key = required === undefined ? undefined : await keyNamed(session, everySource, required);
  if (key?.ok === false) return { result: key, keys: [] };
  const hasVault = text.includes('$ANSIBLE_VAULT;');
  const sources = everySource.filter(
    ({ name, onlyFor }) => name !== required && (hasVault || onlyFor !== ansibleVault.id),
  );
  return tryKeys(
    session,
    {
      sources,
      first: [...(key ? [key.value] : []), ...known],
      request: asks ? 'Type or paste the one that opens it.' : undefined,
    },
    attempt,
  );
}
