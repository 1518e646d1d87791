import { PLUGIN_COMMANDS } from '../../shared/contract.ts';
import type { Line } from '../../shared/text/lines.ts';
import {
  commandLink,
  markdownBlock,
  markdownImage,
  markdownOf,
  plainBlock,
  plainTextOf,
} from '../../shared/text/markdown.ts';
import { slice, type Span } from '../../shared/text/span.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';
import { tokenAt } from '../../shared/tokens/scan.ts';
import { isDiagnosed } from '../identify/diagnostics.ts';
import { currentClock } from '../session/clock.ts';
import type { Document, Session } from '../session/session.ts';
import { deepen, discover } from './deepen.ts';

export interface Hover extends Span {
  readonly markdown: string;
  readonly plainText: string;
}

/** Longer than this, a link would make the hover slow to draw. */
const LONGEST_COPY = 8192;

const CHECK_LABELS = { verifyPassword: 'Verify a password', verifyJwt: 'Verify the signature' };

function linksFor({ copies = [], check }: Reading, token: string): string[] {
  const copyLinks = copies
    .filter(({ text }) => text.length <= LONGEST_COPY && text !== token)
    .map(({ label, text }) => commandLink(`Copy ${label}`, PLUGIN_COMMANDS.copy, text));
  return check && token.length <= LONGEST_COPY
    ? [...copyLinks, commandLink(CHECK_LABELS[check], PLUGIN_COMMANDS[check], { token })]
    : copyLinks;
}

export async function hoverAt(
  session: Session,
  document: Document,
  offset: number,
): Promise<Hover | undefined> {
  const token =
    tokenAt({ ...document, clock: currentClock() }, offset) ?? (await discover(session, document, offset));
  const [best, ...others] = token?.readings ?? [];
  if (!token || !best) return undefined;
  // VS Code puts a diagnostic's message in the hover itself.
  if (best.kind === 'malformed' && session.plugin && (await isDiagnosed(session, document, best.problem)))
    return undefined;

  const deepened = await deepen(session, { document, token, reading: best, triesKnownKeys: true });
  const reading = deepened.ok ? deepened.value.reading : best;
  const alternatives = others.flatMap(({ lines: [first] }): Line[] =>
    first ? [['Also reads as: ', ...first]] : [],
  );
  const lines = [...reading.lines, ...alternatives];
  const { block, image } = reading;
  const markdown = [
    lines.map(markdownOf).join('  \n'),
    block && markdownBlock(block),
    session.plugin && image && markdownImage(image.mime, image.bytes, image.height),
    session.plugin && linksFor(reading, slice(document.text, token)).join(' · '),
  ];
  return {
    start: token.start,
    end: token.end,
    markdown: markdown.filter(Boolean).join('\n\n'),
    plainText: [...lines.map(plainTextOf), ...(block ? [plainBlock(block)] : [])].join('\n'),
  };
}
