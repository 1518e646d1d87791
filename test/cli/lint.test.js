import { expect, test } from 'vitest';
import { folderWith, hashlens } from '../support/cli.js';

// Of "hello", from sha256sum and base64.
const HELLO = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';
const SRI = 'sha256-LPJNul+wow4m6DsqxbninhsWHlwfp0JecwQzYpOLmCQ=';

const FILES = {
  '.gitignore': 'ignored.txt',
  'ignored.txt': `sha256:${HELLO.slice(1)}`,
  'picture.png': Buffer.from('89504e470000ff', 'hex'),
  'good/SHA256SUMS': `${HELLO}  a\n`,
  'good/a': 'hello',
  'out/SHA256SUMS': `# note\r\n${HELLO}  a.js\r\n`,
  'out/a.js': 'other',
  'out/index.html': `<head><meta http-equiv="Content-Security-Policy" content="script-src 'self' '${SRI}'">\n<script src="a.js" integrity="${SRI}"></script>\n  <script>other</script>`,
  'pins.txt': Buffer.from(`\ufeffone\r\nä sha256:${HELLO.slice(1)}\r\n`, 'utf16le'),
};

test("a folder gets the editor's diagnostics, a line each", () => {
  const { status, stdout } = hashlens('lint .', { cwd: folderWith(FILES) });
  expect([status, ...stdout.replace(/(error): .* \[/g, '$1 [').split('\n')]).toEqual([
    1,
    'out/SHA256SUMS:2:1: error [checksum-changed]',
    'out/index.html:2:20: error [integrity-mismatch]',
    'out/index.html:3:3: error [csp-mismatch]',
    'pins.txt:2:3: error [digest-length]',
    '',
  ]);
});

test('--json has the same, and a file that is named is never ignored', () => {
  expect(JSON.parse(hashlens('lint --json ignored.txt good', { cwd: folderWith(FILES) }).stdout)).toEqual([
    {
      file: 'ignored.txt',
      line: 1,
      column: 1,
      severity: 'error',
      code: 'digest-length',
      message: expect.stringContaining('63'),
    },
  ]);
});

test.each([
  ['good picture.png', 0],
  ['warned.txt', 0],
  ['good gone', 2],
])('lint %s exits with %i', (paths, status) => {
  const cwd = folderWith({ ...FILES, 'warned.txt': 'SHA-1:aaf4c61ddcc5e8a2dabede0f3b482cd9aea9434d' });
  expect(hashlens(`lint ${paths}`, { cwd }).status).toBe(status);
});

test('an error after thousands of warnings still counts', () => {
  const cwd = folderWith({ SHA256SUMS: `${'not a line\n'.repeat(2500)}${HELLO}  gone\n` });
  expect(hashlens('lint SHA256SUMS', { cwd }).status).toBe(1);
});
