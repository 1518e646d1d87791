// A merge driver for git. No result holds a plaintext that was not in the clear on one side.
import { fail, failAt, ok, type Result } from '../base/result.ts';
import type { Key } from '../ciphers/parts/key.ts';
import { entriesIn, PUBLIC_KEY_NAME, publicKeyIn } from '../dotenvx/entries.ts';
import type { Precedent } from '../edits/sealing.ts';
import { syntaxOf } from '../literals/recognise-syntax.ts';
import type { SourceText } from '../literals/source-text.ts';
import { metadataOf } from '../sops/metadata.ts';
import type { Layout, Tree } from '../sops/parts/layout.ts';
import { scalarId, stringScalar } from '../sops/parts/scalar.ts';
import { contentOf, idsOf, type PlainText } from '../sops/plain-text.ts';
import { seal } from '../sops/seal.ts';
import { layoutOf } from '../sops/syntax.ts';
import { quote } from '../text/display.ts';
import { slice } from '../text/span.ts';
import { mergedKeying } from './merge-keys.ts';
import { withConflictMarkers } from './merge-lines.ts';
import { type Merged, mergeValues, type Three, type ValuesOf } from './merge-values.ts';
import { innerFile } from './parts/kind.ts';
import { DATA_KEY, randomKey, type View } from './parts/view.ts';
import { sops } from './schemes/sops.ts';
import { whole } from './schemes/whole.ts';
import { schemeOf } from './views.ts';

export interface MergeRequest {
  readonly files: Three<SourceText>;
  /** Those for each file. */
  readonly keys: Three<readonly Key[]>;
  readonly timestamp: bigint;
}

export interface MergeOutcome {
  readonly text: string;
  readonly conflicts: readonly string[];
  /** Set where the conflict markers are inside the ciphertext. */
  readonly isMarkedInside?: boolean;
}

const SIDES = ['The common ancestor', 'Our side', 'Their side'];

const IDENTIFYING = ['kind', 'metadata.namespace', 'metadata.name'];

/** What tells the documents of a Kubernetes file apart, wherever each stands. `undefined` unless it does. */
function namesOf({ leaves, documents }: Tree): string[] | undefined {
  const names = documents.map(() => '');
  for (const { document, address, value } of leaves)
    if (value?.type !== 'comment' && address.length <= 2 && IDENTIFYING.includes(address.join('.')))
      names[document] = `${names[document] ?? ''}/${value?.text ?? ''}`;
  const filled = [
    ...new Set(leaves.filter(({ value }) => value?.type !== 'comment').map(({ document }) => document)),
  ].map((index) => names[index]);
  return new Set(filled).size === filled.length && !filled.includes('') ? names : undefined;
}

/** Documents with no names are a list, in which an index may have come to mean another. */
function valuesBy(layout: Layout, texts: Three<string>): ValuesOf {
  const trees = texts
    .map((text) => layout.parse(text, () => false))
    .flatMap((tree) => (tree.ok ? tree.value : []));
  const areSeveral = trees.some(({ documents }) => documents.length > 1);
  const areNamed = areSeveral && trees.every((tree) => namesOf(tree));
  return (text) => {
    const tree = layout.parse(text, () => false);
    const names = tree.ok && areNamed ? namesOf(tree.value) : [];
    if (!tree.ok || !names) return undefined;
    const ids = idsOf(tree.value.leaves);
    return tree.value.leaves.flatMap(
      ({ start, end, value, document, path, address, listDepth, isBorrowed }, index) => {
        if (value?.type === 'comment' || isBorrowed) return [];
        const [name = String(document), column] = [names[document], path.join('.')];
        const own = listDepth === undefined ? undefined : address.slice(0, listDepth).join('.');
        const inList =
          own === undefined ? undefined : { id: `${name} ${own}`, label: quote(own, 200), column };
        return {
          start,
          end,
          id: (ids[index] ?? '').replace(/\d+/, () => name),
          label: quote((areSeveral ? [document, ...address] : address).join('.'), 200),
          content: value ? scalarId(value) : text.slice(start, end).replace(/^(?:~|null)$/, ''),
          list:
            areSeveral && !areNamed
              ? { id: 'documents', label: 'the documents of the file', column }
              : inList,
        };
      },
    );
  };
}

const variables: ValuesOf = (text) => {
  const counts = new Map<string, number>();
  return entriesIn(text).map((entry) => {
    const count = counts.set(entry.name, (counts.get(entry.name) ?? 0) + 1).get(entry.name) ?? 0;
    return { ...entry, id: `${entry.name} ${count}`, label: quote(entry.name), content: slice(text, entry) };
  });
};

/** For texts that are no SOPS files, by the syntax that ours is in. */
async function mergeAs(file: SourceText, texts: Three<string>, isDotenv = false): Promise<Merged> {
  const syntax = isDotenv ? '.env' : syntaxOf({ ...file, text: texts[1] })?.name;
  if (syntax === 'YAML' || syntax === 'JSON')
    return mergeValues(
      texts,
      valuesBy(await layoutOf(syntax === 'YAML' ? 'yaml' : 'json'), texts),
      syntax === 'JSON',
    );
  return mergeValues(texts, syntax === '.env' ? variables : () => undefined, false);
}

const textsOf = ([base, ours, theirs]: Three<{ readonly text: string }>): Three<string> => [
  base.text,
  ours.text,
  theirs.text,
];
const marked = ({ ours, theirs, conflicts }: Merged): string =>
  conflicts.length > 0 ? withConflictMarkers(ours, theirs) : ours;

