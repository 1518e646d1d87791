// In a browser, VS Code keeps secrets only in memory, so a reload loses them just as a changed keyring does.
import { expect, test } from 'vitest';
import { useWorkbench } from './shared-workbench.js';

let code;
useWorkbench(
  { files: { '.vscode/settings.json': '{}', 'app.env': 'K=tulip\n' } },
  (workbench) => (code = workbench),
);

async function typePassphrase() {
  await code.pick('Add a passphrase');
  await code.answer('If you forget it', 'a passphrase');
  await code.answer('once more', 'a passphrase');
}

test('a key that secret storage has lost is named', async () => {
  await code.openFile('app.env');
  await code.goTo(1, 4);
  await code.codeAction('Encrypt');
  await typePassphrase();
  await code.sees('K=eyJ');
  await code.saved();
  await code.command('Developer: Reload Window');
  await code.notification('has lost the Hashlens key "default"').waitFor({ timeout: 90_000 });
});

test('and opens its values again once it is restored', async () => {
  await code.command('Hashlens: Manage Keys');
  await code.pick('which has lost it');
  await typePassphrase();
  await code.status('Added the key "default"').waitFor();
  await code.openFile('app.env');
  await code.goTo(1, 6);
  await code.command('Hashlens: Decrypt');
  await code.sees('K=tulip');
  expect(await code.saved('app.env')).toBe('K=tulip\n');
});
