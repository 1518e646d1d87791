import { slice, touches } from '../../shared/text/span.ts';
import { type Action, action, type Situation } from '../session/action.ts';
import type { Session } from '../session/session.ts';
import { isHtml } from './check.ts';
import { currentCheck } from './current-check.ts';

const LONGEST_TAG = 1000;

function lacksIntegrity({ document: { text }, span }: Situation): boolean {
  const before = slice(text, { start: Math.max(0, span.start - LONGEST_TAG), end: span.start + 1 });
  const tag =
    /^<[^>]*/.exec(
      before.slice(before.lastIndexOf('<')) + text.slice(span.start + 1, span.start + LONGEST_TAG),
    )?.[0] ?? '';
  const isInTag = tag.length >= before.length - before.lastIndexOf('<') - 1;
  const loads =
    /^<script\b[^]*\ssrc\s*=/i.test(tag) || /^<link\b[^]*\b(?:stylesheet|modulepreload|preload)\b/i.test(tag);
  return isInTag && loads && !/\sintegrity\s*=|\s(?:src|href)\s*=\s*["']?(?:\w+:|\/\/)/i.test(tag);
}

export async function actionsFor(session: Session, situation: Situation): Promise<Action[]> {
  const { document, span, isAsked, diagnosticCodes } = situation;
  // A check may take a while, so the light bulb waits for one only where there is a diagnostic to fix.
  const findings =
    isAsked || diagnosticCodes.length > 0 ? ((await currentCheck(session, document))?.findings ?? []) : [];
  const here = findings.filter((finding) => touches(finding, span));
  const fixable = here.flatMap(({ fix }) => fix ?? []);
  const total = fixable.length > 0 ? findings.filter(({ fix }) => fix).length : 0;
  return [
    ...fixable
      .slice(0, 1)
      .map(({ title }) =>
        action('fix', fixable.length > 1 ? `Update these ${fixable.length} digests` : title, 'updateDigests'),
      ),
    ...(total > fixable.length
      ? [action('fix', `Update all ${total} digests`, 'updateDigests', { all: true })]
      : []),
    ...(here.some(({ code }) => code === 'checksum-waiting')
      ? [action('fix', 'Verify now', 'verifyChecksums')]
      : []),
    ...(isAsked && isHtml(document) && lacksIntegrity(situation)
      ? [action('fix', 'Add integrity', 'addIntegrity')]
      : []),
  ];
}
