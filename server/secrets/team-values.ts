// The commands on one value of a SOPS or dotenvx file.
import { fail, ok, type Result } from '../../shared/base/result.ts';
import { plaintextAsText } from '../../shared/ciphers/decrypt.ts';
import { type CommandArguments, serverCommandId } from '../../shared/contract.ts';
import { SECRET_IS_THERE } from '../../shared/edits/insertion.ts';
import { teamTokenAt, teamToolOf } from '../../shared/sealed/parts/kind.ts';
import type { FileValue } from '../../shared/sealed/parts/view.ts';
import { quote } from '../../shared/text/display.ts';
import { coversAll, isEmpty, lineAround, type Span } from '../../shared/text/span.ts';
import { surroundedPlace } from '../project/surroundings.ts';
import { applyAndReport, reportOf } from '../session/report.ts';
import type { Command, Document, Session } from '../session/session.ts';
import { withAccess } from './sealed/access.ts';
import { SEALED_WORK as WORK } from './sealed/work.ts';
import { NEEDS_PLUGIN, typeSecret } from './typed-secrets.ts';

async function oneCursor(
  session: Session,
  args: CommandArguments,
): Promise<Result<{ document: Document; span: Span }>> {
  const place = await surroundedPlace(session, args);
  if (!place.ok) return place;
  const [span, another] = place.value.spans;
  return span && !another
    ? ok({ document: place.value.document, span })
    : fail('usage', 'Put the cursor on one value.');
}

async function readOne(
  session: Session,
  args: CommandArguments,
): Promise<Result<FileValue & { document: Document; text: string }>> {
  const place = await oneCursor(session, args);
  if (!place.ok) return place;
  const { document: file, span } = place.value;
  const { result } = await withAccess(session, file, args, (access) =>
    session.run(WORK.readValue, { file, where: { span }, ...access }),
  );
  if (!result.ok) return result;
  const text = plaintextAsText(result.value.bytes, true);
  return text === undefined
    ? fail('not-text', 'It holds binary data, not text. "hashlens get" prints the bytes.')
    : ok({ ...result.value, document: file, text });
}

export const peekSecret: Command = async (session, args) => {
  const value = await readOne(session, args);
  if (!value.ok) return value;
  const { name, isSecret, text, warning } = value.value;
  await session.reveal(
    [
      `${quote(name)}, ${isSecret ? 'decrypted' : 'not encrypted'}`,
      ...(warning ? [warning.slice(0, -1)] : []),
    ].join('. '),
    text,
    args,
  );
  return ok({});
};

export const copySecret: Command = async (session, args) => {
  if (!session.plugin) return NEEDS_PLUGIN;
  const value = await readOne(session, args);
  if (!value.ok) return value;
  await session.plugin('hashlens/copy', { text: value.value.text });
  return reportOf('Copied the plaintext.', value.value.warning);
};

const writer =
  (session: Session, args: CommandArguments) =>
  async (file: Document, span: Span, value: string): ReturnType<Parameters<typeof typeSecret>[1]['write']> =>
    (
      await withAccess(session, file, args, (access) =>
        session.run(WORK.writeValue, { file, where: { span }, value, ...access }),
      )
    ).result;

export const editSecret: Command = async (session, args) => {
  if (!session.plugin) return NEEDS_PLUGIN;
  const value = await readOne(session, args);
  if (!value.ok) return value;
  const { document, text, start, end } = value.value;
  return typeSecret(session, {
    title: 'Edit Secret',
    document,
    span: { start, end },
    text,
    write: writer(session, args),
  });
};

export const insertSecret: Command = async (session, args) => {
  if (!session.plugin) return NEEDS_PLUGIN;
  const place = await oneCursor(session, args);
  if (!place.ok) return place;
  const { document, span } = place.value;
  // A trial finds what is wrong before anything is typed.
  const trial = await writer(session, args)(document, span, 'trial');
  if (!trial.ok) return trial;
  const { start, end } = lineAround(document.text, span.start, 500);
  if (
    isEmpty(span) &&
    teamTokenAt(
      document.text,
      Math.min(end, start + document.text.slice(start, end).search(/ENC\[|encrypted:|$/)),
    )
  )
    return SECRET_IS_THERE;
  return typeSecret(session, {
    title: 'Insert Secret',
    document,
    span,
    text: '',
    write: writer(session, args),
  });
};

const editing =
  (verb: string, work: typeof WORK.encryptValues, usesCursors = true): Command =>
  async (session, args) => {
    const place = await surroundedPlace(session, args);
    if (!place.ok) return place;
    const { document: file, spans: cursors } = place.value;
    const spans = args.all ? [{ start: 0, end: file.text.length }] : usesCursors ? cursors : [];
    const { result } = await withAccess(session, file, args, (access) =>
      session.run(work, { file, spans, ...access }),
    );
    return applyAndReport(session, file, verb, result);
  };

export const encrypt = editing('Encrypted', WORK.encryptValues);

const ONLY_ALL = {
  ok: false,
  error: {
    code: 'unsafe',
    message:
      'sops refuses a file in which one value is decrypted. Peek Secret shows it, and Open Decrypted edits the file. To decrypt it for good, select all of it.',
    remedy: { title: 'Peek Secret', command: serverCommandId('peekSecret') },
  },
} as const;

export const decrypt: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  const { document, spans } = place.value;
  const isAll = args.all ?? spans.some((span) => coversAll(document.text, span));
  return teamToolOf(document) === 'sops' && !isAll
    ? ONLY_ALL
    : editing('Decrypted', WORK.decryptValues)(session, args);
};

/** For SOPS it is a new data key. The values of dotenvx are passed over, and named as such. */
export const reencrypt: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (!place.ok) return place;
  if (teamToolOf(place.value.document) !== 'sops')
    return (await import('./encrypt.ts')).reencrypt(session, args);
  return args.key === undefined
    ? (await import('./sealed/recipients.ts')).changeRecipients(session, args)
    : fail(
        'usage',
        'A SOPS file has recipients, and no shared key. Manage Recipients ("hashlens recipients") changes them.',
      );
};

export const updateMac: Command = async (session, args) => {
  const place = session.placeOf(args);
  if (place.ok && teamToolOf(place.value.document) !== 'sops')
    return fail('not-found', 'This is not a SOPS file.');
  return editing('Updated', WORK.encryptValues, false)(session, { ...args, all: false });
};
