import { describe, expect, test } from 'vitest';
import { useWorkbench } from './shared-workbench.js';

const keys = [{ name: 'demo', file: 'demo.key' }];

describe.each([
  [
    'dotted',
    { 'hashlens.keys': keys, 'hashlens.hover.showPlaintext': true, 'hashlens.encrypt.format': 'aes-ecb' },
  ],
  [
    'nested',
    {
      hashlens: { keys, hover: { showPlaintext: true }, 'encrypt.format': 'aes-ecb' },
      'hashlens.encrypt': { format: 'aes-ecb' },
    },
  ],
])('with %s names', (spelling, settings) => {
  let code;
  useWorkbench(
    {
      flags: [],
      files: { '.vscode/settings.json': JSON.stringify(settings) },
      settings: { 'hashlens.keys': [{ name: 'own', env: 'OWN_KEY' }] },
      env: { OWN_KEY: '0123456789abcdef' },
    },
    (workbench) => (code = workbench),
  );

  test(`an untrusted workspace's ${spelling} settings name no keys and show no plaintext, while decoding works`, async () => {
    await code.distrust();
    await code.openFile('tokens.log');
    await code.hover('FHh7', '"hello"');
    await code.openFile('config.yaml');
    expect(await (await code.hover('eyJ', 'None of your keys')).innerText()).not.toContain('sk-demo');
  });

  test(`Encrypt goes by the user's own key and format, not the ${spelling} ones`, async () => {
    await code.openFile('hash-me.txt');
    await code.press('Shift+End');
    await code.command('Hashlens: Encrypt');
    await code.status('as JWE with the key "own"').waitFor();
  });

  test(`once it is trusted, the ${spelling} settings count`, async () => {
    await code.command('Workspaces: Manage Workspace Trust');
    await code.page.getByRole('button', { name: /^Trust(,|$)/ }).click();
    await code.openFile('config.yaml');
    await code.hover('eyJ', 'sk-demo-4f9a');
  });
});
