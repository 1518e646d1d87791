import { applyAndReport } from '../session/report.ts';
import type { Command } from '../session/session.ts';
import { choicesFor, namedChoice } from './choice.ts';
import { decryptedValues, spellings } from './remembered.ts';
import { placeOfSecrets } from './surroundings.ts';
import { unlock } from '../keys/unlock.ts';
import { WORK } from './work.ts';

export const encrypt: Command = async (session, args) => {
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const { document } = place.value;
  const groups = await choicesFor(session, place.value, args);
  if (!groups.ok) return groups;
  const edit = await session.run(WORK.encryptAt, { source: document, groups: groups.value });
  if (edit.ok) spellings.add(document.uri, edit.value.spellings);
  return applyAndReport(session, document, 'Encrypted', edit);
};

export const reencrypt: Command = async (session, args) => {
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const named = namedChoice(args);
  if (!named.ok) return named;
  const { document, spans } = place.value;
  const { result } = await unlock(session, place.value, args.key, (keys) =>
    session.run(WORK.reencrypt, { source: document, spans, all: args.all, choice: { ...named.value, keys } }),
  );
  const report = await applyAndReport(session, document, 'Re-encrypted', result);
  // The file has moved on, and a value that is plain just now should follow it.
  if (report.ok && args.all) decryptedValues.forget(document.uri);
  return report;
};
