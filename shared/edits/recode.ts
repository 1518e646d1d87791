// Decode and Encode: a value in its place, with one encoding less or more.
import { LIMITS, tooLarge } from '../base/limits.ts';
import { listOf, plural } from '../base/quantities.ts';
import { all, fail, ok, type Result } from '../base/result.ts';
import { expand } from '../decoding/compression.ts';
import { fileTypeOf } from '../decoding/file-types.ts';
import { IN_ORDER_OF_DOUBT } from '../decoding/layers.ts';
import { findTextEncoding, type TextEncoding } from '../decoding/text-encodings.ts';
import type { SourceText } from '../literals/source-text.ts';
import { onLine } from '../literals/targets.ts';
import { toUtf8 } from '../text/bytes.ts';
import { asText } from '../text/display.ts';
import { isEmpty, slice, type Span } from '../text/span.ts';
import { isSecretData } from '../tokens/parts/kubernetes.ts';
import { tokenAt } from '../tokens/scan.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { type DescribedEdit, joinWarnings } from './edit.ts';
import { askIfMisdecoded } from './hashed-text.ts';
import { valuesAt } from './values.ts';
import { NO_FORMAT, writeTexts } from './write-text.ts';

export interface RecodeRequest {
  readonly source: SourceText;
  readonly spans: readonly Span[];
  readonly encoding?: string | undefined;
}

interface Decoded {
  readonly text: string;
  /** "base64", "base64 and gzip". */
  readonly from: string;
}

const NEEDS_BASE64 =
  'Kubernetes needs base64 under "data": encode it again, or move it to "stringData". Edit Secret changes it in one step.';

/** One encoding, and the compression under it, since compressed bytes cannot stand in a document. */
function decodeValue(value: string, encodings: readonly TextEncoding[]): Result<Decoded> {
  let failure = fail(
    'malformed',
    `This is not ${listOf(
      encodings.map(({ name }) => name),
      'or',
    )}.`,
  );
  for (const { name, bytes } of encodings.map((encoding) => ({
    ...encoding,
    bytes: encoding.decode(value),
  }))) {
    if (!bytes?.length) continue;
    const plain = asText(bytes);
    const expanded = plain === undefined ? expand(bytes) : undefined;
    if (expanded && !expanded.bytes) return tooLarge('What it expands to', LIMITS.expanded);
    const text = plain ?? (expanded?.bytes && asText(expanded.bytes));
    if (text !== undefined) return ok({ text, from: expanded ? `${name} and ${expanded.name}` : name });
    const type = fileTypeOf(bytes)?.name;
    failure = fail(
      'not-text',
      `It decodes to binary data${type ? ` (${type})` : ''}, which a document cannot hold.`,
    );
  }
  return failure;
}

/** A cursor on an encoded token within a longer string means that token. Otherwise it means its string. */
function aimAtToken(document: KnownDocument, span: Span): Span {
  if (!isEmpty(span)) return span;
  const whole = valuesAt(document, [span], NO_FORMAT);
  if (
    whole.ok &&
    whole.value.every(
      ({ plaintext }) => !/[&?\s]/.test(plaintext) && decodeValue(plaintext, IN_ORDER_OF_DOUBT).ok,
    )
  )
    return span;
  const token = tokenAt({ ...document, clock: { now: 0, offsetAt: () => 0 } }, span.start);
  // A block's lines are one value, which its syntax joins.
  return token?.readings[0]?.kind === 'encoded' && !(whole.ok && slice(document.text, token).includes('\n'))
    ? token
    : span;
}

export async function decodeAt({ source, spans, encoding }: RecodeRequest): Promise<Result<DescribedEdit>> {
  const named = encoding === undefined ? undefined : findTextEncoding(encoding);
  if (named?.ok === false) return named;
  const document = await readDocument(source);
  const values = valuesAt(
    document,
    spans.map((span) => aimAtToken(document, span)),
    NO_FORMAT,
  );
  if (!values.ok) return values;
  const decoded = all(
    values.value.map(({ target, plaintext }) => {
      const result = decodeValue(plaintext, named ? [named.value] : IN_ORDER_OF_DOUBT);
      return onLine(source.text, target, spans.length, result.ok ? ok({ ...result.value, target }) : result);
    }),
  );
  if (!decoded.ok) return decoded;
  const edit = await writeTexts(document, decoded.value);
  if (!edit.ok) return edit;
  const wasSecretData = decoded.value.some(({ target }) => isSecretData(source.text, target.start));
  return ok({
    ...edit.value,
    summary: `${plural(decoded.value.length, 'value')} from ${listOf([...new Set(decoded.value.map(({ from }) => from))], 'and')}`,
    warning: joinWarnings([edit.value.warning, wasSecretData && NEEDS_BASE64]),
  });
}

export async function encodeAt({ source, spans, encoding }: RecodeRequest): Promise<Result<DescribedEdit>> {
  const named = findTextEncoding(encoding);
  if (!named.ok) return named;
  const document = await readDocument(source);
  const values = valuesAt(document, spans, NO_FORMAT);
  if (!values.ok) return values;
  const texts = values.value.map(({ target, plaintext }) => ({ target, bytes: toUtf8(plaintext) }));
  if (texts.some(({ bytes }) => bytes.length === 0)) return fail('usage', 'The value is empty.');
  if (texts.some(({ bytes }) => bytes.length > LIMITS.plaintext))
    return tooLarge('The value', LIMITS.plaintext);
  const edit = await writeTexts(
    document,
    texts.map(({ target, bytes }) => ({ target, text: named.value.encode(bytes) })),
  );
  return edit.ok
    ? ok({
        ...edit.value,
        summary: `${plural(texts.length, 'value')} as ${named.value.name}, which anyone can read`,
        question: askIfMisdecoded(
          texts.map(({ target }) => target),
          'Encode Anyway',
        ),
      })
    : edit;
}
