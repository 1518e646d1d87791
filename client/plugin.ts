// The `hashlens/…` requests: what only a plugin can do for the server.
import * as vscode from 'vscode';
import type { Result } from '../shared/contract.ts';
import type { Services } from './services/command.ts';
import { addIdentity, addKey } from './keys/add-key.ts';
import { showStatus } from './services/messages.ts';
import { editSecret, showSecret } from './secrets/panel.ts';
import type { PluginHandlers } from './services/server.ts';

async function readFile(uri: vscode.Uri, limit: number): Promise<Result<string>> {
  try {
    if ((await vscode.workspace.fs.stat(uri)).size <= limit) {
      return { ok: true, value: Buffer.from(await vscode.workspace.fs.readFile(uri)).toString('base64') };
    }
    return {
      ok: false,
      error: {
        code: 'too-large',
        message: `A file that is not on disk can have at most ${limit / 2 ** 20} MiB.`,
      },
    };
  } catch (error) {
    const cause = error instanceof vscode.FileSystemError ? error.code : 'no file system';
    return { ok: false, error: { code: 'unreadable', message: `The editor cannot read it (${cause}).` } };
  }
}

function encodingOf(uri: string): string | null {
  const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri);
  if (!document) return null;
  // VS Code tells since 1.100. Before that, a language's own default is the best that is known.
  if ('encoding' in document && typeof document.encoding === 'string') return document.encoding;
  const usual = vscode.workspace.getConfiguration('files', document).get('encoding', 'utf8');
  return usual.startsWith('utf') ? null : usual;
}

const done = (): Promise<null> => Promise.resolve(null);

/** What the server may ask of the editor. It asks for the keys each time, so a restarted server has them too. */
export const pluginHandlers = (services: Services): PluginHandlers => ({
  'hashlens/keyStore': async () => ({
    keys: await services.keys.read(),
    lost: await services.keys.lost(),
    preferred: services.keys.preferred,
    trusted: vscode.workspace.isTrusted,
  }),
  'hashlens/createKey': async ({ kind }) =>
    (await (kind === 'age' ? addIdentity(services) : addKey(services))) ?? null,
  'hashlens/askSecret': async ({ title, prompt }) =>
    (await vscode.window.showInputBox({ title, prompt, password: true, ignoreFocusOut: true })) ?? null,
  'hashlens/showSecret': ({ title, text, place }) => {
    void showSecret(services.context, title, text, place);
    return done();
  },
  'hashlens/editSecret': (request) => editSecret(services.context, request),
  'hashlens/copy': ({ text }) => vscode.env.clipboard.writeText(text).then(done),
  'hashlens/status': ({ message }) => {
    showStatus(message);
    return done();
  },
  'hashlens/documentEncoding': ({ uri }) => Promise.resolve(encodingOf(uri)),
  'hashlens/readFile': ({ uri, limit }) => readFile(vscode.Uri.parse(uri), limit),
});
