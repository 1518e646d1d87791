import { type Connection, TextDocuments } from 'vscode-languageserver/node';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import type { Document, Place } from '../session/session.ts';
import type { ClientTraits } from './client-traits.ts';
import { LiveDocument } from './live-document.ts';

const NOT_OPEN = fail(
  'not-found',
  'The document is not open, or the editor does not share it. Editors keep back very large ones.',
);
export const CHANGED = fail(
  'changed',
  'The document changed in the meantime, so it was left alone. Try again.',
);

/** The open documents. Features see snapshots and offsets; positions are only valid while a snapshot is current. */
export class Documents {
  readonly open: TextDocuments<LiveDocument>;

  constructor(connection: Connection, { loneCr }: ClientTraits) {
    this.open = new TextDocuments({
      create: (...opened) => new LiveDocument(...opened, loneCr !== 'text'),
      update: (live, changes, version) => live.update(changes, version),
    });
    this.open.listen(connection);
  }

  snapshot(uri: string): Document | undefined {
    return this.open.get(uri)?.snapshot();
  }

  /** The live document, if the snapshot is still its state. A reopened document starts its versions again. */
  current({ uri, version, text }: Document): LiveDocument | undefined {
    const live = this.open.get(uri);
    return live?.version === version && live.snapshot().text === text ? live : undefined;
  }

  placeOf({ uri = '', version, ranges = [] }: CommandArguments): Result<Place> {
    const live = this.open.get(uri);
    if (!live) return NOT_OPEN;
    if (version !== undefined && version !== live.version) return CHANGED;
    return ok({ document: live.snapshot(), spans: ranges.map((range) => live.spanOf(range)) });
  }
}
