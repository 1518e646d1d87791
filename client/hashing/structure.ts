import * as vscode from 'vscode';
import type { CommandArguments } from '../../shared/contract.ts';
import { type Command, type Services, withPlace } from '../services/command.ts';
import { inert, showError } from '../services/messages.ts';
import { fileChoice, pickChoice, separator, unkeyedChoices } from '../services/pick.ts';

type Change = () => Promise<CommandArguments | undefined>;
type Row = vscode.QuickPickItem & { readonly change?: Change; readonly finish?: Command };

const LAST_OPTIONS = 'structureOptions';
const MOST_GO_FILES = 2000;

async function chooseVersion({ atVersion = 1 }: CommandArguments): ReturnType<Change> {
  const validateInput = (text: string): string | undefined =>
    /^\d{1,9}$/.test(text) ? undefined : 'A version is a whole number.';
  const typed = await vscode.window.showInputBox({
    title: 'Version',
    value: String(atVersion),
    validateInput,
  });
  return typed === undefined ? undefined : { atVersion: Number(typed) };
}

async function chooseAlgorithm({ server }: Services): ReturnType<Change> {
  const catalog = await server.ask('hashlens/catalog', {});
  const choices = catalog ? unkeyedChoices(catalog) : [];
  const id = await pickChoice('Algorithm', [
    { id: '', label: 'Default', detail: 'v<N>_<md5>, or SHA-256 for RFC 8785' },
    ...choices,
  ]);
  return id === undefined ? undefined : { algorithm: id || undefined };
}

async function chooseGoType({ server }: Services): ReturnType<Change> {
  const files = await vscode.workspace.findFiles('**/*.go', '**/vendor/**', MOST_GO_FILES);
  const choices = files.map(fileChoice);
  const fixed = [
    { id: '', label: 'None', detail: 'Untyped JSON' },
    { id: '?', label: 'Browse…', detail: '' },
  ];
  const picked = await pickChoice('Go File', [
    ...choices.sort((a, b) => a.label.localeCompare(b.label)),
    ...fixed,
  ]);
  if (picked === '') return { types: undefined, type: undefined };
  const types =
    picked === '?'
      ? (await vscode.window.showOpenDialog({ filters: { Go: ['go'] } }))?.[0]?.toString()
      : picked;
  const names = types === undefined ? undefined : await server.ask('hashlens/goTypes', { types });
  if (names?.length === 0) showError('That file declares no type.');
  const type = names?.length
    ? await pickChoice(
        'Go Type',
        names.map((id) => ({ id, label: id, detail: '' })),
      )
    : undefined;
  return type === undefined ? undefined : { types, type };
}

function optionRows(services: Services, args: CommandArguments): Row[] {
  const { atCursor, atVersion = 1, canonical, type, algorithm, ranges = [] } = args;
  const set =
    (changes: CommandArguments): Change =>
    () =>
      Promise.resolve(changes);
  const hasSelection = ranges.some(
    ({ start, end }) => start.line !== end.line || start.character !== end.character,
  );
  const rows: (Row | false)[] = [
    !hasSelection && {
      label: `$(target) Hash ${atCursor ? 'the whole document' : 'the node at the cursor'} instead`,
      change: set({ atCursor: !atCursor }),
    },
    !canonical && { label: `$(versions) Version: ${atVersion}`, change: () => chooseVersion(args) },
    !canonical && {
      label: `$(symbol-struct) Go type: ${type ?? 'none'}`,
      change: () => chooseGoType(services),
    },
    {
      label: `$(symbol-operator) Algorithm: ${algorithm ?? 'default'}`,
      change: () => chooseAlgorithm(services),
    },
    {
      label: `$(json) Use ${canonical ? "structhash's dump" : 'RFC 8785 canonical JSON'} instead`,
      change: set({ canonical: !canonical, types: undefined, type: undefined }),
    },
  ];
  return rows.filter((row) => row !== false);
}

/** The options last used on this document, unless the caller gives its own. */
function withLastOptions(services: Services, given: CommandArguments): CommandArguments | undefined {
  const place = withPlace(services, given);
  const last = services.context.workspaceState.get<CommandArguments>(LAST_OPTIONS);
  return place && Object.keys(given).length === 0 && last?.uri === place.uri ? { ...last, ...place } : place;
}

export const showDump: Command = async (services, given) => {
  const args = withLastOptions(services, given);
  const outcome = args && (await services.server.run('dumpStructure', args));
  if (outcome?.ok) await services.results.show('Dump', outcome.value.text ?? '');
  return outcome;
};

const copyHash: Command = ({ server }, args) => server.run('hashStructure', args);

export const hashStructure: Command = async (services, given) => {
  let args = withLastOptions(services, given);
  if (args && Object.keys(given).length > 0) return copyHash(services, args, []);
  while (args) {
    const preview = await services.server.ask('hashlens/previewStructure', args);
    if (!preview) return undefined;
    const results: Row[] = preview.ok
      ? [
          { label: `$(copy) ${preview.value.hash}`, description: 'Copy', finish: copyHash },
          { label: '$(eye) Show the dump', finish: showDump },
        ]
      : [
          {
            label: '$(error) It cannot be hashed like this',
            detail: inert(preview.error.message),
            finish: copyHash,
          },
        ];
    const title = preview.ok ? `Hash of ${inert(preview.value.subject)}` : 'Hash Structure';
    const picked = await vscode.window.showQuickPick<Row>(
      [...results, separator('options'), ...optionRows(services, args)],
      { title },
    );
    if (!picked?.change) return picked?.finish?.(services, args, []);
    args = { ...args, ...(await picked.change()) };
    await services.context.workspaceState.update(LAST_OPTIONS, args);
  }
  return undefined;
};
