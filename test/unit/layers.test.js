import { join } from 'node:path';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { layers } from '../../scripts/eslint-layers.js';
import { folderWith } from '../support/cli.js';

const CONFIG = {
  files: ['**/*.ts'],
  plugins: { own: { rules: { layers } } },
  rules: { 'own/layers': ['error', ['low', ['left', 'right'], 'high']] },
};

test.each([
  ['high/a.ts', "import '../low/b.ts';", []],
  ['low/a.ts', "import '../high/b.ts';", ['low is not above high.']],
  ['left/a.ts', "await import('../right/b.ts');", ['left is not above right.']],
  ['low/a.ts', "export * from './b.ts';", ['This import closes a circle.']],
  ['new/a.ts', '', ['Give new its place among the layers.']],
])('%s with %j', (path, code, expected) => {
  const cwd = folderWith({ 'low/b.ts': "import './c.ts';", 'low/c.ts': "import type { A } from './a.ts';" });
  const messages = new Linter({ cwd }).verify(code, CONFIG, join(cwd, path));
  expect(messages.map(({ message }) => message)).toEqual(expected);
});
