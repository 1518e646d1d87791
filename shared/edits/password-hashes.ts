// Hash as Password: of values in the document, or of a password that was never in it.
import { plural } from '../base/quantities.ts';
import { ok, type Result } from '../base/result.ts';
import { isProse } from '../literals/recognise-syntax.ts';
import type { SourceText } from '../literals/source-text.ts';
import { onLine, type Target } from '../literals/targets.ts';
import { findScheme, hashPassword } from '../passwords/make.ts';
import { toUtf8 } from '../text/bytes.ts';
import { applyReplacements, difference, type Span } from '../text/span.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { type DescribedEdit, joinWarnings } from './edit.ts';
import { askIfMisdecoded } from './hashed-text.ts';
import { insertionAt } from './insertion.ts';
import { valuesAt } from './values.ts';
import { NO_FORMAT, writeTexts } from './write-text.ts';

interface Request {
  readonly source: SourceText;
  readonly spans: readonly Span[];
  readonly scheme: string | undefined;
}

/** Files that are known to take a dollar sign as it stands, though their strings are not known. */
const TAKES_HASHES = /htpasswd|passwd|shadow|^\.?users$|\.(?:sql|ldif|csv|tsv)$/i;
const MAY_EXPAND =
  "Hashlens does not know this file's syntax. If a dollar sign is special in it, escape each one.";

async function writeHashes(
  document: KnownDocument,
  schemeId: string | undefined,
  passwords: readonly { target: Target; password: Uint8Array }[],
): Promise<Result<DescribedEdit>> {
  const scheme = findScheme(schemeId);
  if (!scheme.ok) return scheme;
  const isUnknown = document.syntax === undefined;
  const texts = [];
  for (const { target, password } of passwords) {
    const hash = await hashPassword(scheme.value, password);
    if (!hash.ok) return onLine<never>(document.text, target, passwords.length, hash);
    texts.push({ target, text: hash.value, isAsWritten: isUnknown });
  }
  const edit = await writeTexts(document, texts);
  if (!edit.ok) return edit;
  const mayExpand = isUnknown && !isProse(document) && !TAKES_HASHES.test(document.fileName);
  return ok({
    ...edit.value,
    summary: `${plural(texts.length, 'password')} with ${scheme.value.name}`,
    warning: joinWarnings([edit.value.warning, mayExpand && MAY_EXPAND, scheme.value.warning]),
  });
}

export async function hashPasswordsAt({ source, spans, scheme }: Request): Promise<Result<DescribedEdit>> {
  const document = await readDocument(source);
  const values = valuesAt(document, spans, NO_FORMAT);
  if (!values.ok) return values;
  const edit = await writeHashes(
    document,
    scheme,
    values.value.map(({ target, plaintext }) => ({ target, password: toUtf8(plaintext) })),
  );
  return edit.ok
    ? ok({
        ...edit.value,
        question: askIfMisdecoded(
          values.value.map(({ target }) => target),
          'Hash Anyway',
        ),
      })
    : edit;
}

export async function insertPasswordHash({
  source,
  spans,
  scheme,
  password,
}: Request & { password: Uint8Array }): Promise<Result<DescribedEdit>> {
  const insertion = await insertionAt(source, spans);
  if (!insertion.ok) return insertion;
  const { document, target } = insertion.value;
  const edit = await writeHashes(document, scheme, [{ target, password }]);
  return edit.ok
    ? ok({
        ...edit.value,
        replacements: [difference(source.text, applyReplacements(document.text, edit.value.replacements))],
      })
    : edit;
}
