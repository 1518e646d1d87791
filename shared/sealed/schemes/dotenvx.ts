// Each value is encrypted by itself, to the public key in its file. Nothing here expands or runs what a value says.
import { plural } from '../../base/quantities.ts';
import { all, fail, ok, type Result } from '../../base/result.ts';
import { type KeyPair, keyPairsAmong, openValue, sealValue } from '../../dotenvx/cipher.ts';
import {
  type Entry,
  entriesIn,
  isFalseToken,
  isToken,
  KEYS_FILE,
  keySuffixOf,
  mayExpand,
  PRIVATE_KEY_NAME,
  PUBLIC_KEY_NAME,
  publicKeyIn,
  spell,
  staysClear,
} from '../../dotenvx/entries.ts';
import { lineEndingOf } from '../../literals/parsed-document.ts';
import type { SourceText } from '../../literals/source-text.ts';
import { onNextLine, parsePath } from '../../outlines/outline.ts';
import { faultAt } from '../../sops/parts/layout.ts';
import { toUtf8 } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import { applyReplacements, type Replacement, slice, type Span } from '../../text/span.ts';
import { valueAtCursor, valuesAtCursors } from '../parts/places.ts';
import { follow, type Followed, marksOf, type Slot } from '../parts/slots.ts';
import {
  type Access,
  type Draft,
  randomKey,
  type Scheme,
  type ValueScheme,
  type View,
  type Where,
} from '../parts/view.ts';

type Variable = Entry & Slot;
/** `source` is what the file has for it. */
type Original = Variable & { readonly isSecret: boolean; readonly source: string };

const variablesIn = (text: string): Variable[] =>
  entriesIn(text).map((entry) => ({ ...entry, spelling: slice(text, entry) }));

/** The entries with their tokens opened, and the key that did it. */
function opened(
  file: SourceText,
  entries: readonly Entry[],
  { keys }: Access,
): Result<{ entries: Entry[]; pair: KeyPair | undefined }> {
  const publicKey = publicKeyIn(entriesIn(file.text));
  const pairs = keyPairsAmong(keys).sort(
    (a, b) => Number(b.publicKey === publicKey) - Number(a.publicKey === publicKey),
  );
  let pair = pairs.find((each) => each.publicKey === publicKey);
  const plain = all(
    entries.map((entry): Result<Entry> => {
      if (!isToken(entry)) return ok(entry);
      for (const each of pairs) {
        const bytes = openValue(entry.value, each.privateKey);
        if (bytes) pair ??= each;
        if (bytes) return ok({ ...entry, value: bytes.toString() });
      }
      return pair
        ? fail(
            'mismatch',
            `The value of ${quote(entry.name)} is damaged, or was encrypted to another key than the file's.`,
          )
        : fail(
            'no-key',
            `None of your keys opens this dotenvx file. It needs ${PRIVATE_KEY_NAME}${keySuffixOf(file.fileName)}, in the environment or in ${KEYS_FILE} beside it.`,
          );
    }),
  );
  return plain.ok ? ok({ entries: plain.value, pair }) : plain;
}

function plaintextFor(entry: Entry): Result<Replacement> {
  const text = spell(entry);
  return text === undefined
    ? fail(
        'unsafe',
        `No quotes of a .env file can hold the value of ${quote(entry.name)} as it is. Peek Secret and "hashlens get" read it.`,
      )
    : ok({ start: entry.start, end: entry.end, text });
}

function tokenFor(
  { start, end, quote: mark, value }: Omit<Entry, 'name'>,
  publicKey: string | undefined,
): Result<Replacement> {
  if (publicKey === undefined) return fail('not-found', `The file has no ${PUBLIC_KEY_NAME} to encrypt to.`);
  const token = value.isWellFormed() ? sealValue(value, publicKey) : undefined;
  return token
    ? ok({ start, end, text: mark + token + mark })
    : fail('malformed', `Its ${PUBLIC_KEY_NAME} is no valid key, or the value is not Unicode.`);
}

