import type { Content, PanelMessage } from '../secrets/messages.ts';
import { byId, post } from './host.ts';

const text = byId('text', HTMLTextAreaElement);
const [note, size] = [byId('note', HTMLElement), byId('size', HTMLElement)];
const [save, cancel] = [byId('save', HTMLButtonElement), byId('cancel', HTMLButtonElement)];
const [copy, edit] = [byId('copy', HTMLButtonElement), byId('edit', HTMLButtonElement)];

const send: (message: PanelMessage) => void = post;
const submit = (): void => send({ kind: 'save', text: text.value });

/** A final line break is easy to paste and hard to see. */
function describe(): void {
  const count = Array.from(text.value).length;
  size.textContent = `${count} character${count === 1 ? '' : 's'}${text.value.endsWith('\n') ? ', ending in a line break' : ''}`;
}

window.addEventListener('message', ({ data }: MessageEvent<Content>) => {
  note.textContent = data.note;
  note.classList.toggle('problem', Boolean(data.isProblem));
  Object.assign(text, { value: data.text, readOnly: data.isReadOnly, disabled: false });
  save.hidden = data.isReadOnly;
  copy.hidden = !data.isReadOnly;
  edit.hidden = !data.canEdit;
  cancel.textContent = data.isReadOnly ? 'Close' : 'Cancel';
  describe();
  (data.isReadOnly ? copy : text).focus();
});

text.addEventListener('input', () => {
  describe();
  send({ kind: 'change', text: text.value });
});
text.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && !text.readOnly) submit();
});
save.addEventListener('click', submit);
cancel.addEventListener('click', () => send({ kind: 'cancel' }));
copy.addEventListener('click', () => send({ kind: 'copy' }));
edit.addEventListener('click', () => send({ kind: 'edit' }));
window.addEventListener('keydown', ({ key }) => {
  if (key === 'Escape' && text.readOnly) send({ kind: 'cancel' });
});
send({ kind: 'ready' });
