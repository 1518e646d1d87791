import type { ChecksumList, ListEntry } from '../../shared/checksums/read-list.ts';
import type { HexDigests } from '../files/digest-stamped.ts';
import type { Excludes } from '../files/ignore-rules.ts';
import type { Stamped } from '../files/stamp.ts';

export type Status = 'match' | 'changed' | 'missing' | 'unreadable' | 'unchecked' | 'outside' | 'waiting';

export interface Verdict {
  readonly entry: ListEntry;
  readonly path: string;
  readonly file: Stamped | undefined;
  /** Set where the file is not the one that the line spells, from the list's folder. */
  readonly isLenient: boolean;
  /** The mark of shasum's that stood before the name. */
  readonly mark?: string | undefined;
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
  /** Allows pipes and devices, which only a user on the command line can mean to wait for. */
  readonly streams?: boolean;
  /** Called with every path that matters, before any is read. */
  readonly onLocated?: (paths: readonly string[]) => void;
}

export interface VerifiedList extends Omit<ChecksumList, 'entries' | 'subject'> {
  /** Whether it is about the one file beside it. */
  readonly isSidecar: boolean;
  readonly verdicts: readonly Verdict[];
}
