import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { findAlgorithm } from '../digests/algorithms.ts';
import { encoderFor } from '../digests/encodings.ts';
import { checkKey, digestOf } from '../digests/hashing.ts';
import { toUtf8 } from '../text/bytes.ts';
import type { Span } from '../text/span.ts';
import { canonicalJson } from './canonical.ts';
import { type Data, refusing } from './data.ts';
import { dumpUntyped } from './dump.ts';
import { dumpTyped } from './go-dump.ts';
import { readGoDeclarations } from './go-types.ts';
import { type DataSyntax, selectData } from './select.ts';

export interface StructureRequest {
  readonly text: string;
  readonly syntax: DataSyntax;
  readonly span?: Span | undefined;
  readonly version?: number | undefined;
  /** RFC 8785 in place of structhash's dump. */
  readonly canonical?: boolean | undefined;
  readonly go?: { readonly source: string; readonly typeName: string } | undefined;
  /** With neither, the result is `v<N>_<md5>`, or for RFC 8785 the SHA-256. */
  readonly algorithm?: string | undefined;
  readonly encoding?: string | undefined;
}

export interface StructureHash {
  readonly hash: string;
  readonly dump: string;
  readonly description: string;
}

function dumpOf(data: Data, { canonical, go, version = 1 }: StructureRequest): string {
  if (canonical) return canonicalJson(data);
  return go ? dumpTyped(data, readGoDeclarations(go.source), go.typeName, version) : dumpUntyped(data);
}

export async function hashStructure(request: StructureRequest): Promise<Result<StructureHash>> {
  const { text, syntax, span, version = 1, canonical, go, algorithm: name, encoding } = request;
  if (text.length > LIMITS.parsedDocument) return tooLarge('The document', LIMITS.parsedDocument);
  if (canonical && go) return fail('usage', 'Canonical JSON has no use for Go types.');
  const algorithm = findAlgorithm(name ?? (canonical ? 'sha256' : 'md5'));
  if (!algorithm.ok) return algorithm;
  const needsNoKey = checkKey(algorithm.value, undefined);
  const isStructhash = !canonical && name === undefined && encoding === undefined;
  const encode = needsNoKey.ok
    ? encoderFor(isStructhash ? `v${version}_{hex}` : (encoding ?? 'hex'), algorithm.value)
    : needsNoKey;
  if (!encode.ok) return encode;

  const selected = await selectData(text, syntax, span);
  if (!selected.ok) return selected;
  const dump = refusing(text, () => dumpOf(selected.value.data, request));
  if (!dump.ok) return dump;
  const hash = encode.value(await digestOf(algorithm.value, toUtf8(dump.value)));
  return ok({ hash, dump: dump.value, description: selected.value.description });
}

export const goTypeNames = ({ source }: { readonly source: string }): Result<string[]> =>
  refusing(source, () => [...readGoDeclarations(source).types.keys()]);
