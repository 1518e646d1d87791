// Settles how a new value is encrypted: as the arguments say, or else like the ciphertexts around it.
import { CANCELLED, DONE, failAt, ok, type Result } from '../../shared/base/result.ts';
import { isNamedBy } from '../../shared/ciphers/decrypt.ts';
import { findFormat } from '../../shared/ciphers/formats.ts';
import { ansibleVault } from '../../shared/ciphers/formats/ansible-vault.ts';
import type { Key } from '../../shared/ciphers/parts/key.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import type { Neighbour } from '../../shared/edits/neighbours.ts';
import { askAboutKey, type Precedent, type SealingChoice } from '../../shared/edits/sealing.ts';
import { quote } from '../../shared/text/display.ts';
import type { Span } from '../../shared/text/span.ts';
import type { KeySource } from '../keys/key-source.ts';
import { keyNamed, keySources, loadQuietly, NO_KEY } from '../keys/keyring.ts';
import { timestampIn } from '../session/clock.ts';
import { consentTo } from '../session/report.ts';
import type { Place, Session } from '../session/session.ts';
import { decryptedValues } from './remembered.ts';
import { tryKeys } from '../keys/unlock.ts';
import { WORK } from './work.ts';

/** What the arguments themselves say. */
export function namedChoice(args: CommandArguments): Result<Omit<SealingChoice, 'keys'>> {
  const timestamp = timestampIn(args);
  if (!timestamp.ok) return timestamp;
  const format = args.format === undefined ? undefined : findFormat(args.format);
  if (format?.ok === false) return format;
  const { key: keyName, variant, encoding, vaultId } = args;
  return ok({ keyName, format: format?.value.id, variant, encoding, vaultId, timestamp: timestamp.value });
}

export const checkWritable = ({ name, retired }: Key): Result<void> =>
  retired ? failAt(`The key ${quote(name)}`, retired) : DONE;

/** The format's own tool knows best, so its passwords come first. */
function sourcesFor(format: string, sources: readonly KeySource[]): KeySource[] {
  const rankOf = ({ onlyFor, standing }: KeySource): number => (standing ? 2 : onlyFor ? 0 : 1);
  return sources
    .filter(({ onlyFor = format, standing }) => onlyFor === format && standing !== 'retired')
    .sort((a, b) => rankOf(a) - rankOf(b));
}

interface Search {
  readonly session: Session;
  readonly place: Place;
  readonly neighbours: readonly Neighbour[];
  /** The default first. */
  readonly sources: readonly KeySource[];
  /** What was typed for the command's other values, so that nobody is asked twice. */
  readonly obtained: Key[];
}

type Found = Result<{ readonly key: Key; readonly precedent?: Precedent | undefined }>;

const precedentOf = (
  { session, place, neighbours }: Search,
  keys: readonly Key[],
): Promise<Result<Precedent>> =>
  session.run(WORK.findPrecedent, {
    source: place.document,
    neighbours,
    keys: keys.filter(({ retired }) => !retired),
  });

/** A key that was settled without the neighbours. It is in doubt unless it opens one of the `witnesses`. */
async function withSettledKey(
  search: Search,
  key: Result<Key>,
  witnesses: readonly Neighbour[],
): Promise<Found> {
  if (!key.ok) return key;
  const writable = checkWritable(key.value);
  if (!writable.ok) return writable;
  if (search.neighbours.length === 0) return ok({ key: key.value });
  const own = await precedentOf({ ...search, neighbours: witnesses }, [key.value]);
  if (!own.ok && witnesses.length > 0) {
    const consent =
      own.error.code === 'cancelled'
        ? own
        : await consentTo(search.session, askAboutKey(key.value.name, 'Encrypt Anyway'));
    if (!consent.ok) return consent;
  }
  // Another key's ciphertext still shows the variant.
  const precedent = own.ok ? own : await precedentOf(search, (await loadQuietly(search.sources)).keys);
  return ok({ key: key.value, precedent: precedent.ok ? precedent.value : undefined });
}

/** With no key yet, the user is led through making one. */
async function defaultKey({ session, place, sources }: Search): Promise<Result<Key>> {
  // If the default key cannot be read, no other may quietly take its place.
  if (sources[0]) return keyNamed(session, sources, sources[0].name);
  const created = await session.plugin?.('hashlens/createKey', {});
  if (created === undefined) return NO_KEY;
  return created === null
    ? CANCELLED
    : keyNamed(session, await keySources(session, place.document.uri), created);
}

async function keyOfNeighbours(search: Search): Promise<Found> {
  const { session, sources, neighbours } = search;
  const [nearest] = neighbours;
  if (!nearest) return withSettledKey(search, await defaultKey(search), []);
  const mayType = nearest.decrypted !== undefined || sources.length === 0;
  const { result, keys } = await tryKeys(
    session,
    {
      sources,
      first: search.obtained,
      request: mayType ? 'To encrypt this value like that one, type or paste its key.' : undefined,
    },
    (known) => precedentOf({ ...search, neighbours: [nearest] }, known),
  );
  const key = keys.find(({ name }) => result.ok && name === result.value.keyName);
  if (key && result.ok) return ok({ key, precedent: result.value });
  if (!result.ok && result.error.code === 'cancelled') return result;
  const named = keys.find((each) => isNamedBy(each, nearest.keyId));
  return withSettledKey(search, named ? ok(named) : await defaultKey(search), [nearest]);
}

/** A choice for each group of cursors that goes by other ciphertexts. */
export async function choicesFor(
  session: Session,
  { document, spans }: Place,
  args: CommandArguments,
  { isInsertion = false } = {},
): Promise<Result<{ spans: Span[]; choice: SealingChoice }[]>> {
  const named = namedChoice(args);
  if (!named.ok) return named;
  const known = await keySources(session, document.uri);
  const setting = (await session.settingsFor(document.uri))['encrypt.format'];
  const plan = await session.run(WORK.planEncryption, {
    source: document,
    spans,
    isInsertion,
    format: named.value.format,
    configuredFormat: setting === 'auto' ? undefined : setting,
    hasOnlyVaultKeys: known.length > 0 && known.every(({ onlyFor }) => onlyFor === ansibleVault.id),
    decrypted: decryptedValues.in(document.uri),
  });
  if (!plan.ok) return plan;

  const choices = [];
  const obtained: Key[] = [];
  for (const { format, neighbours, ...group } of plan.value) {
    const place = { document, spans: group.spans };
    const everySource = await keySources(session, document.uri, place, format);
    const search = { session, place, neighbours, obtained, sources: sourcesFor(format, everySource) };
    const name = args.key ?? search.sources.find((source) => source.name === args.vaultId)?.name;
    const present = neighbours.filter(({ decrypted }) => !decrypted);
    const found = await (name === undefined
      ? keyOfNeighbours(search)
      : withSettledKey(search, await keyNamed(session, everySource, name), present));
    if (!found.ok) return found;
    const { key, precedent } = found.value;
    if (everySource.every((source) => source.name !== key.name) && !obtained.includes(key))
      obtained.push(key);
    choices.push({
      spans: group.spans,
      choice: { ...named.value, format, keys: [key], keyName: key.name, precedent },
    });
  }
  return ok(choices);
}
