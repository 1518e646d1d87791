import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/embedded-vscode.js';
import { isChecksumList } from '../../shared/checksums/parts/list-name.ts';
import { readersWith } from '../../shared/tokens/readers.ts';
import { problemsIn } from '../../shared/tokens/problems.ts';
import { tokensIn } from '../../shared/tokens/scan.ts';
import { hintsIn } from '../../shared/tokens/hints.ts';
import { CLOCK } from '../support/values.js';

const HINTING_READERS = readersWith('hints');

/** All that would be shown unasked. Hints are asked for token by token, so that no scan limit hides one. */
function alarmsIn(text, fileName) {
  const source = { text, fileName, clock: CLOCK };
  const problems = problemsIn({ ...source, now: CLOCK.now }).value;
  const hinted = tokensIn(source, { start: 0, end: text.length }, HINTING_READERS).filter(
    (token) => hintsIn(source, token).length > 0,
  );
  return [
    ...[...problems, ...hinted].map(({ start, end }) => text.slice(start, end)),
    ...(isChecksumList(fileName) ? ['taken for a checksum list'] : []),
  ];
}

test('nothing in node_modules gets a diagnostic or an inlay hint', () => {
  expect(alarmsIn(readFileSync(join(ROOT, 'examples', 'tokens.log'), 'utf8'), 'tokens.log')).toHaveLength(7);

  const alarms = [];
  let [files, bytes] = [0, 0];
  for (const entry of readdirSync(join(ROOT, 'node_modules'), { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    const saved = entry.isFile() ? readFileSync(path) : undefined;
    if (!saved || saved.includes(0)) continue;
    files++;
    bytes += saved.length;
    alarms.push(...alarmsIn(saved.toString(), entry.name).map((alarm) => `${path}: ${alarm}`));
  }
  console.log(`${files} text files, ${Math.round(bytes / 1e6)} MB, ${alarms.length} alarms`);
  expect(files).toBeGreaterThan(5000);
  expect(alarms).toEqual([]);
});
