// Tells whether a later text of a document holds an edit.
import { applyReplacements, type Replacement } from './span.ts';

const CONTEXT = 24;

/** Editors convert line endings, and may add or drop the last one. */
const normalised = (text: string): string => text.replace(/\r\n?/g, '\n').trimEnd();

/**
 * Tells whether a later version of a text has the edit. Someone may have typed elsewhere meanwhile, so it is
 * enough that each replacement is there in order, with what should be to each side of it.
 */
export function showsEdit(before: string, replacements: readonly Replacement[]): (later: string) => boolean {
  const after = applyReplacements(before, replacements);
  const [original, expected] = [normalised(before), normalised(after)];
  let shift = 0;
  const pieces = replacements.map(({ start, end, text }) => {
    const at = start + shift;
    shift += text.length - (end - start);
    return normalised(after.slice(Math.max(0, at - CONTEXT), at + text.length + CONTEXT)).trimStart();
  });
  return (later) => {
    const text = normalised(later);
    let from = 0;
    return (
      text === expected ||
      (text !== original && pieces.every((piece) => (from = text.indexOf(piece, from)) !== -1))
    );
  };
}
