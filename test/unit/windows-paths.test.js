// Node's own rules for Windows paths, on whatever system runs the tests.
import { afterAll, expect, test, vi } from 'vitest';

vi.mock('node:path', async (original) => (await original()).win32);

const platform = process.platform;
Object.defineProperty(process, 'platform', { value: 'win32' });
afterAll(() => Object.defineProperty(process, 'platform', { value: platform }));

const { displayName, fileNameOf, folderHolding, pathOf, uriOf } =
  await import('../../server/session/locations.ts');
const { isInside, resolvePath } = await import('../../server/files/paths.ts');

test.each([
  ['file:///c%3A/My%20Work/a.txt', 'c:\\My Work\\a.txt'],
  ['file://server/share/a.txt', '\\\\server\\share\\a.txt'],
])('%s is %s', (uri, path) => {
  expect([pathOf(uri), uriOf(path), fileNameOf(uri)]).toEqual([path, uri, 'a.txt']);
});

test.each([
  ['C:\\WORK\\sub\\a', true],
  ['c:/work/a', true],
  ['c:\\work\\..\\a', false],
  ['c:\\workshop\\a', false],
  ['d:\\work\\a', false],
  ['\\\\server\\work\\a', false],
])('whether %s is in the workspace: %s', (path, expected) =>
  expect(isInside('c:\\work', path)).toBe(expected),
);

test('names have forward slashes, and settings may have either', () => {
  expect(folderHolding(['c:\\work', 'c:\\work\\app'], 'C:\\work\\app\\a')).toBe('c:\\work\\app');
  expect(displayName(['c:\\work'], 'c:\\work\\sub\\a.txt')).toBe('sub/a.txt');
  expect(resolvePath('${workspaceFolder}/keys\\k', 'c:\\work')).toBe('c:\\work\\keys\\k');
});
