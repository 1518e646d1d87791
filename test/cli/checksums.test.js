import { linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, hashlens, outputOf } from '../support/cli.js';

// Of "abc", from RFC 1321, FIPS 180, FIPS 202 and git hash-object.
const MD5 = '900150983cd24fb0d6963f7d28e17f72';
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const SHA3 = '3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532';
const BLOB = 'f2ba8f84ab5c1bce84a7b441cb1959cfc7093b7f';

const inFolder = (files, args, options) => hashlens(args, { cwd: folderWith(files), ...options });

describe('check', () => {
  const LIST = `# é\n${MD5}  dir/café €.txt\n`;

  test.each([
    ['as it should be', LIST],
    ['with CRLF and a BOM', `\ufeff${LIST.replaceAll('\n', '\r\n\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${LIST.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['in Windows-1252', Buffer.from(LIST.replace('€', '\x80'), 'latin1')],
    ['in capitals', LIST.toUpperCase(), /The file that was read is sub\/dir\/café €.txt/],
    ['with backslashes', LIST.replace('/', '\\')],
    ['with decomposed accents', LIST.normalize('NFD')],
  ])('reads a list saved %s', (_, list, note = /^$/) => {
    const outcome = inFolder({ 'sub/MD5SUMS': list, 'sub/dir/café €.txt': 'abc' }, 'check sub/MD5SUMS');
    expect(outcome).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^dir.*txt: OK\n$/i),
      stderr: expect.stringMatching(note),
    });
  });

  test.each([
    [{ a: 'abc\n' }, `${MD5}  a`, 1, 'a: matches without the final newline'],
    [{ a: 'abc' }, `SHA256 (a) = ${SHA3}`, 1, 'a: matches as SHA3-256, not as SHA-256'],
    [{ a: 'abc' }, `${SHA3}  a`, 0, '1 line matched as SHA3-256'],
    [{ 'other/name': 'abc' }, `${MD5}  a`, 1, 'a: No such file; same content as `other/name`'],
    [{ a: 'abc' }, `${MD5}  a\nnonsense`, 0, 'list: line 2: This is not a checksum line.'],
    [{ a: 'abc' }, `-----BEGIN PGP SIGNED MESSAGE-----\n\n${MD5}  a`, 0, 'signature is not checked'],
    [{ 'a/b': '' }, `${MD5}  a`, 1, 'a: It is a folder.'],
    [{}, `${MD5}  /dev/zero`, 1, 'It is a device'],
    [{}, `SHA3-248 (/dev/null) = ${'0'.repeat(62)}`, 2, 'Hashlens cannot check "SHA3-248"'],
    [{ b: '' }, 'd41d8cd98f00b204e9800998ecf8427e  a', 1, 'a: No such file\n'],
    [{ a: 'abc' }, `${MD5}  a\nthe other one\nMD5: ${MD5}`, 1, 'line 3: This digest names no file.'],
    [{}, '', 2, 'Nothing was checked'],
    [{}, '# only a comment\nnonsense', 2, 'Nothing was checked: there is no checksum line. See line 2'],
  ])('with %j, %j exits %i and says %j', (files, list, status, said) => {
    expect(inFolder({ ...files, list }, 'check list')).toMatchObject({
      status,
      stderr: expect.stringContaining(said),
    });
  });

  test('takes names from the current folder only if none is beside the list', () => {
    const files = { 'dl/list': `${MD5}  a\n${MD5}  b`, a: 'abc', b: 'abc' };
    expect(inFolder(files, 'check dl/list').stdout).toBe('a: OK\nb: OK\n');
    expect(inFolder({ ...files, 'dl/a': 'bad' }, 'check dl/list').stdout).toBe(
      'a: FAILED\nb: FAILED open or read\n',
    );
  });

  test.each([
    ['abc', 'check', 0, "matches as MD5, but the list's name says SHA-256"],
    ['abc', 'check --strict', 1, 'matches as MD5'],
    ['other', 'check', 1, 'does not have the length of SHA-256'],
  ])('an MD5 in SHA256SUMS: for %j, "%s" exits %i', (a, command, status, said) => {
    expect(inFolder({ a, SHA256SUMS: `${MD5}  a` }, `${command} SHA256SUMS`)).toMatchObject({
      status,
      stderr: expect.stringContaining(said),
    });
  });

  test('is no pass when every file is missing and ignored', () => {
    expect(inFolder({}, 'check --ignore-missing', { input: `${MD5}  a` })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Nothing was checked'),
    });
  });

  test('takes a bare digest for that of the file it is named after', () => {
    expect(inFolder({ 'a.iso': 'abc', 'a.iso.sha256': SHA256 }, 'check a.iso.sha256').stdout).toBe(
      'a.iso: OK\n',
    );
  });
});

describe('find', () => {
  const FILES = {
    'd/a': 'abc',
    'd/b': 'abd',
    'd/.gitignore': '*.log\n!kept.log',
    'd/x.log': 'abc',
    'd/e/kept.log': 'abc',
  };

  test.each([MD5, SHA3, BLOB, `sha256-${Buffer.from(SHA256, 'hex').toString('base64')}`])('%s', (digest) => {
    expect(inFolder(FILES, `find ${digest} d`)).toMatchObject({ status: 0, stdout: 'd/a\nd/e/kept.log\n' });
  });

  test.each([
    [`find ${'1a'.repeat(16)} d`, 1, 'No file has this digest (4 files searched)'],
    ['find hello d', 2, 'not a whole digest'],
    [`find ${MD5} nowhere`, 2, 'nowhere: No such file'],
  ])('%s exits %i', (args, status, said) => {
    expect(inFolder(FILES, args)).toMatchObject({ status, stderr: expect.stringContaining(said) });
  });
});

test('duplicates puts the most wasteful first, and goes on past what it cannot read', () => {
  const cwd = folderWith({
    a: 'abc',
    b: 'abc',
    c: 'abd',
    'd/x': '0123456789',
    y: '0123456789',
    e: '',
    f: '',
  });
  linkSync(join(cwd, 'c'), join(cwd, 'hard'));
  symlinkSync('c', join(cwd, 'soft'));
  symlinkSync('..', join(cwd, 'd', 'loop'));
  symlinkSync('nothing', join(cwd, 'broken'));
  outputOf('mkfifo', [join(cwd, 'pipe')]);
  const { status, stdout, stderr } = hashlens('duplicates . d', { cwd });
  expect([status, stdout]).toEqual([
    0,
    '# 10 bytes wasted: 2 copies of 10 bytes\nd/x\ny\n\n# 3 bytes wasted: 2 copies of 3 bytes\na\nb\n',
  ]);
  expect(stderr.split('\n')).toEqual([
    'hashlens: broken: It is a link to nothing.',
    'hashlens: d/loop: It links to a folder that it is inside.',
    'hashlens: pipe: It is a pipe, not a file.',
    '',
  ]);
});

test.each([`${'**/a/'.repeat(12)}b`, `${'*a'.repeat(30)}*b`])(
  'a search gets past the ignore pattern %s',
  (pattern) => {
    const deep = `${'a/'.repeat(60)}${'a'.repeat(100)}`;
    const cwd = folderWith({ '.gitignore': pattern, [deep]: 'same', z: 'same' });
    expect(JSON.parse(hashlens('duplicates --json .', { cwd }).stdout)[0].paths).toEqual([deep, 'z']);
  },
);
