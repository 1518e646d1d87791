import { Emitter } from 'vscode-jsonrpc/node';
import { fail, ok, type Result } from '../../shared/base/result.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import type { Document, Place } from '../session/session.ts';
import type { ClientTraits } from './client-traits.ts';
import type { Connection } from './connection.ts';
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
  private readonly live = new Map<string, LiveDocument>();
  private readonly changed = new Emitter<LiveDocument>();
  private readonly closed = new Emitter<LiveDocument>();
  readonly open: ReadonlyMap<string, LiveDocument> = this.live;
  /** Opening a document counts too. */
  readonly onChange = this.changed.event;
  readonly onClose = this.closed.event;

  constructor(connection: Connection, { loneCr }: ClientTraits) {
    connection.on('textDocument/didOpen', ({ textDocument: { uri, languageId, version, text } }) => {
      const document = new LiveDocument(uri, languageId, version, text, loneCr !== 'text');
      this.live.set(uri, document);
      this.changed.fire(document);
    });
    connection.on('textDocument/didChange', ({ textDocument: { uri, version }, contentChanges }) => {
      const document = this.live.get(uri);
      if (!document || contentChanges.length === 0) return;
      if (typeof version !== 'number') throw new Error('A change came without its version.');
      this.changed.fire(document.update(contentChanges, version));
    });
    connection.on('textDocument/didClose', ({ textDocument: { uri } }) => {
      const document = this.live.get(uri);
      this.live.delete(uri);
      if (document) this.closed.fire(document);
    });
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
