import * as vscode from 'vscode';
import type { CommandArguments } from '../../shared/contract.ts';
import {
  chosenFiles,
  type Command,
  onSelection,
  type Services,
  untilAccepted,
  withPlace,
} from '../services/command.ts';
import { searchableLabel } from '../services/pick.ts';
import { showFileDigests } from './file-digests.ts';
import { History } from './history.ts';
import { pickHash } from './picker.ts';

const historyOf = ({ context }: Services): History => new History(context.globalState);

export const hashSelection: Command = async (services, args) => {
  const place = withPlace(services, args);
  const chosen =
    place &&
    (args.algorithm === undefined ? await pickHash(services, place, historyOf(services).recent) : place);
  if (!chosen) return undefined;
  const outcome = await services.server.run('hash', chosen);
  if (outcome.ok) await historyOf(services).remember(chosen);
  return outcome;
};

export const repeatLastHash: Command = (services, args) =>
  onSelection('hash', historyOf(services).last)(services, args, []);

async function pickAlgorithms(services: Services, args: CommandArguments): Promise<string[] | undefined> {
  const catalog = await services.server.ask('hashlens/catalog', {});
  const last = historyOf(services).lastForFiles;
  const items = (catalog?.algorithms ?? [])
    .filter(({ needsKey }) => !needsKey || args.key !== undefined)
    .map((algorithm) => ({
      id: algorithm.id,
      label: searchableLabel(algorithm),
      description: algorithm.detail,
      picked: last.includes(algorithm.id),
    }))
    .sort((a, b) => Number(b.picked) - Number(a.picked));
  const options = {
    title: 'Hash File',
    placeHolder: 'Tick any number: each file is read once.',
    matchOnDescription: true,
  };
  const picked = await vscode.window.showQuickPick(items, { ...options, canPickMany: true });
  if (!picked?.length) return undefined;
  const ids = picked.map(({ id }) => id);
  await historyOf(services).rememberForFiles(ids);
  return ids;
}

export const hashFile: Command = async (services, args, clicked) => {
  const uris = await chosenFiles(args, clicked);
  const algorithms =
    uris &&
    (args.algorithms ??
      (args.algorithm === undefined ? await pickAlgorithms(services, args) : [args.algorithm]));
  if (!algorithms) return undefined;
  const outcome = await services.server.run('hashFiles', { ...args, uris, algorithms });
  if (!outcome.ok) return outcome;
  const compareWith = (digest: string): unknown => services.server.run('compare', { uris, digest });
  if (outcome.value.digests)
    showFileDigests(
      vscode.workspace.asRelativePath(vscode.Uri.parse(uris[0] ?? '')),
      outcome.value,
      args.key === undefined ? compareWith : undefined,
    );
  else await services.results.show('Digests', outcome.value.text ?? '');
  return outcome;
};

async function compare(services: Services, subject: CommandArguments | undefined): ReturnType<Command> {
  // Enough for a release's whole list. A clipboard may hold a whole book.
  const digest = subject?.digest ?? (await vscode.env.clipboard.readText()).trimStart().slice(0, 64 * 1024);
  return subject && services.server.run('compare', { ...subject, digest });
}

export const compareWithClipboard: Command = (services, args) =>
  compare(services, args.uris ? args : withPlace(services, args));

export const compareFileWithClipboard: Command = async (services, args, clicked) => {
  const uris = await chosenFiles(args, clicked);
  return compare(services, uris && { ...args, uris });
};

export const makeTimeHashAt: Command = async (services, args) => {
  const place = withPlace(services, args);
  const now = new Date().toISOString().replace(/\.\d+/, '');
  const prompt = 'Unix seconds, or an ISO 8601 date. With no zone it is UTC.';
  if (!place || args.time !== undefined) return place && services.server.run('makeTimeHash', place);
  return untilAccepted({ title: 'Time of the Time Hash', value: now, prompt }, (time) =>
    services.server.run('makeTimeHash', { ...place, time }),
  );
};
