import { withEvidence } from '../../shared/tokens/preimage.ts';
import { tokenAt } from '../../shared/tokens/scan.ts';
import { plainTextOf } from '../../shared/text/markdown.ts';
import { CLOCK, marked } from './values.js';

/** The readings of the token at the fixture's cursor, or at its start where it has none. */
export function readingsAt(fixture, fileName = 'notes.txt') {
  const { text, spans } = marked(fixture);
  return tokenAt({ text, fileName, clock: CLOCK }, spans[0]?.start ?? 0)?.readings ?? [];
}

export const readingAt = (fixture, fileName) => readingsAt(fixture, fileName)[0];

export const shown = (reading) =>
  [...reading.lines.map(plainTextOf), ...(reading.block?.lines ?? [])].join('\n');

/** What a hover has at the fixture's cursor, with all that the document itself can prove. */
export async function provenAt(fixture, fileName = 'notes.txt') {
  const { text, spans } = marked(fixture);
  const source = { text, fileName, languageId: '', clock: CLOCK };
  const token = tokenAt(source, spans[0]?.start ?? 0);
  return token && ((await withEvidence(token.readings[0], source, token)) ?? token.readings[0]);
}

export async function firstLineAt(fixture, fileName) {
  const reading = await provenAt(fixture, fileName);
  return reading && plainTextOf(reading.lines[0]);
}
