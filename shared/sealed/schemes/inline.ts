// A file in which some strings are ciphertexts, each of which stands by itself.
import { fail, ok, type Result } from '../../base/result.ts';
import { ansibleVault } from '../../ciphers/formats/ansible-vault.ts';
import { openSecrets, UNPROVEN, writePlaintexts } from '../../edits/decrypt.ts';
import { encryptAt } from '../../edits/encrypt.ts';
import { allSecrets } from '../../edits/secrets.ts';
import type { Precedent } from '../../edits/sealing.ts';
import { valueAt } from '../../edits/values.ts';
import type { SourceText } from '../../literals/source-text.ts';
import { lineEnd, lineStart } from '../../sops/parts/layout.ts';
import { applyReplacements, type Replacement, slice, type Span } from '../../text/span.ts';
import { type KnownDocument, readDocument } from '../../tools/tools.ts';
import { follow, type Followed, marksOf, type Slot } from '../parts/slots.ts';
import { checkSyntax } from '../parts/syntax-check.ts';
import { type Draft, randomKey, type Scheme, type View } from '../parts/view.ts';

interface Value extends Slot {
  readonly cursor: number;
  /** Its line's indentation, and what follows it on that line. A ciphertext of several lines depends on both. */
  readonly indent: string;
  readonly rest: string;
}

interface Original extends Value {
  readonly isSecret: boolean;
  /** What the file has for it and for the next `beyond` characters. */
  readonly source: string;
  readonly beyond: number;
  readonly precedent: Precedent | undefined;
}

interface State {
  /** The file as it is to be read once its ciphertexts no longer tell what it is. */
  readonly context: SourceText;
  readonly isLoose: boolean;
  readonly originals: readonly Original[];
}

const NOT_A_VALUE = fail(
  'unsupported',
  'One of its ciphertexts is not in a string, so an edit could not be followed. Use Edit Secret on each.',
);
const REACH = 200;

function valuesIn(document: KnownDocument): Value[] {
  const { text } = document;
  let covered = 0;
  return document.literals.flatMap(({ start, end, body, name, value, tag = '' }) => {
    const [before, after] = [text.slice(Math.max(0, start - REACH), start), text.slice(end, end + REACH)];
    // A key is no value, and a string inside another is a part of that.
    if (start < covered || (name === undefined && /^\s*:(?!:)/.test(after))) return [];
    covered = end;
    const lead = before.slice(lineStart(before, before.length));
    const own = name?.replace(/\.\d+(?=\.|$)/g, '') ?? /[\w.-]+(?=\W*$)/.exec(lead)?.[0] ?? '';
    const [indent, rest] = [/^[\s-]*/.exec(lead)?.[0] ?? '', after.slice(0, lineEnd(after, 0))];
    return {
      start,
      end,
      cursor: body.end,
      indent,
      rest,
      name: `${document.sectionAt(start)} ${own}`,
      spelling: value.ok ? `${tag} ${value.value}` : text.slice(start, end),
    };
  });
}

/** Where each replacement's text stands once all are made. */
function placed(replacements: readonly Replacement[]): (Span & { old: Span })[] {
  let shift = 0;
  return replacements.map((old) => {
    const start = old.start + shift;
    shift += old.text.length - (old.end - old.start);
    return { start, end: start + old.text.length, old };
  });
}

async function followed({ state }: View<State>, draft: Draft): Promise<Result<Followed<Original, Value>[]>> {
  const document = await readDocument({ ...state.context, text: draft.text });
  const checked = await checkSyntax(document, state.isLoose);
  if (!checked.ok) return checked;
  const format = state.originals.find(({ precedent }) => precedent)?.precedent?.format ?? '';
  const canBeSecret = ({ cursor }: Value): boolean => {
    const value = valueAt(document, { start: cursor, end: cursor }, format);
    return value.ok && value.value.plaintext !== '';
  };
  return ok(follow(state.originals, valuesIn(document), draft, canBeSecret));
}

function keptSource({ slot, old, isUnchanged }: Followed<Original, Value>): Replacement | undefined {
  const fits =
    old?.isSecret &&
    isUnchanged &&
    (!/\n/.test(old.source) || (old.indent === slot.indent && old.rest === slot.rest));
  return fits ? { start: slot.start, end: slot.end + old.beyond, text: old.source } : undefined;
}

