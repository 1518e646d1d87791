import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseKey } from '../../shared/ciphers/parts/key.ts';

export const vectors = (name) =>
  JSON.parse(readFileSync(new URL(`../vectors/${name}.json`, import.meta.url), 'utf8'));

export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const unhex = (text) => Buffer.from(text, 'hex');

/** The value of a result that must have one. */
export function valueOf(result) {
  if (!result.ok) throw new Error(`${result.error.code}: ${result.error.message}`);
  return result.value;
}

export const keyOf = (text, encoding, name = 'test') => valueOf(parseKey(name, text, encoding));

/** 2026-01-01, an hour east of UTC. */
export const CLOCK = { now: Date.UTC(2026, 0), offsetAt: () => 60 };

/** A fixture's text without its marks, and its selections: `‸` is a cursor, and `⟦…⟧` is a selection. */
export function marked(fixture) {
  const spans = [];
  let removed = 0;
  const text = fixture.replace(/[‸⟦⟧]/g, (mark, index) => {
    const offset = index - removed++;
    if (mark === '⟧') spans.at(-1).end = offset;
    else spans.push({ start: offset, end: offset });
    return '';
  });
  return { text, spans };
}

/** Seeded, so that CI repeats itself. FUZZ_FACTOR and FUZZ_SEED make a longer or a different run. */
export const holds = (property, runs = 100, options = {}) =>
  fc.assert(property, {
    ...options,
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: runs * Number(process.env.FUZZ_FACTOR ?? 1),
  });
