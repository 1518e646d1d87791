import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, startEmbeddedVsCode, VSIX } from '../../scripts/embedded-vscode.js';
import { makeFolder, removeFolder, writeFiles } from '../support/files.js';
import { launchBrowser } from './browser.js';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'editor.minimap.enabled': false,
  'editor.accessibilitySupport': 'off',
  'files.autoSave': 'off',
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
};

/** A real VS Code in a browser, with the VSIX installed and a copy of examples/ open, driven as a user would. */
export class Workbench {
  static async open({
    files = {},
    settings = {},
    flags = ['--disable-workspace-trust'],
    env,
    parameters,
    browser,
  } = {}) {
    const self = new Workbench();
    self.home = makeFolder();
    self.folder = join(self.home, 'examples');
    cpSync(join(ROOT, 'examples'), self.folder, { recursive: true });
    writeFiles(self.folder, files);
    const dataFolder = join(self.home, 'vscode');
    const json = JSON.stringify({ ...SETTINGS, ...settings });
    writeFiles(dataFolder, { 'data/User/settings.json': json, 'data/Machine/settings.json': json });
    self.vscode = await startEmbeddedVsCode({ dataFolder, vsix: VSIX, flags, env });
    try {
      self.browser = await launchBrowser(join(self.home, 'browser'), browser);
      self.page = await self.browser.newPage();
      self.page.setDefaultTimeout(30_000);
      self.console = [];
      self.page.on('console', (message) => self.console.push(message.text()));
      await self.page.goto(self.vscode.urlFor({ folder: self.folder, ...parameters }));
      await self.started();
    } catch (error) {
      await self.close();
      throw error;
    }
    return self;
  }

