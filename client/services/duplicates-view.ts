import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Report } from '../../shared/contract.ts';

const VIEW = 'hashlens.duplicates';
const EXPANDED_GROUPS = 10;

class Node extends vscode.TreeItem {
  children: Node[] = [];
}

function fileNode(uri: vscode.Uri): Node {
  const folder = posix.dirname(vscode.workspace.asRelativePath(uri));
  const command = { title: 'Open', command: 'vscode.open', arguments: [uri] };
  return Object.assign(new Node(uri), { command, description: folder === '.' ? '' : folder });
}

/** Groups of files with the same content. It offers no way to delete. */
export class DuplicatesView implements vscode.TreeDataProvider<Node> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private roots: Node[] = [];

  constructor({ subscriptions }: vscode.ExtensionContext) {
    subscriptions.push(this.view, this.changed);
  }

  getTreeItem(node: Node): Node {
    return node;
  }

  getChildren(node?: Node): Node[] {
    return node?.children ?? this.roots;
  }

  async show({ groups = [], message = '', text = '' }: Report): Promise<void> {
    const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    this.roots = groups.map(({ label, detail, uris }, index) =>
      Object.assign(new Node(label, index < EXPANDED_GROUPS ? Expanded : Collapsed), {
        description: detail,
        children: uris.map((uri) => fileNode(vscode.Uri.parse(uri))),
      }),
    );
    const skipped = text
      .split('\n')
      .filter(Boolean)
      .map((line) => new Node(line));
    if (skipped.length > 0)
      this.roots.push(Object.assign(new Node('Passed over', Collapsed), { children: skipped }));
    this.view.message = message.replace(/ Passed over .*/, '');
    this.changed.fire(undefined);
    await vscode.commands.executeCommand('setContext', 'hashlens.hasDuplicatesView', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }
}