/** A file that both sides added has an empty ancestor. */
async function openAll<State>(
  { files, keys, timestamp }: MergeRequest,
  open: (...given: Parameters<typeof sops.open>) => Result<View<State>> | Promise<Result<View<State>>>,
): Promise<Result<Three<View<State>>>> {
  const views: View<State>[] = [];
  for (const index of [2, 1, 0] as const) {
    const [ours] = views;
    const view =
      index === 0 && ours && files[0].text === ''
        ? ok({ ...ours, text: '' })
        : await open(files[index], { keys: keys[index], timestamp });
    if (!view.ok) return failAt(SIDES[index] ?? '', view);
    if (view.value.bytes) return fail('not-text', 'It holds binary data, which cannot be merged.');
    views.unshift(view.value);
  }
  return ok(views as unknown as Three<View<State>>);
}

const clearIn = ({ originals }: PlainText): string[] =>
  originals.flatMap(({ leaf, token }) => (token === undefined && leaf.value?.text ? contentOf(leaf) : []));

async function mergeSops(request: MergeRequest): Promise<Result<MergeOutcome>> {
  const views = await openAll<PlainText>(request, (...given) => sops.open(...given));
  if (!views.ok) return views;
  const [base, ours, theirs] = views.value;
  const keying = await mergedKeying([base.state, ours.state, theirs.state]);
  if (!keying.ok) return keying;
  const { fields, dataKey, carrier } = keying.value;
  const { syntax } = ours.state.metadata;
  const [metadata, { timestamp }] = [metadataOf(syntax, fields), request];
  if (!metadata.ok) return metadata;
  const old = views.value[carrier].state;
  const wasClear = new Set([...clearIn(ours.state), ...clearIn(theirs.state)]);

  async function sealed(text: string, from: PlainText): Promise<Result<View<PlainText>>> {
    const content = ours.isWhole
      ? { text: from.text, values: new Map(idsOf(from.tree.leaves).map((id) => [id, stringScalar(text)])) }
      : { text };
    const saved = metadata.ok
      ? await seal({
          ...content,
          old: from,
          metadata: from === old ? metadata.value : from.metadata,
          dataKey,
          timestamp,
        })
      : metadata;
    const view = saved.ok
      ? await sops.open(
          { ...ours.file, text: saved.value.text },
          { keys: [randomKey(DATA_KEY, dataKey)], timestamp },
        )
      : saved;
    return view.ok && clearIn(view.value.state).some((each) => !wasClear.has(each))
      ? fail('unsafe', "One side's rule would leave a secret of the other side in the clear.")
      : view;
  }
  const texts = textsOf(views.value);
  const merged = ours.isWhole
    ? await mergeAs(innerFile(ours.file, ''), texts)
    : mergeValues(texts, valuesBy(await layoutOf(syntax), texts), syntax === 'json');
  const { conflicts } = merged;
  const forOurs = await sealed(ours.isWhole ? marked(merged) : merged.ours, old);
  if (!forOurs.ok) return forOurs;
  if (ours.isWhole || conflicts.length === 0)
    return ok({ text: forOurs.value.file.text, conflicts, isMarkedInside: ours.isWhole === true });
  // Both are whole files with their own MAC, so that choosing one side throughout leaves nothing more to do.
  const forTheirs = await sealed(merged.theirs, forOurs.value.state);
  return forTheirs.ok
    ? ok({ text: withConflictMarkers(forOurs.value.file.text, forTheirs.value.file.text), conflicts })
    : forTheirs;
}

async function mergeWhole(request: MergeRequest): Promise<Result<MergeOutcome>> {
  const views = await openAll<Precedent>(request, (...given) => whole.open(...given));
  if (!views.ok) return views;
  if (views.value.some(({ state }) => typeof state.readers === 'number' && state.readers > 1))
    return fail('unsafe', 'It is for several age recipients, and does not record who they are on each side.');
  const [base, ours, theirs] = views.value.map(({ state: { format, keyName, keyId, reader } }) =>
    JSON.stringify([format, keyName, keyId, reader]),
  );
  if (new Set([base, ours, theirs]).size === 3) return fail('unsafe', 'Both sides moved it to another key.');
  const carrier = ours === base && theirs !== base ? 2 : 1;
  const merged = await mergeAs(
    { ...innerFile(request.files[1], ''), languageId: views.value[1].languageId },
    textsOf(views.value),
  );
  const saved = await whole.save(
    views.value[carrier],
    { text: marked(merged) },
    { keys: request.keys[carrier], timestamp: request.timestamp },
  );
  return saved.ok ? ok({ text: saved.value.text, conflicts: merged.conflicts, isMarkedInside: true }) : saved;
}

export async function mergeFiles(request: MergeRequest): Promise<Result<MergeOutcome>> {
  const { files } = request;
  const texts = textsOf(files);
  if (new Set(texts).size < 3)
    return ok({ text: texts[1] === texts[0] ? texts[2] : texts[1], conflicts: [] });
  const [scheme, other] = [schemeOf(files[1]), schemeOf(files[2])];
  if (scheme !== other) return fail('unsafe', 'The two sides are not encrypted in the same way.');
  if (scheme === 'sops') return mergeSops(request);
  if (scheme === 'whole') return mergeWhole(request);
  // Each of these ciphertexts stands by itself, so no key is needed.
  if (scheme === 'dotenvx' && publicKeyIn(entriesIn(texts[1])) !== publicKeyIn(entriesIn(texts[2])))
    return ok({ text: withConflictMarkers(texts[1], texts[2]), conflicts: [quote(PUBLIC_KEY_NAME)] });
  const merged = await mergeAs(files[1], texts, scheme === 'dotenvx');
  return ok({ text: marked(merged), conflicts: merged.conflicts });
}
