import { AGE_BEGIN } from '../../shared/age/armour.ts';
import { isIdentity } from '../../shared/age/key-text.ts';
import { listOf } from '../../shared/base/quantities.ts';
import { CANCELLED, fail, failAt, type Failed, ok, type Result } from '../../shared/base/result.ts';
import { type Key, parseKey } from '../../shared/ciphers/parts/key.ts';
import type { PluginRequests } from '../../shared/contract.ts';
import { teamToolOf } from '../../shared/sealed/parts/kind.ts';
import { keySettingName, readKeySetting } from '../../shared/settings.ts';
import { quote } from '../../shared/text/display.ts';
import { ancestorsOf, foldersUpTo, pathOf, rootFor } from '../session/locations.ts';
import type { Place, Session } from '../session/session.ts';
import { ansibleKeys } from './ansible.ts';
import { ageIdentities, dotenvxKeys } from './identities.ts';
import { jasyptKeys } from './jasypt.ts';
import { type KeySource, loadKey, originOf } from './key-source.ts';
import { KEY_WORK } from './work.ts';

const STORED = 'secret storage';

export const NO_KEY = fail(
  'no-key',
  'There is no key yet. Make one with "hashlens keygen", and name its file or variable in the setting hashlens.keys.',
);

function fromSetting(entry: unknown, index: number, root: string): KeySource {
  const name = keySettingName(entry, index);
  const setting = readKeySetting(entry);
  return setting.ok
    ? { name, origin: originOf(setting.value), load: () => loadKey(name, setting.value, root) }
    : unreadable(name, 'a faulty setting', failAt(`The key ${quote(name)} in hashlens.keys`, setting));
}

const unreadable = (name: string, origin: string, failure: Failed): KeySource => ({
  name,
  origin,
  load: () => Promise.resolve(failure),
});

function fromStore({ keys, lost = [] }: PluginRequests['hashlens/keyStore']['answer']): KeySource[] {
  if (!keys.ok) return [unreadable(STORED, STORED, keys)];
  const advice = `The editor's ${STORED} has lost the ${lost.length > 1 ? 'keys' : 'key'} ${listOf(
    lost.map((name) => quote(name)),
    'and',
  )}. Import your backup with Manage Keys.`;
  return [
    ...keys.value.map(({ name, secret }) => ({
      name,
      storedAs: name,
      origin: STORED,
      ...(isIdentity(secret) && { onlyFor: 'age' }),
      load: () => Promise.resolve(parseKey(name, secret)),
    })),
    // They stay listed, or the user would be led to make a new key as if there had never been one.
    ...lost.map((name) => ({
      ...unreadable(name, `${STORED}, which has lost it`, fail('unreadable', advice)),
      storedAs: name,
    })),
  ];
}

async function fromSpring(session: Session, { document, spans }: Place): Promise<KeySource[]> {
  if (!document.surroundings?.relatives) return [];
  const settings = await session.run(KEY_WORK.jasyptSettings, {
    source: document,
    offset: spans[0]?.start ?? 0,
  });
  return settings.ok ? jasyptKeys(settings.value.password) : [];
}

/** Private keys are looked for only where a document, or the format that is asked for, has a use for them. */
function fromTeamTools(
  session: Session,
  place: Place | undefined,
  format: string | undefined,
  isTrusted: boolean,
): KeySource[] {
  const { document } = place ?? {};
  const tool = document && teamToolOf(document);
  const needsAge = format === 'age' || tool === 'sops' || document?.text.includes(AGE_BEGIN);
  const [path, folders] = [pathOf(document?.uri), session.folders()];
  // On the command line, the tools go by the current folder.
  const root = session.givenKeys ? folders[0] : rootFor(folders, document?.uri);
  return [
    ...(needsAge ? ageIdentities() : []),
    ...(tool === 'dotenvx' ? dotenvxKeys(path, isTrusted ? root : undefined) : []),
  ];
}