export const inline: Scheme<State> = {
  async open(file, { keys }) {
    const secrets = await openSecrets({ source: file, spans: [], keys, all: true });
    if (!secrets.ok) return secrets;
    const [first] = secrets.value;
    if (!first) return fail('not-found', 'There is no ciphertext in this file.');
    const edit = await writePlaintexts({ source: file, secrets: secrets.value, spellings: [] });
    if (!edit.ok) return edit;

    const text = applyReplacements(file.text, edit.value.replacements);
    const languageId = (await readDocument(file)).syntax?.languages[0] ?? file.languageId;
    const hasVault = secrets.value.some(({ format }) => format === ansibleVault.id);
    const context = {
      ...file,
      text: '',
      languageId,
      surroundings: { ...file.surroundings, ...(hasVault && { isInAnsibleProject: true }) },
    };
    const document = await readDocument({ ...context, text });
    const [pieces, opened] = [placed(edit.value.replacements).reverse(), secrets.value.toReversed()];
    const originals: Original[] = [];
    for (const value of valuesIn(document)) {
      const own = [];
      while ((pieces.at(-1)?.start ?? Infinity) < Math.max(value.end, value.start + 1))
        own.push(...pieces.splice(-1));
      // What is replaced may take in the space before a value, and the line break or comment after it.
      const [head, tail] = [own[0], own.at(-1)];
      if (head && text.slice(head.start, Math.max(head.start, value.start)).trim() !== '') return NOT_A_VALUE;
      const [from, to] = [
        head ? head.old.start + (value.start - head.start) : 0,
        tail ? tail.old.end + Math.max(0, value.end - tail.end) : 0,
      ];
      let precedent: Precedent | undefined;
      while (tail && (opened.at(-1)?.start ?? Infinity) < to) {
        const [{ format, variant, rounds, encoding, keyId, keyName, readers, reader } = first] =
          opened.splice(-1);
        precedent ??= { format, variant, rounds, encoding, keyId, keyName, readers, reader };
      }
      originals.push({
        ...value,
        isSecret: own.length > 0,
        source: file.text.slice(from, to),
        beyond: Math.max(0, (tail?.end ?? 0) - value.end),
        precedent,
      });
    }
    const restored = originals
      .filter(({ isSecret }) => isSecret)
      .map(({ start, end, beyond, source }) => ({ start, end: end + beyond, text: source }));
    if (document.problem || applyReplacements(text, restored) !== file.text) return NOT_A_VALUE;
    return ok({
      scheme: 'inline',
      file,
      text,
      languageId,
      draftKey: first.fileKey
        ? randomKey('draft', first.fileKey)
        : keys.find(({ name }) => name === first.keyName),
      warning: edit.value.question && UNPROVEN,
      state: { context, originals, isLoose: document.isLoose },
    });
  },

  async mark(view, draft) {
    const values = await followed(view, draft);
    return values.ok ? ok(marksOf(values.value)) : values;
  },

  async save(view, draft, { keys, timestamp }) {
    const values = await followed(view, draft);
    if (!values.ok) return values;
    const { context, originals } = view.state;
    const kept: Replacement[] = [];
    const groups = [];
    let [shift, precedent] = [0, originals.find((each) => each.precedent)?.precedent];
    for (const value of values.value.filter(({ isSecret }) => isSecret)) {
      // A new value is encrypted like the secret above it.
      precedent = value.old?.precedent ?? precedent;
      const [source, cursor] = [keptSource(value), value.slot.cursor + shift];
      const own = keys.filter(({ name }) => name === precedent?.keyName);
      if (source) kept.push(source);
      else
        groups.push({
          spans: [{ start: cursor, end: cursor }],
          choice: { keys: own, format: precedent?.format, precedent, timestamp },
        });
      shift += source ? source.text.length - slice(draft.text, source).length : 0;
    }
    const source = { ...context, text: applyReplacements(draft.text, kept) };
    const edit = groups.length > 0 ? await encryptAt({ source, groups }) : undefined;
    if (edit?.ok === false) return edit;
    const saved = await readDocument({
      ...context,
      text: applyReplacements(source.text, edit?.value.replacements ?? []),
    });
    const found = allSecrets(saved);
    const inStrings = found.ok ? found.value.filter(({ target }) => target.literal !== undefined).length : 0;
    return !saved.problem && inStrings >= kept.length + groups.length
      ? ok({ text: saved.text, warning: edit?.value.warning })
      : fail(
          'unsafe',
          'A ciphertext would not stand as a value where the edit has put it. Check the indentation around it.',
        );
  },
};
