// Working with a secret while only its ciphertext is ever in the document.
import { CANCELLED, DONE, fail, ok, type Result } from '../../shared/base/result.ts';
import { ciphertextAt } from '../../shared/ciphers/find.ts';
import type { CommandArguments, PluginRequests, Report } from '../../shared/contract.ts';
import { type OpenSecret, UNPROVEN } from '../../shared/edits/decrypt.ts';
import type { DescribedEdit } from '../../shared/edits/edit.ts';
import { quote } from '../../shared/text/display.ts';
import { relocate, type Span } from '../../shared/text/span.ts';
import { currentTimestamp } from '../session/clock.ts';
import { applyAndReport, consentTo, reportOf } from '../session/report.ts';
import type { Command, Document, Session } from '../session/session.ts';
import { checkWritable, choicesFor } from './choice.ts';
import { openAt, type OpenPlace } from './decrypt.ts';
import { placeOfSecrets, withHistory } from './surroundings.ts';
import { WORK } from './work.ts';

export const NEEDS_PLUGIN = fail(
  'unsupported',
  'This editor has no private place for a secret. Use "hashlens encrypt" and "hashlens decrypt".',
);
const MOVED = fail(
  'changed',
  'The document was closed, or changed around this place. Undo that and try again, or copy the value.',
);

async function openOne(
  session: Session,
  args: CommandArguments,
): Promise<Result<OpenPlace & { secret: OpenSecret }>> {
  const opened = await openAt(session, args);
  if (!opened.ok) return opened;
  const [secret, another] = opened.value.secrets;
  return secret && !another
    ? ok({ ...opened.value, secret })
    : fail('usage', 'Put the cursor on one ciphertext.');
}

/** The value of a Kubernetes Secret at the one cursor, if that is where it is and it is no ciphertext. */
async function secretDataAt(
  session: Session,
  args: CommandArguments,
): Promise<Result<(Span & { document: Document; text: string }) | undefined>> {
  const place = session.placeOf(args);
  const [span, another] = place.ok ? place.value.spans : [];
  if (!place.ok || !span || another) return ok(undefined);
  const { document } = place.value;
  if (!document.text.includes('Secret') || ciphertextAt(document.text, span.start)) return ok(undefined);
  const data = await session.run(WORK.readSecretData, { source: document, span });
  return data.ok ? ok(data.value && { ...data.value, document }) : data;
}

const titleOf = ({ keyName, certain }: OpenSecret): string =>
  (keyName === undefined ? 'Not encrypted' : `Decrypted with the key ${quote(keyName)}`) +
  (certain ? '' : `. ${UNPROVEN}`);

/** The text at the cursor, with what is to be said of it. */
async function readOne(
  session: Session,
  args: CommandArguments,
): Promise<Result<{ title: string; text: string; certain: boolean }>> {
  const data = await secretDataAt(session, args);
  if (!data.ok) return data;
  if (data.value)
    return ok({ title: 'Kubernetes Secret: base64, not encrypted', text: data.value.text, certain: true });
  const opened = await openOne(session, args);
  return opened.ok ? ok({ ...opened.value.secret, title: titleOf(opened.value.secret) }) : opened;
}

export const peekSecret: Command = async (session, args) => {
  const secret = await readOne(session, args);
  if (!secret.ok) return secret;
  await session.reveal(secret.value.title, secret.value.text, args);
  return ok({});
};

export const copySecret: Command = async (session, args) => {
  if (!session.plugin) return NEEDS_PLUGIN;
  const secret = await readOne(session, args);
  if (!secret.ok) return secret;
  const { text, certain } = secret.value;
  await session.plugin('hashlens/copy', { text });
  return reportOf('Copied the plaintext.', certain ? undefined : UNPROVEN);
};

interface Typing {
  readonly title: string;
  readonly document: Document;
  readonly span: Span;
  readonly text: string;
  /** For the report, where it is not "Encrypted". */
  readonly verb?: string;
  readonly args?: CommandArguments;
  write(source: Document, span: Span, value: string): Promise<Result<DescribedEdit>>;
}

/** What was typed exists nowhere else, so after any failure it is put before the user again. */
export async function typeSecret(session: Session, typing: Typing): Promise<Result<Report>> {
  let request: PluginRequests['hashlens/editSecret']['params'] = {
    title: typing.title,
    text: typing.text,
    uri: typing.document.uri,
  };
  for (;;) {
    const value = await session.plugin?.('hashlens/editSecret', request);
    if (typeof value !== 'string') return CANCELLED;
    if (value === typing.text) return reportOf('Nothing was changed.');
    const opened = session.documentAt(typing.document.uri);
    const current = opened && (await withHistory(session, opened, typing.args));
    const span = current && relocate(typing.span, typing.document.text, current.text);
    const outcome = span
      ? await applyAndReport(
          session,
          current,
          typing.verb ?? 'Encrypted',
          await typing.write(current, span, value),
        )
      : MOVED;
    if (outcome.ok) return outcome;
    request = { ...request, text: value, problem: outcome.error.message };
  }
}

export const editSecret: Command = async (session, args) => {
  if (!session.plugin) return NEEDS_PLUGIN;
  const data = await secretDataAt(session, args);
  if (!data.ok) return data;
  if (data.value) {
    const { document, text, ...span } = data.value;
    const write: Typing['write'] = (source, at, value) =>
      session.run(WORK.writeSecretData, { source, span: at, value });
    return typeSecret(session, { title: 'Edit Secret', verb: 'Wrote', document, span, text, write });
  }
  const opened = await openOne(session, args);
  if (!opened.ok) return opened;
  const { document, secret, keys } = opened.value;
  const key = keys.find(({ name }) => name === secret.keyName);
  if (!key) return fail('usage', 'A plain time hash holds no secret. Replace it with its data to edit it.');
  const writable = checkWritable(key);
  if (!writable.ok) return writable;
  const question = {
    text: `${UNPROVEN} Edit the result, and encrypt it with the key ${quote(key.name)}?`,
    action: 'Edit',
  };
  const consent = secret.certain ? DONE : await consentTo(session, question);
  if (!consent.ok) return consent;
  const choice = {
    // An identity may need one of the others as its passphrase.
    keys: [
      { ...key, variant: args.variant ?? key.variant },
      ...(secret.reader ? keys.filter((other) => other !== key) : []),
    ],
    format: secret.format,
    timestamp: currentTimestamp(),
  };
  return typeSecret(session, {
    title: 'Edit Secret',
    args,
    document,
    span: secret,
    text: secret.text,
    write: (source, { start, end }, value) =>
      session.run(WORK.reencrypt, { source, spans: [{ start, end }], choice, value }),
  });
};

export const insertSecret: Command = async (session, args) => {
  if (!session.plugin) return NEEDS_PLUGIN;
  const place = await placeOfSecrets(session, args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const [span, another] = spans;
  if (!span || another) return fail('usage', 'A secret is inserted at one cursor.');
  const groups = await choicesFor(session, place.value, args, { isInsertion: true });
  if (!groups.ok) return groups;
  const choice = groups.value[0]?.choice;
  if (!choice) throw new Error('A cursor was in no group.');
  return typeSecret(session, {
    title: 'Insert Secret',
    args,
    document,
    span,
    text: '',
    write: (source, at, value) => session.run(WORK.insertEncrypted, { source, spans: [at], choice, value }),
  });
};
