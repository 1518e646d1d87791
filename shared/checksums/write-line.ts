import { all, ok, type Result } from '../base/result.ts';
import { type Algorithm, tagOf } from '../digests/algorithms.ts';
import { type Encoder, encoderFor } from '../digests/encodings.ts';
import { keyedName } from '../digests/hashing.ts';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };

/** As coreutils does it: a name that needs escapes puts a backslash at the start of its line. */
function escapeName(name: string): { mark: string; escaped: string } {
  const escaped = name.replace(/[\\\n\r]/g, (char) => ESCAPES[char] ?? char);
  return { mark: escaped === name ? '' : '\\', escaped };
}

/** As `sha256sum -c` prints a name: it is escaped only if it has a line break. */
export function nameOnOneLine(name: string): string {
  const { mark, escaped } = escapeName(name);
  return /[\r\n]/.test(name) ? mark + escaped : name;
}

/** A line of `sha256sum`, or with a tag one of `sha256sum --tag`. */
export function checksumLine(digest: string, name: string, tag?: string): string {
  const { mark, escaped } = escapeName(name);
  return tag === undefined ? `${mark}${digest}  ${escaped}` : `${mark}${tag} (${escaped}) = ${digest}`;
}

export interface LineStyle {
  readonly columns: readonly { readonly algorithm: Algorithm; readonly encode: Encoder }[];
  readonly layout: 'gnu' | 'tagged' | 'bare';
  readonly keyed: boolean;
}

export const lineColumns = (
  algorithms: readonly Algorithm[],
  encoding: string,
  encoder = encoderFor,
): Result<LineStyle['columns']> =>
  all(
    algorithms.map((algorithm) => {
      const encode = encoder(encoding, algorithm);
      return encode.ok ? ok({ algorithm, encode: encode.value }) : encode;
    }),
  );

/** A line for each of one file's digests, which are in the order of the style's columns. */
export function digestLines(
  { columns, layout, keyed }: LineStyle,
  name: string,
  digests: readonly Uint8Array[],
): string {
  return columns
    .map(({ algorithm, encode }, index) => {
      const digest = encode(digests[index] ?? new Uint8Array());
      if (layout === 'bare') return digest;
      return checksumLine(
        digest,
        name,
        layout === 'tagged' ? keyedName(algorithm, keyed, tagOf(algorithm)) : undefined,
      );
    })
    .join('\n');
}
