// Finds what an edit would save in the clear although it may be meant as a secret.
import type { Question } from '../edits/edit.ts';
import { applyReplacements, byStart, slice } from '../text/span.ts';
import type { Draft, Mark, View } from './parts/view.ts';

/** Shorter ones turn up by chance. */
const SHORTEST_SECRET = 4;
const [SECRET, CLEAR, NEW] = ['\0', '\x01', '\x02'];

/** A comment, a bracket, a heading, or the key of what follows. */
const HOLDS_NO_VALUE = /^\s*(?:$|[#;!]|\/\/|[-[\]{}(),\s]+$|\[.*\]\s*$|.*[:=]\s*[[{]?[\]}]?,?\s*(?:#.*)?$)/;

/** The lines, with one sign in place of each value. */
const linesWith = (
  text: string,
  marks: readonly Mark[],
  signOf: (mark: Mark) => string | undefined,
): string[] =>
  applyReplacements(
    text,
    marks.toSorted(byStart).flatMap((mark) => {
      const sign = signOf(mark);
      return sign === undefined
        ? []
        : { start: mark.start, end: mark.end, text: slice(text, mark).replace(/[^\n]+/g, sign) };
    }),
  ).split('\n');

interface Edit {
  readonly view: View;
  readonly before: readonly Mark[];
  readonly draft: Draft;
  readonly after: readonly Mark[];
}

/** A secret that is commented out, or pasted elsewhere, is no longer where it would be encrypted. */
function lineWithOldSecret({ view, before, draft, after }: Edit): number {
  const known = new Set(linesWith(view.text, before, ({ isSecret }) => (isSecret ? SECRET : undefined)));
  const lines = linesWith(draft.text, after, ({ isSecret, id }) =>
    isSecret || draft.switched?.[id] === false ? SECRET : undefined,
  );
  const added = lines.map((line) => (known.has(line) ? '' : line)).join('\n');
  const stray = before
    .flatMap((mark) =>
      mark.isSecret
        ? slice(view.text, mark)
            .replace(/^["'`#;]|["'`]$/g, '')
            .split('\n')
        : [],
    )
    .map((piece) => piece.trim())
    .find(
      (piece) => piece.length >= SHORTEST_SECRET && !/^(?:true|false)$/.test(piece) && added.includes(piece),
    );
  return stray === undefined ? -1 : added.slice(0, added.indexOf(stray)).split('\n').length - 1;
}

/** A new password that reads as a comment or a tag, a line that is no entry, and a new value that cannot be encrypted. */
function lineThatIsNoSecret({ view, before, draft, after }: Edit): number {
  const wasClear = new Set(before.filter(({ isSecret }) => !isSecret).map(({ id }) => id));
  const isInline = view.scheme === 'inline';
  const old = linesWith(view.text, before, ({ isSecret }) => (isSecret ? SECRET : CLEAR));
  const lines = linesWith(draft.text, after, ({ isSecret, canSwitch, id }) =>
    isSecret ? SECRET : canSwitch || wasClear.has(id) || !isInline ? CLEAR : NEW,
  );
  const known = new Set(old);
  const leadOf = (line: string): string => /^[^:=]*[:=]?/.exec(line)?.[0].trim() ?? '';
  const secretLeads = new Set(old.filter((line) => line.includes(SECRET)).map(leadOf));
  return lines.findIndex((line) => {
    if (known.has(line)) return false;
    const hasValue = [SECRET, CLEAR].some((sign) => line.includes(sign));
    const isMistaken = secretLeads.has(leadOf(line)) && /[:=\s][!&#]\S/.test(line);
    return isMistaken || (isInline && (line.includes(NEW) || (!hasValue && !HOLDS_NO_VALUE.test(line))));
  });
}

export function askAboutClearText(
  view: View,
  before: readonly Mark[],
  draft: Draft,
  after: readonly Mark[],
): Question | undefined {
  if (view.isWhole) return undefined;
  const edit = { view, before, draft, after };
  const [stray, missed] = [lineWithOldSecret(edit), lineThatIsNoSecret(edit)];
  const action = 'Save in the Clear';
  if (stray !== -1)
    return { text: `Line ${stray + 1} has the text of a secret, and would be saved in the clear.`, action };
  return missed === -1
    ? undefined
    : {
        text: `What is new on line ${missed + 1} would be saved in the clear, since it is no plain string. If it is a secret, put it in quotes.`,
        action,
      };
}
