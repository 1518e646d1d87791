// Finds the harmless cause of a mismatch, such as other line endings.
import { listOf } from '../base/quantities.ts';
import { algorithmById } from '../digests/algorithms.ts';
import { digestOf } from '../digests/hashing.ts';
import { toUtf8, view } from '../text/bytes.ts';
import { decodeSavedText } from '../text/saved-text.ts';

/** A way in which a text may have been saved differently. */
interface Change {
  /** How the original was, and how this copy is. */
  readonly original: string;
  readonly copy: string;
  apply(text: string): string;
}

// The texts here are bytes, one to a character, so that files in any code page are explained too.
const BOM = '\xef\xbb\xbf';

function lineEndingChanges(text: string): Change[] {
  const [hasCrlf, hasLf] = [text.includes('\r\n'), /(?<!\r)\n/.test(text)];
  const copy = hasCrlf && hasLf ? 'mixed line endings' : hasCrlf ? 'CRLF' : 'LF';
  return [
    ...(hasCrlf
      ? [{ original: 'with LF line endings', copy, apply: (each: string) => each.replaceAll('\r\n', '\n') }]
      : []),
    ...(hasLf
      ? [
          {
            original: 'with CRLF line endings',
            copy,
            apply: (each: string) => each.replace(/\r?\n/g, '\r\n'),
          },
        ]
      : []),
  ];
}

function finalNewlineChanges(text: string): Change[] {
  if (!text.endsWith('\n')) {
    return ['\n', '\r\n'].map((eol) => ({
      original: 'with a final newline',
      copy: 'no final newline',
      apply: (each) => each + eol,
    }));
  }
  const original = /\n\r?\n$/.test(text) ? 'with one final newline fewer' : 'without the final newline';
  return [
    { original, copy: 'a final newline', apply: (each) => each.slice(0, each.endsWith('\r\n') ? -2 : -1) },
  ];
}

const WITHOUT_BOM: Change = {
  original: 'without a BOM',
  copy: 'a BOM',
  apply: (text) => text.slice(BOM.length),
};
const WITH_BOM: Change = { original: 'with a BOM', copy: 'no BOM', apply: (text) => BOM + text };

const asUtf16 = (order: 'LE' | 'BE', bom: string): Change => ({
  original: `as UTF-16${order}${bom ? '' : ' with no BOM'}`,
  copy: 'UTF-8',
  apply(text) {
    const bytes = Buffer.from(
      bom +
        Buffer.from(text, 'latin1')
          .toString()
          .replace(/^\ufeff/, ''),
      'utf16le',
    );
    return (order === 'BE' ? bytes.swap16() : bytes).toString('latin1');
  },
});

/** Every way to take at most one change from each group, the simplest first. */
const combinations = (groups: readonly (readonly Change[])[]): Change[][] =>
  groups
    .reduce<Change[][]>(
      (found, group) => found.flatMap((taken) => [taken, ...group.map((change) => [...taken, change])]),
      [[]],
    )
    .sort((a, b) => a.length - b.length);

function variantsOf(bytes: Buffer): { text: string; variants: Change[][] } | undefined {
  const isWide = bytes.includes(0);
  const decoded = isWide ? decodeSavedText(bytes) : undefined;
  if (decoded?.ok === false || decoded?.value.includes('\0')) return undefined;
  const text = (decoded ? toUtf8(decoded.value) : bytes).toString('latin1');
  const encodings = isWide
    ? [WITH_BOM]
    : [
        text.startsWith(BOM) ? WITHOUT_BOM : WITH_BOM,
        asUtf16('LE', '\ufeff'),
        asUtf16('BE', '\ufeff'),
        asUtf16('LE', ''),
      ];
  const variants = combinations([lineEndingChanges(text), finalNewlineChanges(text), encodings]);
  const asUtf8: Change = { original: 'as UTF-8', copy: 'UTF-16', apply: (each) => each };
  return { text, variants: isWide ? variants.map((changes) => [asUtf8, ...changes]) : variants.slice(1) };
}

/** "matches with LF line endings; this copy has CRLF", if the bytes are the expected text but were saved differently. */
export async function explainMismatch(
  bytes: Uint8Array,
  algorithmId: string,
  expected: Uint8Array,
): Promise<string | undefined> {
  const { text = '', variants = [] } = variantsOf(view(bytes)) ?? {};
  for (const changes of variants) {
    const changed = Buffer.from(
      changes.reduce((each, change) => change.apply(each), text),
      'latin1',
    );
    if (!view(expected).equals(await digestOf(algorithmById(algorithmId), changed))) continue;
    const copies = changes
      .filter((change) => change !== WITH_BOM || !bytes.includes(0))
      .map(({ copy }) => copy);
    return `matches ${listOf(
      changes.map(({ original }) => original),
      'and',
    )}; this copy has ${listOf(copies, 'and')}`;
  }
  return undefined;
}
