// VS Code's page for an extension follows no relative link and loads no relative picture, so it gets a README without them.
import { readFile, writeFile } from 'node:fs/promises';

const MANUAL = '## Manual\n\nRun **Hashlens: Open the Manual** from the Command Palette.\n';

export async function writeExtensionPage(path) {
  const page = (await readFile('README.md', 'utf8'))
    .replace(/^<!-- from source -->$[^]*?^<!-- end -->\n+/m, '')
    .replace(/^## Manual\n\n(?:\|.*\n)+/m, MANUAL)
    .replace(/^!\[.*\n+/gm, '')
    .replace(/\[([^\]]+)\]\((?!https:)[^)]+\)/g, '$1');
  await writeFile(path, page);
}
