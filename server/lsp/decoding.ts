// Hovers and inlay hints.
import { LIMITS } from '../../shared/base/limits.ts';
import type { Span } from '../../shared/text/span.ts';
import { type Hint, hintsIn } from '../../shared/tokens/hints.ts';
import { hoverAt } from '../jobs/hover.ts';
import { currentClock } from '../session/clock.ts';
import { listCheck } from './checksums.ts';
import { type Context, guarded } from './context.ts';
import type { LiveDocument } from './live-document.ts';

export function handleHover({ connection, traits, documents, session }: Context): void {
  connection.answer(
    'textDocument/hover',
    guarded(async ({ textDocument, position }) => {
      const live = documents.open.get(textDocument.uri);
      if (!live) return null;
      const { document, span, base } = live.excerpt(live.spanOf({ start: position, end: position }));
      const hover = await hoverAt(session, document, span.start);
      if (!hover) return null;
      const contents = traits.takesMarkdown
        ? { kind: 'markdown' as const, value: hover.markdown }
        : { kind: 'plaintext' as const, value: hover.plainText };
      return { contents, range: live.rangeOf(hover, base) };
    }),
  );
}

function tokenHints(live: LiveDocument, { start, end }: Span, times: boolean): Hint[] {
  const { document, span, base } = live.excerpt({ start, end: Math.min(end, start + LIMITS.hintScan) });
  return hintsIn({ ...document, clock: currentClock() }, span, { times }).map((hint) => ({
    ...hint,
    offset: base + hint.offset,
  }));
}

export function handleInlayHints(context: Context): void {
  const { connection, capabilities, documents, session, changes } = context;
  connection.answer(
    'textDocument/inlayHint',
    guarded(async ({ textDocument: { uri }, range }) => {
      const settings = await session.settingsFor(uri);
      if (!settings['inlayHints.enabled']) return [];
      const marks = (await listCheck(context, uri))?.check.marks;
      const live = documents.open.get(uri);
      if (!live) return [];
      const { start, end } = live.spanOf(range);
      const hints =
        marks?.filter(({ offset }) => start <= offset && offset <= end) ??
        tokenHints(live, { start, end }, settings['inlayHints.times']);
      return hints.map(({ offset, label }) => ({
        position: live.positionAt(offset),
        label,
        paddingLeft: true,
      }));
    }),
  );
  if (capabilities.workspace?.inlayHint?.refreshSupport)
    changes.on(() => void connection.ask('workspace/inlayHint/refresh'));
}
