import { plural } from '../base/quantities.ts';
import { all, ok, type Result } from '../base/result.ts';
import { ciphertextAt, isEncrypted } from '../ciphers/find.ts';
import { DEFAULT_FORMAT } from '../ciphers/formats.ts';
import type { SourceText } from '../literals/source-text.ts';
import { distinct } from '../literals/targets.ts';
import { toUtf8 } from '../text/bytes.ts';
import { applyReplacements, difference, type Span } from '../text/span.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { type DescribedEdit, joinWarnings } from './edit.ts';
import { askIfMisdecoded, NOT_UNICODE } from './hashed-text.ts';
import { type Encryption, placeCiphertexts } from './place-ciphertexts.ts';
import { describeSealings, type SealingChoice, sealingFor } from './sealing.ts';
import { noteSpelling, type Spelling } from './spellings.ts';
import { isGuess } from './unknown-syntax.ts';
import { insertionAt } from './insertion.ts';
import { type Value, valueAt } from './values.ts';

export interface EncryptRequest {
  readonly source: SourceText;
  readonly spans: readonly Span[];
  readonly choice: SealingChoice;
}

type Chosen = Value & { readonly choice: SealingChoice };

const ENCRYPT_AGAIN = {
  text: 'This is encrypted already. Encrypt its ciphertext once more? Re-encrypt changes its key instead.',
  action: 'Encrypt Twice',
};

function isCiphertext({ plaintext }: Value): boolean {
  const text = plaintext.trim();
  const found = ciphertextAt(text, 0);
  return found?.end === text.length && found.envelope.ok && isEncrypted(found);
}

async function place(
  document: KnownDocument,
  values: readonly Chosen[],
): Promise<Result<DescribedEdit & { encryptions: Encryption[] }>> {
  const encryptions = all(
    values.map(({ target, plaintext, isAsWritten, choice }): Result<Encryption> => {
      const sealing = sealingFor(choice, document.formatsAt(target.start));
      const origin = isAsWritten ? 'as-written' : undefined;
      return sealing.ok
        ? ok({ target, plaintext: toUtf8(plaintext), sealing: { ...sealing.value, origin } })
        : sealing;
    }),
  );
  if (!encryptions.ok) return encryptions;
  const edit = await placeCiphertexts(document, encryptions.value);
  const summary = `${plural(values.length, 'value')} ${describeSealings(encryptions.value)}`;
  return edit.ok ? ok({ ...edit.value, summary, encryptions: encryptions.value }) : edit;
}

/** In order, with several cursors in one string counted once. */
function valuesOf(
  document: KnownDocument,
  groups: readonly Omit<EncryptRequest, 'source'>[],
): Result<Chosen[]> {
  const values = all(
    groups.flatMap(({ spans, choice }) =>
      spans.map((span): Result<Chosen & Span> => {
        const value = valueAt(document, span, choice.format ?? DEFAULT_FORMAT.id);
        return value.ok
          ? ok({ ...value.value, choice, start: value.value.target.start, end: value.value.target.end })
          : value;
      }),
    ),
  );
  return values.ok ? distinct(values.value) : values;
}

export async function encryptAt({
  source,
  groups,
}: {
  source: SourceText;
  groups: readonly Omit<EncryptRequest, 'source'>[];
}): Promise<Result<DescribedEdit & { spellings: Spelling[] }>> {
  const document = await readDocument(source);
  const values = valuesOf(document, groups);
  if (!values.ok) return values;
  const edit = await place(document, values.value);
  if (!edit.ok) return edit;
  const { replacements, encryptions, summary } = edit.value;
  const mayHaveEscapes = values.value.some(
    ({ target }) =>
      target.kind !== 'source' && target.value.includes('\\') && isGuess(document, target, target.value),
  );
  return ok({
    replacements,
    summary,
    warning: joinWarnings([
      edit.value.warning,
      mayHaveEscapes &&
        "Hashlens does not know this file's syntax, so the backslashes were encrypted as they stand.",
    ]),
    question:
      askIfMisdecoded(
        values.value.map(({ target }) => target),
        'Encrypt Anyway',
      ) ?? (values.value.some(isCiphertext) ? ENCRYPT_AGAIN : undefined),
    // Several parts of one string may have become one replacement.
    spellings:
      replacements.length === encryptions.length
        ? replacements.flatMap((replacement, index) =>
            noteSpelling(source.text, replacement, encryptions[index]?.plaintext ?? new Uint8Array()),
          )
        : [],
  });
}

/** Puts the ciphertext of a value that was never in the document at a cursor, or in place of a selection. */
export async function insertEncrypted(
  request: EncryptRequest & { readonly value: string },
): Promise<Result<DescribedEdit>> {
  const { source, spans, choice, value } = request;
  const insertion = value.isWellFormed() ? await insertionAt(source, spans) : NOT_UNICODE;
  if (!insertion.ok) return insertion;
  const { document, target } = insertion.value;
  const edit = await place(document, [{ target, plaintext: value, choice }]);
  if (!edit.ok) return edit;
  const { replacements, summary, warning } = edit.value;
  return ok({
    summary,
    warning,
    replacements: [difference(source.text, applyReplacements(document.text, replacements))],
  });
}
