// The values of a Kubernetes Secret, which are base64 and not encrypted.
import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { BASE64 } from '../decoding/text-encodings.ts';
import { indexAround } from '../literals/parsed-document.ts';
import type { SourceText } from '../literals/source-text.ts';
import { type Target, targetAt } from '../literals/targets.ts';
import { toUtf8 } from '../text/bytes.ts';
import { asText } from '../text/display.ts';
import type { Span } from '../text/span.ts';
import { isSecretData } from '../tokens/parts/kubernetes.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import type { DescribedEdit } from './edit.ts';
import { NOT_UNICODE } from './hashed-text.ts';
import { writeTexts } from './write-text.ts';

function dataAt(document: KnownDocument, span: Span): Target | undefined {
  const body = document.literals[indexAround(document, span)]?.body;
  const target = body && targetAt(document, { start: body.start, end: body.start });
  if (!target?.ok || target.value.kind !== 'string' || !/^[A-Za-z0-9+/=\s]+$/.test(target.value.value))
    return undefined;
  const indent = /^\s*/.exec(document.text.slice(target.value.start, target.value.end))?.[0].length ?? 0;
  return isSecretData(document.text, target.value.start + indent) ? target.value : undefined;
}

/** `undefined` where the span is not in such a value. */
export async function readSecretData({
  source,
  span,
}: {
  source: SourceText;
  span: Span;
}): Promise<Result<(Span & { text: string }) | undefined>> {
  const target = dataAt(await readDocument(source), span);
  if (!target) return ok(undefined);
  const bytes = target.value.replace(/\s/g, '').length % 4 === 0 ? BASE64.decode(target.value) : undefined;
  if (!bytes) return fail('malformed', 'This value is not base64, which Kubernetes needs under "data".');
  const text = asText(bytes);
  return text === undefined
    ? fail('not-text', 'This value is binary data, which cannot be shown or edited as text.')
    : ok({ start: target.start, end: target.end, text });
}

export async function writeSecretData({
  source,
  span,
  value,
}: {
  source: SourceText;
  span: Span;
  value: string;
}): Promise<Result<DescribedEdit>> {
  if (!value.isWellFormed()) return NOT_UNICODE;
  const bytes = toUtf8(value);
  if (bytes.length > LIMITS.plaintext) return tooLarge('The value', LIMITS.plaintext);
  const document = await readDocument(source);
  const target = dataAt(document, span);
  if (!target) return fail('changed', "The value is no longer one of a Secret's.");
  const edit = await writeTexts(document, [{ target, text: BASE64.encode(bytes) }]);
  return edit.ok ? ok({ ...edit.value, summary: 'the value as base64, which is not encryption' }) : edit;
}
