import * as vscode from 'vscode';
import { PLUGIN_COMMANDS, type Report } from '../../shared/contract.ts';
import { inert } from '../services/messages.ts';

/** What fits on a row. A longer digest goes on in the line below. */
const ROW_LENGTH = 64;

/** One file's digests. Enter copies one, or compares what was pasted. */
export function showFileDigests(
  name: string,
  { digests = [] }: Report,
  compare: ((pasted: string) => unknown) | undefined,
): void {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { digest?: string }>();
  const rows = digests.map(({ algorithm, digest }) => ({
    label: `$(copy) ${algorithm}`,
    description: digest.slice(0, ROW_LENGTH),
    detail: digest.slice(ROW_LENGTH),
    alwaysShow: true,
    digest,
  }));
  const comparison = { label: '$(check) Compare with what was pasted', alwaysShow: true };
  picker.title = `${inert(name)}, exactly as saved`;
  picker.placeholder = `Enter copies a digest.${compare ? ' Or paste one here, to compare.' : ''}`;
  // The digest to compare with is usually in a browser.
  picker.ignoreFocusOut = true;
  picker.items = rows;
  picker.onDidChangeValue((value) => (picker.items = compare && value.trim() ? [comparison] : rows));
  picker.onDidAccept(() => {
    const digest = picker.selectedItems[0]?.digest;
    if (compare && picker.value.trim()) compare(picker.value);
    else if (digest) void vscode.commands.executeCommand(PLUGIN_COMMANDS.copy, digest);
    picker.hide();
  });
  picker.onDidHide(() => picker.dispose());
  picker.show();
}
