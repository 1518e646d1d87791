import { all, ok, type Result } from '../base/result.ts';
import { decryptAny, decryptText, openedAsText, type OpenedText } from '../ciphers/decrypt.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { lineEndingOf } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { onLine } from '../literals/targets.ts';
import { overlap, writeValues } from '../literals/write-values.ts';
import { byStart, type Replacement, type Span } from '../text/span.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { type Edit, joinWarnings } from './edit.ts';
import { placeNameOf } from './neighbours.ts';
import { allSecrets, type Secret, secretsAt } from './secrets.ts';
import { restoreSpelling, type Spelling } from './spellings.ts';
import { type TextChange, textChange } from './write-text.ts';

export interface OpenRequest {
  readonly source: SourceText;
  readonly spans: readonly Span[];
  readonly keys: readonly Key[];
  readonly format?: string | undefined;
  /** Every ciphertext in the document, whatever the spans. */
  readonly all?: boolean | undefined;
}

export type OpenSecret = Secret & OpenedText & { readonly placeName: string };

/** All of them, or the first that fails. */
export async function openSecrets({
  source,
  spans,
  keys,
  format,
  all: wantsAll,
}: OpenRequest): Promise<Result<OpenSecret[]>> {
  const document = await readDocument(source);
  const secrets = wantsAll ? allSecrets(document) : secretsAt(document, spans, format);
  if (!secrets.ok) return secrets;
  const opened: OpenSecret[] = [];
  for (const secret of secrets.value) {
    const bytes = await decryptAny(secret.ciphertext, keys, format, document.formatsAt(secret.start));
    const result = bytes.ok ? openedAsText(bytes.value) : bytes;
    if (!result.ok) return onLine<never>(source.text, secret, secrets.value.length, result);
    opened.push({ ...secret, ...result.value, placeName: placeNameOf(document, secret.target) });
  }
  return ok(opened);
}

export interface TextToOpen {
  readonly ciphertext: string;
  readonly keys: readonly Key[];
  /** Left out where the document has no settings for the ciphertext, so that it need not be parsed. */
  readonly source: SourceText | undefined;
  readonly offset: number;
}

export const openText = async ({
  ciphertext,
  keys,
  source,
  offset,
}: TextToOpen): Promise<Result<OpenedText>> =>
  decryptText(ciphertext, keys, undefined, source && (await readDocument(source)).formatsAt(offset));

export const UNPROVEN = 'The text is too short for this format to prove the key right.';

function changeFor(
  document: KnownDocument,
  { target, text, origin, format }: OpenSecret,
): Result<TextChange> {
  return origin === 'source'
    ? ok({ target, value: text, verbatim: true })
    : textChange(document, target, text, { format, isAsWritten: origin === 'as-written' });
}

async function write(
  document: KnownDocument,
  secrets: readonly OpenSecret[],
  restored: Replacement[],
): Promise<Result<Edit>> {
  const changes = all(
    secrets.map((secret) =>
      onLine(document.text, secret, secrets.length + restored.length, changeFor(document, secret)),
    ),
  );
  if (!changes.ok) return changes;
  const written = await writeValues(document, changes.value);
  if (!written.ok) return written;
  const eol = lineEndingOf(document.text);
  const hasOtherEndings = written.value.some(({ text }) => /[\r\n]/.test(text.replaceAll(eol, '')));
  return ok({
    replacements: [...restored, ...written.value].sort(byStart),
    warning: joinWarnings([
      hasOtherEndings && "Its line endings are not the document's, and the editor may convert them.",
      ...changes.value.map(({ warning }) => warning),
    ]),
  });
}

/** A value whose spelling is among `spellings` comes back in that. */
export async function writePlaintexts(request: {
  source: SourceText;
  secrets: readonly OpenSecret[];
  spellings: readonly Spelling[];
}): Promise<Result<Edit>> {
  const { source, secrets, spellings } = request;
  const document = await readDocument(source);
  const restored = secrets.map((secret) => restoreSpelling(source.text, secret, secret.text, spellings));
  const edit = await write(
    document,
    secrets.filter((_, index) => !restored[index]),
    restored.filter((replacement) => replacement !== undefined),
  );
  // Another ciphertext in the same string may need all of that string written anew.
  const whole = edit.ok && overlap(edit.value.replacements) ? await write(document, secrets, []) : edit;
  // A spelling opens only under its own plaintext, and so proves it.
  const isProven = secrets.every(({ certain }, index) => certain || restored[index]);
  const question = { text: `${UNPROVEN} Replace the ciphertext with the result?`, action: 'Replace' };
  return whole.ok && !isProven ? ok({ ...whole.value, question }) : whole;
}
