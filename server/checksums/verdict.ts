import type { ChecksumList, ListEntry } from '../../shared/checksums/read-list.ts';
import type { HexDigests } from '../files/digest-stamped.ts';
import type { Excludes } from '../files/ignore-rules.ts';
import type { Stamped } from '../files/stamp.ts';

export type Status = 'match' | 'changed' | 'missing' | 'unreadable' | 'outside' | 'waiting';

export interface Verdict {
  readonly entry: ListEntry;
  readonly path: string;
  readonly file: Stamped | undefined;
  status: Status;
  /** The one that matched, or else the one that the line most likely means. */
  algorithm: string;
  digests: HexDigests;
  /** Why it does not match, or cannot be read. */
  cause?: string | undefined;
}

export interface VerifyRequest {
  readonly text: string;
  readonly fileName: string;
  /** The list's own folder first. */
  readonly bases: readonly [string, ...string[]];
  readonly roots?: readonly string[] | undefined;
  /** If more bytes than this have to be read, they wait. */
  readonly budget?: number | undefined;
  readonly excludes?: Excludes | undefined;
  readonly explains: { readonly changed: boolean; readonly missing: boolean };
  /** Called with every path that matters, before any is read. */
  readonly onLocated?: (paths: readonly string[]) => void;
}

export interface VerifiedList extends Omit<ChecksumList, 'entries'> {
  readonly verdicts: readonly Verdict[];
}
