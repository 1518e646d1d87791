// The commands on values, for a file that belongs to SOPS or dotenvx.
import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import type { DescribedEdit } from '../edits/edit.ts';
import { NOT_UNICODE } from '../edits/hashed-text.ts';
import { readPath, readVariables, type ReadValue } from '../edits/read-by-path.ts';
import { withPlainValue } from '../edits/write-by-path.ts';
import type { SourceText } from '../literals/source-text.ts';
import { BINARY_KEY, syntaxByContent } from '../sops/syntax.ts';
import { fromUtf8 } from '../text/bytes.ts';
import type { Span } from '../text/span.ts';
import { innerFile, teamToolOf } from './parts/kind.ts';
import type { Access, FileValue, ValueScheme, Where } from './parts/view.ts';

type Request<More> = Access & { readonly file: SourceText } & More;

const schemeFor = async (file: SourceText): Promise<ValueScheme> =>
  teamToolOf(file) === 'sops'
    ? (await import('./schemes/sops-values.ts')).sopsValues
    : (await import('./schemes/dotenvx.ts')).dotenvxValues;

export async function readValue({
  file,
  where,
  ...access
}: Request<{ where: Where }>): Promise<Result<FileValue>> {
  const values = await (await schemeFor(file)).read(file, where, access);
  if (!values.ok) return values;
  return values.value[0] ? ok(values.value[0]) : fail('not-found', 'There is no value there.');
}

/** What a binary SOPS file holds, in which a path then leads further. `undefined` for any other file. */
async function heldFile(request: Request<object>): Promise<Result<SourceText> | undefined> {
  const { file } = request;
  if (syntaxByContent(file.text, file.fileName) !== 'binary') return undefined;
  const data = await readValue({ ...request, where: { path: BINARY_KEY } });
  if (!data.ok) return data;
  const text = fromUtf8(data.value.bytes);
  return text === undefined
    ? fail('not-text', 'It holds binary data, in which no value has a path.')
    : ok(innerFile(file, text));
}

export async function getValue(request: Request<{ path: string }>): Promise<Result<ReadValue>> {
  const { path, keys } = request;
  const held = path === BINARY_KEY ? undefined : await heldFile(request);
  if (held) return held.ok ? readPath({ source: held.value, path, keys }) : held;
  const value = await readValue({ ...request, where: { path } });
  return value.ok ? ok({ bytes: value.value.bytes, certain: true }) : value;
}

export async function getVariables(request: Request<object>): Promise<Result<Map<string, ReadValue>>> {
  const { file, keys } = request;
  const held = await heldFile(request);
  if (held) return held.ok ? readVariables({ source: { ...held.value, languageId: 'dotenv' }, keys }) : held;
  const values = await (await schemeFor(file)).read(file, undefined, request);
  return values.ok
    ? ok(new Map(values.value.map(({ name, bytes }) => [name, { bytes, certain: true }])))
    : values;
}

export async function writeValue(
  request: Request<{ where: Where; value: string }>,
): Promise<Result<DescribedEdit>> {
  const { file, where, value } = request;
  if (!value.isWellFormed()) return NOT_UNICODE;
  if (value.length > LIMITS.plaintext) return tooLarge('The value', LIMITS.plaintext);
  const held = 'path' in where && where.path !== BINARY_KEY ? await heldFile(request) : undefined;
  if (!held || !('path' in where)) return (await schemeFor(file)).write(file, where, value, request);
  const text = held.ok ? await withPlainValue({ source: held.value, path: where.path, value }) : held;
  return text.ok ? (await schemeFor(file)).write(file, { path: BINARY_KEY }, text.value, request) : text;
}

export const encryptValues = async ({
  file,
  spans,
  ...access
}: Request<{ spans: readonly Span[] }>): Promise<Result<DescribedEdit>> =>
  (await schemeFor(file)).encrypt(file, spans, access);

export const decryptValues = async ({
  file,
  spans,
  ...access
}: Request<{ spans: readonly Span[] }>): Promise<Result<DescribedEdit>> =>
  (await schemeFor(file)).decrypt(file, spans, access);
