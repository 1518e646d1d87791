// Shows which values are secret: a tint on each, and a lock in the gutter that switches it.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, gutter, GutterMarker } from '@codemirror/view';
import type { DecryptedMark, Range } from '../../shared/contract.ts';

export const setMarks = StateEffect.define<readonly DecryptedMark[]>();

function decorationsOf({ doc }: EditorState, marks: readonly DecryptedMark[]): DecorationSet {
  const offsetOf = ({ line, character }: Range['start']): number => {
    const { from, to } = doc.line(Math.min(line + 1, doc.lines));
    return Math.min(from + character, to);
  };
  const ranges = marks.flatMap((mark) => {
    const [from, to] = [offsetOf(mark.range.start), offsetOf(mark.range.end)];
    return from < to
      ? Decoration.mark({ class: mark.isSecret ? 'secret' : 'clear', inclusive: true, mark }).range(from, to)
      : [];
  });
  return RangeSet.of(ranges, true);
}

const field = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { changes, effects, state }) {
    const marks = effects.find((effect) => effect.is(setMarks))?.value;
    return marks ? decorationsOf(state, marks) : decorations.map(changes);
  },
  provide: (own) => EditorView.decorations.from(own),
});

function marksBetween(
  state: EditorState,
  from: number,
  to: number,
): { start: number; mark: DecryptedMark }[] {
  const found: { start: number; mark: DecryptedMark }[] = [];
  state
    .field(field)
    .between(
      from,
      to,
      (start, _end, { spec }) => void found.push({ start, mark: (spec as { mark: DecryptedMark }).mark }),
    );
  return found;
}

/** The value that the cursor is in, or else the first on its line. */
export function markAtCursor(state: EditorState): DecryptedMark | undefined {
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  return [...marksBetween(state, head, head), ...marksBetween(state, line.from, line.to)].find(
    ({ mark }) => mark.canSwitch,
  )?.mark;
}

const markOfLine = (
  state: EditorState,
  { from, to }: { from: number; to: number },
): DecryptedMark | undefined =>
  marksBetween(state, from, to).find(({ start, mark }) => start >= from && mark.canSwitch)?.mark;

const SVG = 'http://www.w3.org/2000/svg';

class Lock extends GutterMarker {
  constructor(private readonly isClosed: boolean) {
    super();
  }

  override toDOM(): Node {
    const [box, picture, path] = [
      document.createElement('span'),
      document.createElementNS(SVG, 'svg'),
      document.createElementNS(SVG, 'path'),
    ];
    box.className = this.isClosed ? 'lock closed' : 'lock open';
    box.title = this.isClosed
      ? 'Encrypted. Click to save it in the clear.'
      : 'In the clear. Click to encrypt it.';
    picture.setAttribute('viewBox', '0 0 16 16');
    path.setAttribute('d', `M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0${this.isClosed ? 'v2.5' : ''}`);
    picture.append(path);
    box.append(picture);
    return box;
  }
}

const [CLOSED, OPEN] = [new Lock(true), new Lock(false)];

export const secretMarks = (onSwitch: (mark: DecryptedMark) => void): Extension => [
  field,
  gutter({
    class: 'locks',
    lineMarker({ state }, line) {
      const mark = markOfLine(state, line);
      return mark ? (mark.isSecret ? CLOSED : OPEN) : null;
    },
    lineMarkerChange: ({ startState, state }) => startState.field(field) !== state.field(field),
    domEventHandlers: {
      click({ state }, line) {
        const mark = markOfLine(state, line);
        if (mark) onSwitch(mark);
        return mark !== undefined;
      },
    },
  }),
];
