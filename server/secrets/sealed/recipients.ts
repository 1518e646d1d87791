// Manage Recipients, of a SOPS file.
import { recipientsIn } from '../../../shared/age/key-text.ts';
import { listOf, plural } from '../../../shared/base/quantities.ts';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { joinWarnings } from '../../../shared/edits/edit.ts';
import { DATA_KEY, randomKey } from '../../../shared/sealed/parts/view.ts';
import { membersOf, type Metadata } from '../../../shared/sops/metadata.ts';
import {
  changedMetadata,
  isPluginRecipient,
  type Keying,
  memberId,
  needsSops,
} from '../../../shared/sops/recipients.ts';
import { difference } from '../../../shared/text/span.ts';
import { surroundedPlace } from '../../project/surroundings.ts';
import { currentTimestamp } from '../../session/clock.ts';
import type { Query } from '../../session/job.ts';
import { applyAndReport } from '../../session/report.ts';
import type { Command, Session } from '../../session/session.ts';
import { dataKeyOf } from './access.ts';
import { ownRecipients } from './own-keys.ts';
import { adviceOnConfig } from './sops-config.ts';
import { SEALED_WORK as WORK } from './work.ts';

const STILL_READABLE = 'Those removed can still read the old commits, so change the secrets themselves.';

export const listRecipients: Query<'hashlens/recipients'> = async (session, args) => {
  const place = session.placeOf(args);
  const metadata = place.ok ? await session.run(WORK.readMetadata, place.value.document) : place;
  if (!metadata.ok) return metadata;
  const own = await ownRecipients(session, args.uri);
  const keyNames = new Map(
    own.ok ? own.value.map(({ recipient, keyName }) => [memberId(recipient), keyName]) : [],
  );
  const { groups, threshold } = metadata.value;
  return ok({
    threshold,
    groups: groups.map((group) =>
      membersOf(group).map((recipient) => ({ recipient, keyName: keyNames.get(memberId(recipient)) })),
    ),
  });
};

const rotated = async (session: Session, metadata: Metadata): Promise<Result<Keying>> =>
  needsSops(metadata)
    ? (await import('./sops-program.ts')).rotatedThroughSops(session, metadata)
    : session.run(WORK.rotated, metadata);

/** Only adding to a file of one key group keeps the data key. With nobody to add or remove, it just gets a new one. */
export const changeRecipients: Command = async (session, args) => {
  const place = await surroundedPlace(session, args);
  if (!place.ok) return place;
  const { document } = place.value;
  const [add, remove] = [(args.recipients ?? []).flatMap(recipientsIn), args.remove ?? []];
  if (args.recipients?.length && add.length === 0) return fail('usage', 'The recipient is empty.');
  const found = await dataKeyOf(session, document, args);
  if (!found.ok) return found;
  const { metadata, dataKey } = found.value;
  const changed = changedMetadata(metadata, { add, remove, group: args.group });
  if (!changed.ok) return changed;
  const keepsKey =
    add.length > 0 && remove.length === 0 && metadata.groups.length === 1 && !add.some(isPluginRecipient);
  const keying = keepsKey
    ? await session.run(WORK.widened, { metadata, dataKey, add })
    : await rotated(session, changed.value);
  if (!keying.ok) return keying;
  const saved = await session.run(WORK.rekeyed, {
    file: document,
    keying: keying.value,
    keys: [randomKey(DATA_KEY, dataKey)],
    timestamp: currentTimestamp(),
  });
  if (!saved.ok) return saved;

  const own = await ownRecipients(session, document.uri);
  const isOwn = (member: string): boolean =>
    own.ok && own.value.some(({ recipient }) => memberId(recipient) === memberId(member));
  const locksOut = remove.some(isOwn) && !changed.value.groups.flatMap(membersOf).some(isOwn);
  const changes = [
    add.length > 0 && `added ${plural(add.length, 'recipient')}`,
    remove.length > 0 && `removed ${plural(remove.length, 'recipient')}`,
    !keepsKey && 'made a new data key',
  ];
  return applyAndReport(
    session,
    document,
    'Updated',
    ok({
      replacements: [difference(document.text, saved.value.text)],
      summary: `the file: ${listOf(
        changes.filter((each) => each !== false),
        'and',
      )}`,
      warning: joinWarnings([
        await adviceOnConfig(session, document.uri, { add, remove }),
        remove.length > 0 && STILL_READABLE,
      ]),
      question: locksOut
        ? {
            text: 'That is your own key. Without it you may not be able to open the file again.',
            action: 'Remove It',
          }
        : undefined,
    }),
  );
};