/** age can encrypt for its recipients with no private key at all. */
function fromRecipients(place: Place | undefined, format: string | undefined): KeySource[] {
  const list = format === 'age' ? place?.document.surroundings?.recipients?.list : undefined;
  const name = 'recipients';
  return list
    ? [
        {
          name,
          onlyFor: 'age',
          origin: 'the list of recipients',
          load: () => Promise.resolve(parseKey(name, list.join('\n'))),
        },
      ]
    : [];
}

/** Keys are chosen by name, so no two may share one. */
function withDistinctNames(sources: readonly KeySource[]): KeySource[] {
  const counts = new Map<string, number>();
  return sources.map((source) => {
    const count = (counts.get(source.name) ?? 0) + 1;
    counts.set(source.name, count);
    if (count === 1) return source;
    const name = `${source.name} (${count})`;
    const load = async (): Promise<Result<Key>> => {
      const key = await source.load();
      return key.ok ? { ...key, value: { ...key.value, name } } : key;
    };
    return { ...source, name, load };
  });
}

/** Every key that a document may use, the default first and other tools' last. Jasypt's depend on the place. */
export async function keySources(
  session: Session,
  uri: string | undefined,
  place?: Place,
  format?: string,
): Promise<KeySource[]> {
  const given = (session.givenKeys?.keys ?? []).map((key): KeySource => ({
    name: key.name,
    origin: 'the command line',
    load: () => Promise.resolve(ok(key)),
  }));
  if (session.givenKeys?.areAll) return given;
  const root = rootFor(session.folders(), uri);
  const [settings, store] = await Promise.all([
    session.settingsFor(uri),
    session.plugin?.('hashlens/keyStore', {}),
  ]);
  // An untrusted workspace's files may no more name a key than its settings may.
  const isTrusted = store?.trusted !== false;
  const sources = withDistinctNames([
    ...given,
    ...settings.keys.map((entry, index) => fromSetting(entry, index, root)),
    ...(store ? fromStore(store) : []),
    ...(await (isTrusted ? ansibleKeys(foldersUpTo(root, pathOf(uri)), ancestorsOf(root)) : ansibleKeys([]))),
    ...(isTrusted && place ? await fromSpring(session, place) : []),
    ...fromRecipients(place, format),
    ...fromTeamTools(session, place, format, isTrusted),
  ]);
  const isPreferred = ({ name }: KeySource): number => Number(name === store?.preferred);
  return sources.sort((a, b) => isPreferred(b) - isPreferred(a));
}

/** What can be loaded without running anything, and why the rest cannot. */
export async function loadQuietly(
  sources: readonly KeySource[],
): Promise<{ keys: Key[]; problems: string[] }> {
  const quiet = sources.filter(({ script }) => script === undefined);
  const results = await Promise.all(quiet.map((source) => source.load()));
  const problems = results.flatMap((result, index) =>
    result.ok || quiet[index]?.standing === 'retired' ? [] : result.error.message,
  );
  return {
    keys: results.flatMap((result) => (result.ok ? [result.value] : [])),
    problems: [...new Set(problems)],
  };
}

export async function loadWithConsent(session: Session, source: KeySource): Promise<Result<Key>> {
  const { script } = source;
  if (script === undefined || source.isOwnScript) return source.load();
  const origin = `Ansible's password comes from the script ${quote(script, 200)}`;
  const consent = await session.confirm(`${origin}. Run it?`, 'Run the Script');
  if (consent === undefined) return fail('no-key', `${origin}, which is not run unasked.`);
  return consent ? source.load() : CANCELLED;
}

export async function keyNamed(
  session: Session,
  sources: readonly KeySource[],
  name: string,
): Promise<Result<Key>> {
  const source = sources.find((candidate) => candidate.name === name);
  return source ? loadWithConsent(session, source) : fail('no-key', `There is no key named ${quote(name)}.`);
}