  started() {
    return this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 90_000 });
  }

  /** The tabs come back as VS Code last stored them, which it does every few seconds. */
  async reload() {
    await this.page.reload();
    await this.started();
  }

  /** The paths of Open Decrypted's backups. */
  backups() {
    const storage = join(this.home, 'vscode', 'data', 'User', 'workspaceStorage');
    return readdirSync(storage, { recursive: true })
      .filter((path) => basename(path) === 'work.json')
      .map((path) => join(storage, path));
  }

  async stop() {
    await this.browser?.close();
    await this.vscode.stop();
  }

  async close() {
    await this.stop();
    removeFolder(this.home);
  }

  get picker() {
    return this.page.locator('.quick-input-widget:visible');
  }

  get editor() {
    return this.page.locator('.editor-group-container.active .monaco-editor:visible').first();
  }

  row(text) {
    return this.picker.locator('.monaco-list-row', { hasText: text }).first();
  }

  notification(text) {
    return this.page.locator('.notification-toast', { hasText: text }).first();
  }

  status(text) {
    return this.page.locator('.statusbar-item', { hasText: text });
  }

  /** The field of the picker or input box that shows this text. */
  input(shown) {
    return this.picker.filter({ hasText: shown }).locator('input[type=text], input[type=password]');
  }

  write(files) {
    writeFiles(this.folder, files);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async answer(shown, typed) {
    await this.input(shown).fill(typed);
    await this.press('Enter');
  }

  async pick(text) {
    await this.row(text).click();
  }

  /** Types into a picker until it offers the row. A web view that takes the focus back late shuts the picker. */
  async quickOpen(key, typed, choose) {
    for (let tries = 1; ; tries++) {
      try {
        await this.press(key);
        await this.picker.locator('input[type=text]').fill(typed, { timeout: 10_000 });
        return await choose({ timeout: 10_000 });
      } catch (error) {
        if (tries === 4) throw error;
        if (await this.picker.isVisible()) await this.press('Escape');
      }
    }
  }

  async command(title) {
    // "Encrypt" must not be taken for "Encrypt As…".
    const label = this.page.locator('.label-name', { hasText: new RegExp(`^${title}(?:…|\\.{3})?$`) });
    const row = this.picker.locator('.monaco-list-row', { has: label }).first();
    await this.quickOpen('F1', `>${title}`, (soon) => row.click(soon));
  }

  async openFile(name) {
    const base = name.split('/').at(-1);
    await this.quickOpen('Control+p', join(this.folder, name), (soon) => this.row(base).click(soon));
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: base }).waitFor();
    await this.editor.locator('.view-line').first().waitFor();
  }

  /** Both count from 1. */
  async goTo(line, column = 1) {
    await this.quickOpen('Control+g', `:${line}:${column}`, (soon) => this.row(`line ${line}`).waitFor(soon));
    await this.press('Enter');
    await this.picker.waitFor({ state: 'hidden' });
  }

  /** Waits for the active editor to draw this. */
  async sees(text) {
    await this.editor.locator('.view-line', { hasText: text }).first().waitFor();
  }

  /** At the end of the first line. A web view that was just left may take the focus back once more. */
  type(text) {
    const lines = this.editor.locator('.view-line');
    const gesture = async () => {
      await lines.first().click();
      await this.press('End');
      await this.page.keyboard.insertText(text);
    };
    return this.insist(gesture, lines.filter({ hasText: text }).first());
  }

  /** Repeats a gesture until it has an effect, since the extension may still be starting. */
  async insist(gesture, effect) {
    for (let tries = 1; ; tries++) {
      await gesture();
      try {
        await effect.waitFor({ timeout: 3000 });
        return effect;
      } catch (error) {
        if (tries === 15) throw error;
        await this.press('Escape');
      }
    }
  }

  /** Rests the mouse on the start of a text, and gives the hover once it shows `expected`. */
  hover(text, expected) {
    return this.insist(
      async () => {
        await this.sees(text);
        const { x, y } = await this.editor
          .locator('.view-line', { hasText: text })
          .first()
          .evaluate(pointIn, text);
        await this.page.mouse.move(x, y + 200);
        await this.page.mouse.move(x, y, { steps: 2 });
      },
      this.page.locator('.monaco-hover:visible', { hasText: expected }).first(),
    );
  }

  /** Opens the light bulb's menu, and gives its row with this title. */
  actionRow(title) {
    const row = this.page
      .locator('.action-widget .monaco-list-row')
      .filter({ has: this.page.getByText(title, { exact: true }) });
    return this.insist(() => this.press('Control+.'), row.first());
  }

  async codeAction(title) {
    const row = await this.actionRow(title);
    // The menu ignores the mouse until it has moved.
    await row.hover({ force: true });
    await row.click();
  }

  async dialog(text, button) {
    await this.page
      .locator('.monaco-dialog-box', { hasText: text })
      .getByRole('button', { name: button })
      .click();
  }

  /** Newer releases start in Restricted Mode without asking. */
  async distrust() {
    await this.status('Restricted Mode').waitFor();
    if (process.env.HASHLENS_VSCODE !== 'newest')
      await this.dialog('Do you trust the authors', "No, I don't trust the authors");
  }

  get webview() {
    return this.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  async typeSecret(text) {
    await this.webview.locator('#text:enabled').fill(text);
    await this.webview.getByRole('button', { name: 'Encrypt' }).click();
    await this.page.locator('.editor-group-container.active .tab.active.dirty').waitFor();
    await this.saved();
    await this.editor.locator('.view-line').first().click();
  }

  decryptedLine(text) {
    return this.webview.locator('.cm-line', { hasText: text }).first();
  }

  /** At the end of a line of Open Decrypted. */
  async typeAfter(line, text) {
    await this.decryptedLine(line).click();
    await this.press('End');
    await this.page.keyboard.insertText(text);
  }

  explorerRow(name) {
    return this.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name }).first();
  }

  /** A menu ignores clicks just after it opens. */
  menuItem(title) {
    return this.page.getByRole('menuitem', { name: title }).click({ delay: 200 });
  }

  /** Gives an item of a row's menu. The Explorer reuses its rows as it refreshes, so a click may land on another file. */
  rightClickRow(name, item) {
    const focused = this.page.locator('.explorer-folders-view .monaco-list-row.focused', { hasText: name });
    return this.insist(
      () => this.explorerRow(name).click({ button: 'right' }),
      this.page.locator('body', { has: focused }).getByRole('menuitem', { name: item }),
    );
  }

  async explorerMenu(name, title) {
    await (await this.rightClickRow(name, 'Hashlens')).hover();
    await this.menuItem(title);
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Saves the active editor, and reads the file if it is named. */
  async saved(name) {
    await this.press('Control+s');
    await this.page.locator('.editor-group-container.active .tab.active:not(.dirty)').waitFor();
    return name && readFileSync(join(this.folder, name), 'utf8');
  }

  async tidy() {
    await this.press('Escape');
    await this.command('Notifications: Clear All Notifications');
  }

  screenshot(path, clip) {
    return this.page.screenshot({ path, clip });
  }
}

/** Runs in the page. A line is drawn as several text nodes, with no-break spaces. */
function pointIn(line, text) {
  let offset = line.textContent.replaceAll('\u00a0', ' ').indexOf(text) + 2;
  const nodes = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  while (nodes.nextNode() && offset >= nodes.currentNode.length) offset -= nodes.currentNode.length;
  const range = document.createRange();
  range.setStart(nodes.currentNode, offset);
  range.setEnd(nodes.currentNode, offset + 1);
  const { x, y, width, height } = range.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}