export const canEncrypt = (entry: Entry): boolean =>
  !staysClear(entry.name) && (!isToken(entry) || isFalseToken(entry));

export const tokensFor = (entries: readonly Entry[], publicKey: string | undefined): Result<Replacement[]> =>
  all(entries.map((entry) => tokenFor(entry, publicKey)));

/** dotenvx passes over what it cannot read, so that would be saved in the clear. */
export function checkAllRead(text: string, entries: readonly Entry[], known = ''): Result<void> {
  const blanked = applyReplacements(
    text,
    entries.map(({ start, end }) => ({ start, end, text: ' '.repeat(end - start) })),
  );
  const old = new Set(known.split(/\r?\n/));
  const stray = [
    ...blanked.matchAll(/^[ \t\ufeff]*(?!(?:export[ \t]+)?[\w.-]+(?:[ \t]*=|:[ \t]))[^\s#].*/gm),
  ].find(([line]) => !old.has(line));
  return stray
    ? faultAt(
        text,
        stray.index,
        'This is no NAME=value, so it would not be encrypted. A value of several lines needs quotes.',
      )
    : ok(undefined);
}

function followed({ state, text }: View<Original[]>, draft: Draft): Result<Followed<Original, Variable>[]> {
  const variables = variablesIn(draft.text);
  const checked = checkAllRead(draft.text, variables, text);
  return checked.ok ? ok(follow(state, variables, draft, canEncrypt)) : checked;
}

export const dotenvx: Scheme<Original[]> = {
  open(file, access) {
    const sealed = entriesIn(file.text);
    const plain = opened(file, sealed, access);
    if (!plain.ok) return plain;
    const replacements = all(
      plain.value.entries.filter((entry, index) => entry !== sealed[index]).map(plaintextFor),
    );
    if (!replacements.ok) return replacements;
    const text = applyReplacements(file.text, replacements.value);
    const state = variablesIn(text).flatMap((variable, index) => {
      const entry = sealed[index];
      return entry?.name === variable.name && variable.value === plain.value.entries[index]?.value
        ? { ...variable, isSecret: isToken(entry), source: slice(file.text, entry) }
        : [];
    });
    const { pair } = plain.value;
    return state.length === sealed.length
      ? ok({
          scheme: 'dotenvx',
          file,
          text,
          languageId: 'dotenv',
          draftKey: pair && randomKey('draft', pair.privateKey),
          state,
        })
      : fail('unsafe', 'A quote that is not closed would run into a decrypted value. Close it first.');
  },
  mark(view, draft) {
    const values = followed(view, draft);
    return values.ok ? ok(marksOf(values.value)) : values;
  },
  save(view, draft) {
    const values = followed(view, draft);
    if (!values.ok) return values;
    const publicKey = publicKeyIn(view.state);
    if (publicKeyIn(values.value.map(({ slot }) => slot)) !== publicKey)
      return fail(
        'unsafe',
        `Its values are encrypted to its ${PUBLIC_KEY_NAME}, so that has to stay as it is.`,
      );
    const secrets = values.value.filter(({ isSecret }) => isSecret);
    const tokens = all(
      secrets.map(({ slot, old, isUnchanged }) =>
        isUnchanged && old?.isSecret ? ok({ ...slot, text: old.source }) : tokenFor(slot, publicKey),
      ),
    );
    return tokens.ok ? ok({ text: applyReplacements(draft.text, tokens.value) }) : tokens;
  },
};

const nameIn = (path: string): string => parsePath(path).keys.join('.');

function find(text: string, entries: readonly Entry[], where: Where): Result<Entry> {
  if ('span' in where) return valueAtCursor(text, entries, where.span);
  const entry = entries.findLast(({ name }) => name === nameIn(where.path));
  return entry ? ok(entry) : fail('not-found', `There is no value at ${quote(where.path, 200)}.`);
}

const EXPANDS = 'dotenvx expands a "$" in this value, since it is not in single quotes.';

/** Needs only the public key. A private one shows whether the old value counts on being expanded. */
function write(
  file: SourceText,
  where: Where,
  value: string,
  access: Access,
): Result<{ replacement: Replacement; name: string; warning?: string }> {
  const { text } = file;
  const entries = entriesIn(text);
  const found = find(text, entries, where);
  const name = found.ok ? found.value.name : 'path' in where ? nameIn(where.path) : undefined;
  if (name === undefined) return found as Result<never>;
  if (!/^[\w.-]+$/.test(name)) return fail('usage', `${quote(name)} is no name for a variable.`);
  if (staysClear(name))
    return fail('usage', `dotenvx keeps ${quote(name)} in the clear. Choose another name.`);
  const old = found.ok && 'span' in where ? opened(file, [found.value], access) : undefined;
  const expands = old?.ok === true && old.value.entries.some(mayExpand) && value.includes('$');
  const room = onNextLine(text, text.length, `${name}=`, lineEndingOf(text));
  const span: Span = found.ok ? found.value : { start: room.at, end: room.at };
  const mark = value.includes('$') && !expands ? "'" : found.ok ? found.value.quote : '"';
  const token = tokenFor({ ...span, quote: mark, value }, publicKeyIn(entries));
  if (!token.ok) return token;
  const replacement = found.ok
    ? token.value
    : { ...token.value, text: room.before + token.value.text + room.after };
  return ok({ replacement, name, ...(expands && { warning: EXPANDS }) });
}

export const dotenvxValues: ValueScheme = {
  read(file, where, access) {
    const entries = entriesIn(file.text);
    const wanted = where ? all([find(file.text, entries, where)]) : ok(entries);
    if (!wanted.ok) return wanted;
    const plain = opened(file, wanted.value, access);
    if (!plain.ok) return plain;
    const values = plain.value.entries.map((entry, index) => {
      const { name, start, end, value } = entry;
      return {
        name,
        start,
        end,
        bytes: toUtf8(value),
        isSecret: entry !== wanted.value[index],
        warning: mayExpand(entry) ? EXPANDS : undefined,
      };
    });
    return ok(values);
  },
  write(...given) {
    const written = write(...given);
    if (!written.ok) return written;
    const { replacement, name, warning } = written.value;
    return ok({ replacements: [replacement], summary: `${quote(name)} for dotenvx`, warning });
  },
  encrypt({ text }, spans) {
    const entries = entriesIn(text);
    const chosen = valuesAtCursors(text, entries, spans);
    if (!chosen.ok) return chosen;
    const clear = chosen.value.filter(canEncrypt);
    const tokens =
      clear.length > 0
        ? tokensFor(clear, publicKeyIn(entries))
        : fail('usage', 'This value is encrypted already, or is one that dotenvx keeps in the clear.');
    return tokens.ok
      ? ok({ replacements: tokens.value, summary: `${plural(clear.length, 'value')} for dotenvx` })
      : tokens;
  },
  decrypt(file, spans, access) {
    const chosen = valuesAtCursors(file.text, entriesIn(file.text), spans);
    if (!chosen.ok) return chosen;
    const tokens = chosen.value.filter(isToken);
    const plain =
      tokens.length > 0
        ? opened(file, tokens, access)
        : fail('not-found', 'There is no encrypted value at the cursor.');
    const mistaken = plain.ok ? plain.value.entries.find(isToken) : undefined;
    if (mistaken)
      return fail(
        'unsafe',
        `In the clear, dotenvx would take the value of ${quote(mistaken.name)} for a ciphertext.`,
      );
    const replacements = plain.ok ? all(plain.value.entries.map(plaintextFor)) : plain;
    return replacements.ok
      ? ok({ replacements: replacements.value, summary: plural(tokens.length, 'value') })
      : replacements;
  },
};
