import type { Result } from '../../shared/base/result.ts';
import type { Finding } from '../../shared/checksums/finding.ts';
import type { Key, KeyEncoding } from '../../shared/ciphers/parts/key.ts';
import type { CommandArguments, ServerRequests } from '../../shared/contract.ts';
import type { Span } from '../../shared/text/span.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';
import type { Token } from '../../shared/tokens/scan.ts';
import type { WorkTable } from '../workers/work.ts';
import type { Action, Situation } from './action.ts';
import type { Command, Document, Session } from './session.ts';

/** A token with its best reading, of which a job may know more than the token itself tells. */
export interface Inquiry {
  readonly document: Document;
  readonly token: Span;
  readonly reading: Reading;
  /** Whether the user's keys may be tried unasked, as they are for a hover. */
  readonly triesKnownKeys: boolean;
  /** Set where the user has named a key for it. A wrong one is then a failure. */
  readonly namedKey?:
    | ((need: { encoding?: KeyEncoding | undefined; readsKeyFiles?: boolean }) => Promise<Result<Key>>)
    | undefined;
}

export type Deepened = Result<{ readonly reading: Reading; readonly warning?: string | undefined }>;

export interface FindingOptions {
  readonly signal?: AbortSignal | undefined;
  /** Set for a single look that the user asked for. It has no limit on what it reads, and watches nothing. */
  readonly isOnce?: boolean;
}

export type Query<Method extends keyof ServerRequests> = (
  session: Session,
  args: CommandArguments,
) => Promise<ServerRequests[Method]['answer']>;

/** A link at the top of a document, to one of a plugin's commands. */
export interface Lens {
  readonly title: string;
  readonly command: string;
}

/** All that the server does for one thing that a user would name. Each part loads on use, to keep the start short. */
export interface Job {
  /** By the name after `hashlens.server.`. `activity` is shown while one is slow. */
  readonly commands: Readonly<Record<string, { readonly activity: string; load(): Promise<Command> }>>;
  readonly queries?: { readonly [Method in keyof ServerRequests]?: () => Promise<Query<Method>> };
  /** Within a kind, the default comes first. */
  actions(session: Session, situation: Situation): Promise<Action[]>;
  lenses?(document: Document): Promise<Lens[]>;
  /** For hovers and `hashlens inspect`. `undefined` where the reading is none of this job's. */
  deepen?(session: Session, inquiry: Inquiry): Promise<Deepened> | undefined;
  /** A token at an offset where no reader finds one, which only something outside the document can show. */
  discover?(session: Session, document: Document, offset: number): Promise<Token | undefined>;
  findings?(session: Session, document: Document, options: FindingOptions): Promise<readonly Finding[]>;
  readonly work: WorkTable;
}
