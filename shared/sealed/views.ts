// Opens, marks and saves a file of any scheme.
import { hkdfSync } from 'node:crypto';
import { LIMITS, tooLarge } from '../base/limits.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { decrypt } from '../ciphers/decrypt.ts';
import { encrypt } from '../ciphers/encrypt.ts';
import { jwe } from '../ciphers/formats/jwe.ts';
import type { Key } from '../ciphers/parts/key.ts';
import type { Question } from '../edits/edit.ts';
import { NOT_UNICODE } from '../edits/hashed-text.ts';
import type { SourceText } from '../literals/source-text.ts';
import { toUtf8, view as bufferOf } from '../text/bytes.ts';
import { askAboutClearText } from './clear-text.ts';
import { teamToolOf } from './parts/kind.ts';
import {
  type Access,
  type Draft,
  type Mark,
  randomKey,
  type Saved,
  type Scheme,
  type SchemeId,
  type View,
} from './parts/view.ts';
import { isOneCiphertext } from './schemes/whole.ts';

const SCHEMES: Record<SchemeId, () => Promise<Scheme>> = {
  sops: async () => (await import('./schemes/sops.ts')).sops,
  dotenvx: async () => (await import('./schemes/dotenvx.ts')).dotenvx,
  inline: async () => (await import('./schemes/inline.ts')).inline,
  whole: async () => (await import('./schemes/whole.ts')).whole,
};

export const schemeOf = (file: SourceText): SchemeId =>
  teamToolOf(file) ?? (isOneCiphertext(file) ? 'whole' : 'inline');

export const openView = async ({ file, ...access }: Access & { file: SourceText }): Promise<Result<View>> =>
  (await SCHEMES[schemeOf(file)]()).open(file, access);

/** Only to be read, which for SOPS costs half of what a view does. */
export async function decryptedFile(request: Access & { file: SourceText }): Promise<Result<Uint8Array>> {
  if (teamToolOf(request.file) === 'sops')
    return (await import('./schemes/sops.ts')).decryptedBytes(request.file, request);
  const view = await openView(request);
  return view.ok ? ok(view.value.bytes ?? toUtf8(view.value.text)) : view;
}

export const markDraft = async ({ view, draft }: { view: View; draft: Draft }): Promise<Result<Mark[]>> =>
  (await SCHEMES[view.scheme]()).mark(view, draft);

export async function saveDraft({
  view,
  draft,
  ...access
}: Access & { view: View; draft: Draft }): Promise<Result<Saved & { question?: Question | undefined }>> {
  if (draft.text.length > LIMITS.plaintext) return tooLarge('The text', LIMITS.plaintext);
  if (!draft.text.isWellFormed()) return NOT_UNICODE;
  const scheme = await SCHEMES[view.scheme]();
  const [before, after] = [await scheme.mark(view, { text: view.text }), await scheme.mark(view, draft)];
  if (!before.ok) return before;
  if (!after.ok) return after;
  if (draft.text === view.text && JSON.stringify(before) === JSON.stringify(after))
    return ok({ text: view.file.text });
  const saved = await scheme.save(view, draft, access);
  return saved.ok
    ? ok({ ...saved.value, question: askAboutClearText(view, before.value, draft, after.value) })
    : saved;
}

/** A key of the file's own is not used for a second purpose as it is. */
const forDrafts = (key: Key): Key =>
  key.kind === 'passphrase'
    ? key
    : randomKey(key.name, Buffer.from(hkdfSync('sha256', key.bytes, '', 'hashlens draft', 32)));

const NO_DRAFT_KEY = fail(
  'no-key',
  "Unsaved work is kept only as ciphertext, and the file's private key is not at hand.",
);

/** For a backup. It is sealed as a whole, since it may not parse. */
export const sealDraft = ({ key, draft }: { key: Key | undefined; draft: Draft }): Result<string> =>
  key ? encrypt(jwe, toUtf8(JSON.stringify(draft)), forDrafts(key), { timestamp: 0n }) : NO_DRAFT_KEY;

export function openDraft({ key, sealed }: { key: Key | undefined; sealed: string }): Result<Draft> {
  const opened = key ? decrypt(sealed, [forDrafts(key)], jwe.id) : NO_DRAFT_KEY;
  return opened.ok ? ok(JSON.parse(bufferOf(opened.value.plaintext).toString()) as Draft) : opened;
}
