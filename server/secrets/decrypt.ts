import { listOf, plural } from '../../shared/base/quantities.ts';
import { fail, type Failed, ok, type Result } from '../../shared/base/result.ts';
import type { Key } from '../../shared/ciphers/parts/key.ts';
import { type CommandArguments, serverCommandId } from '../../shared/contract.ts';
import type { OpenSecret } from '../../shared/edits/decrypt.ts';
import { joinWarnings } from '../../shared/edits/edit.ts';
import { isSamePlace } from '../../shared/edits/neighbours.ts';
import { quote } from '../../shared/text/display.ts';
import { applyAndReport } from '../session/report.ts';
import type { Command, Document, Session } from '../session/session.ts';
import { decryptedValues, spellings } from './remembered.ts';
import { placeOfSecrets } from './surroundings.ts';
import { unlock } from '../keys/unlock.ts';
import { WORK } from './work.ts';

export interface OpenPlace {
  readonly document: Document;
  readonly secrets: readonly OpenSecret[];
  readonly keys: readonly Key[];
}

export async function openAt(session: Session, args: CommandArguments): Promise<Result<OpenPlace>> {
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const { format, variant } = args;
  const { result, keys } = await unlock(session, place.value, args.key, (known) =>
    session.run(WORK.openSecrets, {
      source: document,
      spans,
      format,
      all: args.all,
      keys: known.map((key) => ({ ...key, variant: variant ?? key.variant })),
    }),
  );
  return result.ok ? ok({ document, secrets: result.value, keys }) : result;
}

const offeringPeek = ({ error: { code, message } }: Failed): Failed => ({
  ok: false,
  error: {
    code,
    message: `${message} Peek Secret shows the text without writing it.`,
    remedy: { title: 'Peek Secret', command: serverCommandId('peekSecret') },
  },
});

function remember({ document: { uri }, secrets }: OpenPlace): void {
  const values = secrets.flatMap(({ ciphertext, format, start, keyId, keyName, placeName }) =>
    keyName === undefined
      ? []
      : { ciphertext, format, offset: start, keyId, decrypted: { placeName, keyName } },
  );
  decryptedValues.forget(uri, (old) => values.some((value) => isSamePlace(old, value)));
  decryptedValues.add(uri, values);
}

/** Also replaces a plain time hash with its data. */
export const decrypt: Command = async (session, args) => {
  const opened = await openAt(session, args);
  if (!opened.ok) return opened;
  const { document, secrets, keys } = opened.value;
  if (secrets.length === 0 && args.all) return fail('not-found', 'There is no ciphertext in this document.');
  const edit = await session.run(WORK.writePlaintexts, {
    source: document,
    secrets,
    spellings: spellings.in(document.uri),
  });
  if (!edit.ok) return edit.error.code === 'unsafe' ? offeringPeek(edit) : edit;

  const used = keys.filter(({ name }) => secrets.some(({ keyName }) => keyName === name));
  const names = listOf(
    used.map(({ name }) => quote(name)),
    'and',
  );
  const report = await applyAndReport(
    session,
    document,
    used.length > 0 ? 'Decrypted' : 'Decoded',
    ok({
      ...edit.value,
      summary: plural(secrets.length, 'value') + (used.length > 0 ? ` with the key ${names}` : ''),
      warning: joinWarnings([
        edit.value.warning,
        ...used.map(({ name, retired }) => retired && `${quote(name)}: ${retired.error.message}`),
      ]),
    }),
  );
  if (report.ok) remember(opened.value);
  return report;
};
