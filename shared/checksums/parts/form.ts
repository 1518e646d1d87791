// One way in which people publish checksums.
import type { Span } from '../../text/span.ts';

/** What one line says of one file. Its spans count from the start of the line. */
export interface Claim {
  /** As it is written, with any spaces and line breaks in it. */
  readonly digest: string;
  readonly digestSpan: Span;
  /** Its own line, where a form has several. */
  readonly span?: Span;
  /** The algorithm, as the line or its section names it. */
  readonly tag?: string | undefined;
  readonly name: string | undefined;
  readonly nameSpan?: Span | undefined;
  /** Set where the line also has the file's size, which a new digest alone would leave wrong. */
  readonly hasSize?: boolean;
  /** Set where the form alone shows that it cannot be checked. */
  readonly obstacle?: string;
  /** Set where the first character of the name may be one of shasum's marks instead. */
  readonly mayHaveMark?: boolean;
}

export interface ListContext {
  readonly text: string;
  readonly fileName: string;
  /** The algorithm that its name promises. */
  readonly promised: string | undefined;
}

export interface Reader {
  /** Set where a line that fits is surely of this form, so that a fault in it is not read as another. */
  readonly isSure?: true;
  /** Matches from the start of a line. */
  readonly pattern: RegExp;
  /** Set where a match may run on over the next lines. It is tried only on a line that this matches. */
  readonly opening?: RegExp;
  /** No claims for a line that is only a heading. `undefined` if it is not of this form after all. */
  claims(match: RegExpExecArray): Claim[] | undefined;
}

export interface Form {
  readonly name: string;
  /** `undefined` where the list cannot be in this form. A reader may keep state from line to line. */
  readerFor(list: ListContext): Reader | undefined;
}

export const formPattern = (source: string, flags = ''): RegExp => new RegExp(`^(?:${source})`, `d${flags}`);

export function spanOf(match: RegExpExecArray, group: string): Span | undefined {
  const span = match.indices?.groups?.[group];
  return span && { start: span[0], end: span[1] };
}

/** From the groups `digest`, `tag` and `name`. */
export function claimOf(match: RegExpExecArray, more: Partial<Claim> = {}): Claim[] {
  const { digest, tag, name } = match.groups ?? {};
  const digestSpan = spanOf(match, 'digest');
  return digest === undefined || !digestSpan
    ? []
    : [{ digest, digestSpan, tag, name, nameSpan: spanOf(match, 'name'), ...more }];
}

/** For a line with several digests in its group `digests`. Each match of `each` has the digest as its last group, after any tag. */
export function claimsOf(
  match: RegExpExecArray,
  each: RegExp,
  more: (index: number) => Partial<Claim> = () => ({}),
): Claim[] {
  const from = spanOf(match, 'digests')?.start ?? 0;
  return Array.from(match.groups?.digests?.matchAll(each) ?? [], (found, index) => {
    const [digest = '', tag] = found.slice(1).reverse();
    const end = from + found.index + found[0].length;
    return {
      digest,
      tag,
      digestSpan: { start: end - digest.length, end },
      name: match.groups?.name,
      nameSpan: spanOf(match, 'name'),
      ...more(index),
    };
  });
}

/** A form that any list may have a line of. */
export const lineForm = (name: string, reader: Omit<Reader, 'claims'> & Partial<Reader>): Form => ({
  name,
  readerFor: () => ({ claims: (match) => claimOf(match), ...reader }),
});
