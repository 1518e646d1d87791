import * as vscode from 'vscode';
import type { Catalog, CommandArguments, HashPreview, Output } from '../../shared/contract.ts';
import type { Services } from '../services/command.ts';
import { inert } from '../services/messages.ts';
import { searchableLabel, separator } from '../services/pick.ts';
import { type HashOption, optionsFor, OUTPUT_LABELS, outputOf, outputsFor } from './options.ts';

type Row = vscode.QuickPickItem & { readonly algorithm?: string; readonly option?: HashOption };
type Button = vscode.QuickInputButton & { readonly output?: Output; readonly option?: HashOption };
type Picked = Pick<Row & Button, 'algorithm' | 'output' | 'option'>;

const OUTPUT_ICONS: Record<Output, string> = { replace: 'replace', insert: 'insert', copy: 'copy' };

function algorithmRows(
  { algorithms }: Catalog,
  { digests }: HashPreview,
  recent: readonly string[],
  buttons: Button[],
): Row[] {
  const rowOf = (algorithm: Catalog['algorithms'][number]): Row => {
    const { id } = algorithm;
    const digest = digests[id];
    return {
      algorithm: id,
      label: searchableLabel(algorithm),
      description: digest?.ok ? inert(digest.value) : '',
      buttons,
    };
  };
  const usable = algorithms.filter(({ id }) => digests[id]?.ok !== false);
  const first = recent.flatMap((id) => usable.filter((algorithm) => algorithm.id === id));
  const rest = usable.filter((algorithm) => !first.includes(algorithm)).map(rowOf);
  return first.length > 0
    ? [separator('recent'), ...first.map(rowOf), separator('algorithms'), ...rest]
    : rest;
}

function show(
  title: string,
  placeholder: string,
  rows: Row[],
  buttons: Button[],
): Promise<Picked | undefined> {
  const picker = Object.assign(vscode.window.createQuickPick<Row>(), {
    title,
    placeholder,
    items: rows,
    buttons,
  });
  return new Promise<Picked | undefined>((resolve) => {
    picker.onDidAccept(() => picker.selectedItems[0] && resolve(picker.selectedItems[0]));
    picker.onDidTriggerButton((button: Button) => resolve(button));
    picker.onDidTriggerItemButton(({ item, button }) =>
      resolve({ algorithm: item.algorithm, output: (button as Button).output }),
    );
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

/** The arguments, completed by the user's choices. */
export async function pickHash(
  services: Services,
  place: CommandArguments,
  recent: readonly string[],
): Promise<CommandArguments | undefined> {
  const catalog = await services.server.ask('hashlens/catalog', place);
  for (let args = place; catalog;) {
    const preview = await services.server.ask('hashlens/previewHashes', args);
    if (!preview) return undefined;
    const output = outputOf(args, preview);
    const options = optionsFor(services, catalog, args, preview);
    const otherOutputs = outputsFor(preview)
      .filter((other) => other !== output)
      .map((other) => ({
        output: other,
        iconPath: new vscode.ThemeIcon(OUTPUT_ICONS[other]),
        tooltip: OUTPUT_LABELS[other],
      }));
    const picked = await show(
      `${args.key === undefined ? 'Hash' : 'HMAC of'} ${inert(preview.subject)}`,
      `Enter: ${OUTPUT_LABELS[output].toLowerCase()}. For options, type "encoding" or "HMAC".`,
      [
        ...algorithmRows(catalog, preview, recent, otherOutputs),
        separator('options'),
        ...options.map((option) => ({ label: `$(${option.icon}) ${option.label}`, option })),
      ],
      options.map((option) => ({
        iconPath: new vscode.ThemeIcon(option.icon),
        tooltip: option.label,
        option,
      })),
    );
    if (!picked?.option)
      return picked && { ...args, algorithm: picked.algorithm, output: picked.output ?? args.output };
    args = { ...args, ...(await picked.option.change()) };
  }
  return undefined;
}
