import * as vscode from 'vscode';
import type { Catalog, CommandArguments, HashPreview, Output } from '../../shared/contract.ts';
import type { Services } from '../services/command.ts';
import { addKey } from '../keys/add-key.ts';
import { inert } from '../services/messages.ts';
import { pickChoice } from '../services/pick.ts';

/** A way to change what the picker shows. It is both a row and a button in the title. */
export interface HashOption {
  readonly icon: string;
  readonly label: string;
  /** `undefined` leaves things as they were. */
  change(): Promise<CommandArguments | undefined>;
}

export const OUTPUT_LABELS: Record<Output, string> = {
  replace: 'Replace the selection',
  insert: 'Insert after it',
  copy: 'Copy to the clipboard',
};

const TEMPLATE = { id: '{', label: 'Template…', detail: 'Your own, such as {algorithm}:{base64}' };
const NO_KEY = { id: '', label: 'No key', detail: 'The plain digest' };
const NEW_KEY = { id: '\0', label: 'Add a key…', detail: '' };

async function chooseEncoding({ encodings }: Catalog): Promise<CommandArguments | undefined> {
  const picked = await pickChoice('Encoding', [...encodings, TEMPLATE]);
  const encoding =
    picked === TEMPLATE.id
      ? await vscode.window.showInputBox({
          title: 'Template',
          value: '{algorithm}:{base64}',
          prompt: 'Put "algorithm" or any encoding in braces.',
        })
      : picked;
  return encoding ? { encoding } : undefined;
}

async function chooseKey(services: Services, args: CommandArguments): Promise<CommandArguments | undefined> {
  const keys = (await services.server.ask('hashlens/catalog', args))?.keys ?? [];
  const picked = await pickChoice('HMAC Key', [...keys, NEW_KEY, NO_KEY]);
  const key = picked === NEW_KEY.id ? await addKey(services) : picked;
  return key === undefined ? undefined : { key: key === NO_KEY.id ? undefined : key };
}

async function chooseOutput(outputs: readonly Output[]): Promise<CommandArguments | undefined> {
  const picked = await pickChoice(
    'Result',
    outputs.map((id) => ({ id, label: OUTPUT_LABELS[id], detail: '' })),
  );
  const output = outputs.find((id) => id === picked);
  return output && { output };
}

/** The first is what Enter does, unless the user has chosen another. */
export const outputsFor = ({ isWholeDocument }: HashPreview): readonly [Output, ...Output[]] =>
  isWholeDocument ? ['copy', 'insert'] : ['replace', 'insert', 'copy'];

export function outputOf(args: CommandArguments, preview: HashPreview): Output {
  const outputs = outputsFor(preview);
  return outputs.find((output) => output === args.output) ?? outputs[0];
}

export function optionsFor(
  services: Services,
  catalog: Catalog,
  args: CommandArguments,
  preview: HashPreview,
): HashOption[] {
  const encoding = args.encoding ?? vscode.workspace.getConfiguration('hashlens').get('hash.encoding', 'hex');
  const verbatim: HashOption = {
    icon: 'quote',
    label: args.verbatim
      ? "Hash the string's value instead"
      : 'Hash the source text instead, escapes and all',
    change: () => Promise.resolve({ verbatim: !args.verbatim }),
  };
  return [
    { icon: 'file-binary', label: `Encoding: ${inert(encoding)}`, change: () => chooseEncoding(catalog) },
    { icon: 'key', label: `HMAC key: ${inert(args.key ?? 'none')}`, change: () => chooseKey(services, args) },
    {
      icon: 'output',
      label: `Result: ${OUTPUT_LABELS[outputOf(args, preview)]}`,
      change: () => chooseOutput(outputsFor(preview)),
    },
    ...((preview.hasValues && !args.atCursor) || args.verbatim ? [verbatim] : []),
  ];
}
