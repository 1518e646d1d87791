// VS Code holds back a restricted setting only under its exact dotted name, and lets {"hashlens": {"keys": …}} through.
import * as vscode from 'vscode';
import { CancellationToken, type WorkspaceMiddleware } from 'vscode-languageclient/node';

const SECTION = 'hashlens';

interface Manifest {
  readonly capabilities: {
    readonly untrustedWorkspaces: { readonly restrictedConfigurations: readonly string[] };
  };
}

/** What the user's own settings say, however a workspace's are spelt. `null` would leave it to those. */
function usersOwn(name: string): unknown {
  const { globalValue, defaultValue } = vscode.workspace.getConfiguration().inspect(name) ?? {};
  return globalValue ?? defaultValue;
}

/** The server looks for a flat name first, so these hide whatever else the section holds. */
export function onlyTrustedSettings({
  extension,
}: vscode.ExtensionContext): NonNullable<WorkspaceMiddleware['configuration']> {
  const { restrictedConfigurations } = (extension.packageJSON as Manifest).capabilities.untrustedWorkspaces;
  return async (params, _token, next) => {
    const sections = await next(params, CancellationToken.None);
    if (vscode.workspace.isTrusted || !Array.isArray(sections)) return sections;
    const own = Object.fromEntries(
      restrictedConfigurations.map((name) => [name.slice(SECTION.length + 1), usersOwn(name)]),
    );
    return sections.map((section: unknown, index) =>
      params.items[index]?.section === SECTION ? { ...(section as object), ...own } : section,
    );
  };
}
