import type { Command } from 'vscode-languageserver-protocol';
import { LIMITS } from '../../shared/base/limits.ts';
import { serverCommandId } from '../../shared/contract.ts';
import { JOBS } from '../jobs/table.ts';
import { pathOf } from '../session/locations.ts';
import { listCheck } from './checksums.ts';
import { type Context, guarded } from './context.ts';

const START = { line: 0, character: 0 };

async function ofList(context: Context, uri: string): Promise<Command[]> {
  const { summary, isPass, isWaiting } = (await listCheck(context, uri))?.check ?? {};
  if (summary === undefined) return [];
  const title = `${isPass ? '✓ ' : ''}${summary} · ${isWaiting ? 'Verify now' : 'Verify again'}`;
  return [{ title, command: serverCommandId('verifyChecksums') }];
}

/** Editors ask after every edit, so a large document gets none. */
async function ofJobs({ documents, session }: Context, uri: string): Promise<Command[]> {
  const live = documents.open.get(uri);
  const { pluginCommands = [] } = session;
  if (!live || pluginCommands.length === 0 || live.length > LIMITS.hintScan || pathOf(uri) === undefined)
    return [];
  const lenses = await Promise.all(JOBS.flatMap((job) => job.lenses?.(live.snapshot()) ?? []));
  return lenses.flat().filter(({ command }) => pluginCommands.includes(command));
}

export function handleCodeLenses(context: Context): void {
  const { connection, capabilities, changes } = context;
  connection.answer(
    'textDocument/codeLens',
    guarded(async ({ textDocument: { uri } }) =>
      [...(await ofList(context, uri)), ...(await ofJobs(context, uri))].map((command) => ({
        range: { start: START, end: START },
        command: { ...command, arguments: [{ uri }] },
      })),
    ),
  );
  if (capabilities.workspace?.codeLens?.refreshSupport)
    changes.on(() => void connection.ask('workspace/codeLens/refresh'));
}
