// Sends an edit, and believes in it only when the document comes back with it: an editor may say yes and drop it.
import { setTimeout as delay } from 'node:timers/promises';
import type { WorkspaceEdit } from 'vscode-languageserver-protocol';
import { DONE, fail, ok, type Result } from '../../shared/base/result.ts';
import { showsEdit } from '../../shared/text/shows-edit.ts';
import { lineNumberAt, type Replacement } from '../../shared/text/span.ts';
import type { Document } from '../session/session.ts';
import type { ClientTraits } from './client-traits.ts';
import type { Connection } from './connection.ts';
import { CHANGED, type Documents } from './documents.ts';

/** How long a command waits for its edit to show, and how long that is watched for in all. */
const WAIT_MS = 1500;
const WATCH_MS = 6000;

const TAKES_NO_EDITS = fail(
  'unsupported',
  'This editor takes no edits from a language server. Use the command line.',
);
const REFUSED = fail(
  'changed',
  'The editor refused the edit: the document is read-only, or changed in the meantime. It was left alone.',
);
export const NOT_SHOWN = fail(
  'changed',
  'The editor accepted the edit, but the document does not show it yet. Look before you save or commit it.',
);

/** Up to the end of the edit's last line, since a cursor past a CR is taken to be at it. */
function checkLineBreaks(text: string, replacements: readonly Replacement[]): Result<void> {
  const lineEnd = text.indexOf('\n', replacements.at(-1)?.end);
  const loneCr = text.search(/\r(?!\n)/);
  return loneCr !== -1 && (lineEnd === -1 ? text.includes('\n') : loneCr < lineEnd)
    ? fail(
        'unsafe',
        `Line ${lineNumberAt(text, loneCr)} has a lone CR (^M), past which editors count lines differently. Remove it, and try again.`,
      )
    : DONE;
}

export class Edits {
  /** Also learnt from the first edit that shows late. */
  isToldLate: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    private readonly traits: ClientTraits,
  ) {
    this.isToldLate = traits.tellsChangesLate;
  }

  /** With `onLate`, an edit that has not shown in time counts as done, and the caller has to see to the outcome. */
  async apply(
    document: Document,
    label: string,
    replacements: readonly Replacement[],
    onLate?: (shown: Promise<boolean>) => void,
  ): Promise<Result<void>> {
    const edit = this.workspaceEdit(document, replacements);
    if (!edit.ok) return edit;
    const watch = this.watch(document, replacements);
    const answer = await this.connection.ask('workspace/applyEdit', { label, edit: edit.value });
    setTimeout(watch.stop, answer?.applied ? WATCH_MS : 0).unref();
    if (!answer?.applied) return REFUSED;
    if (!onLate) return (await watch.shown) ? DONE : NOT_SHOWN;
    if (!(await Promise.race([watch.shown, delay(this.isToldLate ? WAIT_MS / 6 : WAIT_MS)])))
      onLate(watch.shown.then((isShown) => isShown && (this.isToldLate = true)));
    return DONE;
  }

  private workspaceEdit(document: Document, replacements: readonly Replacement[]): Result<WorkspaceEdit> {
    const { uri, version, text } = document;
    const live = this.documents.current(document);
    if (!live) return CHANGED;
    if (replacements.length === 0) return fail('usage', 'There is no cursor or selection to work on.');
    if (!this.traits.edits) return TAKES_NO_EDITS;
    const lines = this.traits.loneCr ? DONE : checkLineBreaks(text, replacements);
    if (!lines.ok) return lines;
    const edits = replacements.map((replacement) => ({
      range: live.rangeOf(replacement),
      newText: replacement.text,
    }));
    // Only `documentChanges` carry a version, which the editor checks once more.
    return ok(
      this.traits.edits === 'versioned'
        ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
        : { changes: { [uri]: edits } },
    );
  }

  private watch(
    { uri, text }: Document,
    replacements: readonly Replacement[],
  ): { shown: Promise<boolean>; stop: () => void } {
    const isShownIn = showsEdit(text, replacements);
    let settle: (isShown: boolean) => void = () => undefined;
    const shown = new Promise<boolean>((resolve) => (settle = resolve));
    const subscription = this.documents.onChange((document) => {
      if (document.uri === uri && isShownIn(document.snapshot().text)) settle(true);
    });
    // An edit that changes nothing brings no news.
    if (isShownIn(text)) settle(true);
    return { shown: shown.finally(() => subscription.dispose()), stop: () => settle(false) };
  }
}
