// Takes the pictures of the README and the walkthrough from the real editor, in light and dark. It needs pngquant.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workbench } from '../test/editor/workbench.js';
import { ROOT } from './embedded-vscode.js';

const THEMES = { light: 'Default Light Modern', dark: 'Default Dark Modern' };
const VIEWPORT = { width: 860, height: 560 };

/** Each sets its scene, and gives the height of its picture. */
const SCENES = {
  async decode(code) {
    await code.openFile('hashes.py');
    await code.hover('eyJhbGci', 'Verify the signature');
    return 460;
  },
  async hash(code) {
    await code.openFile('hash-me.txt');
    await code.press('Shift+End');
    await code.command('Hashlens: Hash Selection');
    await code.row('2cf24dba').waitFor();
    await code.page.mouse.move(0, 0);
    return 280;
  },
  async encrypt(code) {
    await code.openFile('config.yaml');
    await code.goTo(5, 20);
    await code.actionRow('Peek secret');
    return 345;
  },
  async decrypted(code) {
    await code.openFile('config.yaml');
    await code.command('Hashlens: Open Decrypted');
    await code.webview.locator('.secret').first().waitFor();
    await code.page.mouse.move(0, 0);
    return 200;
  },
  async checksums(code) {
    await code.openFile('release/SHA256SUMS');
    await code.sees('✓ matches');
    await code.hover('NOTES.txt', 'this copy has CRLF');
    return 230;
  },
};

for (const [theme, name] of Object.entries(THEMES)) {
  const code = await Workbench.open({
    settings: {
      'workbench.colorTheme': name,
      'workbench.activityBar.location': 'hidden',
      'editor.fontSize': 13,
      'breadcrumbs.enabled': false,
    },
    browser: { viewport: VIEWPORT },
  });
  try {
    await code.press('Control+b');
    for (const [scene, show] of Object.entries(SCENES)) {
      const height = await show(code);
      const picture = await code.screenshot(undefined, { x: 0, y: 0, width: VIEWPORT.width, height });
      // Few colours keep the VSIX small.
      const small = execFileSync('pngquant', ['--nofs', '64', '-'], { input: picture });
      writeFileSync(join(ROOT, 'media', 'screenshots', `${scene}-${theme}.png`), small);
      await code.press('Escape');
      await code.command('View: Close All Editors');
    }
  } finally {
    await code.close();
  }
}
