// Reads values by their paths, with the secrets in them opened. No plaintext is written into a document for that.
import { fail, failAt, ok, type Result } from '../base/result.ts';
import { decryptAny, openedAsText } from '../ciphers/decrypt.ts';
import { DEFAULT_FORMAT } from '../ciphers/formats.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { indexAround } from '../literals/parsed-document.ts';
import type { Literal } from '../literals/parts/literal.ts';
import type { SourceText } from '../literals/source-text.ts';
import { onLine } from '../literals/targets.ts';
import { type Entry, entryAt } from '../outlines/outline.ts';
import { outlineOf } from '../outlines/outlines.ts';
import { toUtf8 } from '../text/bytes.ts';
import { quote } from '../text/display.ts';
import { applyReplacements, contains, isEmpty, type Replacement, slice } from '../text/span.ts';
import { siteOf } from '../tools/tool.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { allSecrets, type Secret } from './secrets.ts';

export interface ReadValue {
  readonly bytes: Uint8Array;
  /** Whether the keys of its secrets are proven. */
  readonly certain: boolean;
}

const UNKNOWN_ENCODING = fail(
  'not-text',
  'The file is in a legacy encoding, so what this value says outside ASCII is not known. Save it as UTF-8.',
);

export const literalOf = (document: KnownDocument, entry: Entry): Literal | undefined =>
  isEmpty(entry)
    ? undefined
    : document.literals[indexAround(document, { start: entry.start, end: entry.start + 1 })];

/** A document's secrets, and the keys to open them with. */
class Reader {
  private readonly secrets: readonly Secret[];

  constructor(
    readonly document: KnownDocument,
    private readonly keys: readonly Key[],
  ) {
    const secrets = allSecrets(document);
    this.secrets = secrets.ok ? secrets.value : [];
  }

  /** Bytes that are not text count only under a MAC: otherwise they are the mark of a wrong key. */
  private async open({ ciphertext, start }: Secret): Promise<Result<ReadValue>> {
    const opened = await decryptAny(ciphertext, this.keys, undefined, this.document.formatsAt(start));
    if (!opened.ok) return opened;
    const text = openedAsText(opened.value);
    return !text.ok && text.error.code === 'wrong-key'
      ? text
      : ok({ bytes: opened.value.plaintext, certain: opened.value.certain });
  }

  /** With what was encrypted as source text put back, be that some lines or the whole file. */
  async withSourceOpened(): Promise<Result<Reader>> {
    const replacements: Replacement[] = [];
    for (const secret of this.secrets.filter(({ origin }) => origin === 'source')) {
      const opened = onLine(this.document.text, secret, this.secrets.length, await this.open(secret));
      if (!opened.ok) return opened;
      replacements.push({ ...secret, text: new TextDecoder().decode(opened.value.bytes) });
    }
    if (replacements.length === 0) return ok(this);
    return ok(
      new Reader(
        await readDocument({
          ...this.document,
          fileName: this.document.fileName.replace(/(?<=.)\.age$/, ''),
          text: applyReplacements(this.document.text, replacements),
        }),
        this.keys,
      ),
    );
  }

  /** What its reader takes from it. What that would expand stays as it is written. */
  private textOf(entry: Entry): Result<string> {
    const { document } = this;
    const literal = literalOf(document, entry);
    const source = slice(document.text, literal?.body ?? entry);
    if (
      document.surroundings?.charset &&
      document.syntax?.name !== '.properties' &&
      /\P{ASCII}/u.test(source)
    )
      return UNKNOWN_ENCODING;
    if (!literal?.value.ok)
      return literal?.value.ok === false && literal.value.error.code === 'malformed'
        ? literal.value
        : ok(source);
    const target = { ...literal.body, kind: 'string', value: literal.value.value } as const;
    const read = document.toolFor(DEFAULT_FORMAT.id).read({ ...siteOf(document, target), literal });
    return read.ok ? read : literal.value;
  }

  async valueOf(entry: Entry): Promise<Result<ReadValue>> {
    const span = literalOf(this.document, entry) ?? entry;
    const secrets = this.secrets.filter((secret) => contains(span, secret));
    if (secrets[0]?.target.kind === 'string') return this.open(secrets[0]);
    const text = this.textOf(entry);
    if (!text.ok) return text;
    const pieces: Uint8Array[] = [];
    let [from, certain] = [0, true];
    for (const secret of secrets) {
      const [at, opened] = [text.value.indexOf(secret.ciphertext, from), await this.open(secret)];
      if (!opened.ok) return opened;
      if (at === -1) return fail('unsupported', 'A ciphertext in this value is split by escapes or lines.');
      pieces.push(toUtf8(text.value.slice(from, at)), opened.value.bytes);
      [from, certain] = [at + secret.ciphertext.length, certain && opened.value.certain];
    }
    return ok({ bytes: Buffer.concat([...pieces, toUtf8(text.value.slice(from))]), certain });
  }
}

interface ReadRequest {
  readonly source: SourceText;
  readonly keys: readonly Key[];
}

async function outlined({ source, keys }: ReadRequest): Promise<Result<{ reader: Reader; roots: Entry[] }>> {
  const reader = await new Reader(await readDocument(source), keys).withSourceOpened();
  if (!reader.ok) return reader;
  const roots = await outlineOf(reader.value.document);
  return roots.ok ? ok({ reader: reader.value, roots: roots.value }) : roots;
}

export async function readPath(request: ReadRequest & { readonly path: string }): Promise<Result<ReadValue>> {
  const found = await outlined(request);
  if (!found.ok) return found;
  const entry = entryAt(found.value.roots, request.path);
  return entry.ok ? found.value.reader.valueOf(entry.value) : entry;
}

/** Every name of a flat file, with its value. */
export async function readVariables(request: ReadRequest): Promise<Result<Map<string, ReadValue>>> {
  const found = await outlined(request);
  if (!found.ok) return found;
  const variables = new Map<string, ReadValue>();
  for (const [name, entry] of new Map(found.value.roots.flatMap((root) => root.children?.() ?? []))) {
    const value = await found.value.reader.valueOf(entry);
    if (!value.ok) return failAt(quote(name), value);
    variables.set(name, value.value);
  }
  return ok(variables);
}
