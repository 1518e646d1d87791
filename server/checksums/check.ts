import type { Finding } from '../../shared/checksums/finding.ts';
import { isChecksumList } from '../../shared/checksums/parts/list-name.ts';
import type { Span } from '../../shared/text/span.ts';
import type { Hint } from '../../shared/tokens/hints.ts';
import type { Document } from '../session/session.ts';

/** What comparing a document with the files that it names has shown. */
export interface Check {
  readonly findings: readonly Finding[];
  readonly marks?: readonly Hint[];
  readonly links?: readonly (Span & { readonly path: string })[];
  readonly summary?: string;
  readonly isPass?: boolean;
  /** Whether some files are too much to read until the user asks. */
  readonly isWaiting?: boolean;
}

export interface CheckOptions {
  /** Whether the user asked, which lifts the limits on what is read. */
  readonly isAsked: boolean;
  /** Called with the files that the result depends on, before any is read. */
  readonly onLocated: (paths: readonly string[]) => void;
}

type Named = Pick<Document, 'languageId' | 'fileName'>;

export const isHtml = ({ languageId, fileName }: Named): boolean =>
  languageId === 'html' || /\.html?$/i.test(fileName);

export const isList = ({ fileName }: Named): boolean => isChecksumList(fileName);
export const namesFiles = (document: Named): boolean => isList(document) || isHtml(document);
