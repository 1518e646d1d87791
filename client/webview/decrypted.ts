// The page of Open Decrypted.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from '@codemirror/view';
import type { DecryptedMark } from '../../shared/contract.ts';
import type { FromPage, ToPage } from '../decrypted/messages.ts';
import { highlightingFor } from './highlighting.ts';
import { byId, post } from './host.ts';
import { markAtCursor, secretMarks, setMarks } from './marks.ts';

const [note, button] = [byId('note', HTMLElement), byId('switch', HTMLButtonElement)];
const [veil, notice] = [byId('veil', HTMLElement), byId('notice', HTMLElement)];
const view = new EditorView({ parent: byId('editor', HTMLElement) });
const send: (message: FromPage) => void = post;

let loaded: (ToPage & { kind: 'load' }) | undefined;
let version = 0;

function say(text: string, isProblem: boolean): void {
  note.textContent = text;
  note.classList.toggle('problem', isProblem);
}

const switchValue = ({ id, isSecret }: DecryptedMark): void =>
  send({ kind: 'switch', id, isSecret: !isSecret });

function onUpdate({ docChanged, state }: ViewUpdate, eol: string): void {
  if (docChanged)
    send({ kind: 'change', version: ++version, text: state.doc.sliceString(0, undefined, eol) });
  const mark = markAtCursor(state);
  button.hidden = !mark;
  button.textContent = mark?.isSecret ? 'Save This Value in the Clear' : 'Encrypt This Value';
}

function load(message: ToPage & { kind: 'load' }): void {
  const { text, languageId } = message;
  const isCrlf = text.includes('\r') && !/\r(?!\n)|(?<!\r)\n/.test(text);
  [loaded, version] = [message, 0];
  const extensions = [
    // Where line endings are mixed, each CR stays as a character that can be seen.
    text.includes('\r') && !isCrlf ? EditorState.lineSeparator.of('\n') : [],
    EditorState.allowMultipleSelections.of(true),
    lineNumbers(),
    secretMarks(switchValue),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    drawSelection(),
    history(),
    search({ top: true }),
    highlightingFor(languageId),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': 'Decrypted text' }),
    EditorView.updateListener.of((update) => onUpdate(update, isCrlf ? '\r\n' : '\n')),
  ];
  view.setState(EditorState.create({ doc: text, extensions }));
  if (document.hasFocus()) view.focus();
}

function summaryOf(marks: readonly DecryptedMark[]): string {
  const values = marks.filter(({ canSwitch }) => canSwitch);
  const saved = loaded?.isWhole
    ? 'Saving encrypts the whole file.'
    : `Saving encrypts ${values.filter(({ isSecret }) => isSecret).length} of ${values.length} values.`;
  return `${saved} ${loaded?.warning ?? ''}`;
}

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  veil.hidden = data.kind !== 'veil';
  if (data.kind === 'load') load(data);
  if (data.kind === 'notice') [notice.textContent, notice.hidden] = [data.text, !data.text];
  if (data.kind === 'refusal') say(data.reason, true);
  if (data.kind !== 'marks' || data.version !== version) return;
  if (data.marks && !loaded?.isWhole) view.dispatch({ effects: setMarks.of(data.marks) });
  say(data.problem ?? summaryOf(data.marks ?? []), data.problem !== undefined);
});

button.addEventListener('click', () => {
  const mark = markAtCursor(view.state);
  if (mark) switchValue(mark);
  view.focus();
});
// VS Code would act on these keys too, and its own undo would change the file's ciphertext.
document.addEventListener('keydown', (event) => {
  const isUndo = (event.ctrlKey || event.metaKey) && /^[yz]$/i.test(event.key);
  if (isUndo || (event.defaultPrevented && event.key !== 'Escape')) event.stopPropagation();
});
window.addEventListener('focus', () => {
  if (document.activeElement === document.body) view.focus();
});
veil.querySelector('button')?.addEventListener('click', () => send({ kind: 'unveil' }));
send({ kind: 'ready' });
