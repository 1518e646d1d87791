import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { outputOf } from '../support/cli.js';
import { block, opened, PASSPHRASE, sealed } from '../support/secrets.js';
import { Windows } from './wine.js';

// Of "hello", from sha256sum.
const HELLO = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';
const FILES = { 'a.bin': 'hello', 'B [1].BIN': 'hello', 'c.txt': 'other', 'out/sub/ä.bin': 'hello' };

let windows;
beforeAll(() => void (windows = new Windows()));
afterAll(() => windows?.close());

describe('the command line', () => {
  test('writes a list that sha256sum and Windows both verify', () => {
    const cwd = windows.folderWith(FILES);
    const { stdout: input } = windows.hashlens('hash -r out .\\a.bin', { cwd });
    expect(input).toBe(`${HELLO}  out/sub/ä.bin\n${HELLO}  ./a.bin\n`);
    expect(windows.hashlens('check', { cwd, input }).stdout).toBe(
      outputOf('sha256sum', ['-c'], { cwd, input }),
    );
  });

  test.each([
    ['*.bin', ['B [1].BIN', 'a.bin']],
    ['?.b?n', ['a.bin']],
    ['*[1].*', ['B [1].BIN']],
    ['o*\\*\\*.bin', ['out/sub/ä.bin']],
  ])('expands %s', (glob, names) => {
    expect(windows.hashlens(`hash ${glob}`, { cwd: windows.folderWith(FILES) }).stdout).toBe(
      names.map((name) => `${HELLO}  ${name}\n`).join(''),
    );
  });

  test('says that a wildcard matches nothing', () => {
    expect(windows.hashlens('hash *.iso', { cwd: windows.folderWith(FILES) })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/\*\.iso: No such file/),
    });
  });

  test('finds duplicates, and honours .gitignore', () => {
    const cwd = windows.folderWith({ ...FILES, '.gitignore': '/B*\r\n' });
    expect(JSON.parse(windows.hashlens('duplicates --json .', { cwd }).stdout)[0].paths).toEqual([
      'a.bin',
      'out\\sub\\ä.bin',
    ]);
  });

  test('sets a value, and runs a command with it', () => {
    const options = {
      cwd: windows.folderWith({ '.env': 'A=1\r\n', 'show.js': 'console.log(process.env.B, process.env.K)' }),
      env: { K: PASSPHRASE },
    };
    windows.hashlens('set --key-env K .env B', { ...options, input: 'tulip' });
    expect(windows.hashlens('run --key-env k -- C:\\node.exe show.js', options).stdout).toBe(
      'tulip undefined\n',
    );
  });

  test('encrypts what Linux opens', () => {
    const cwd = windows.folderWith({ 'my.key': `${PASSPHRASE}\r\n` });
    expect(
      opened(windows.hashlens('encrypt -f ansible-vault --key-file my.key', { cwd, input: 'a\r\nä' }).stdout),
    ).toBe('a\r\nä');
  });
});

describe('the server', () => {
  const config = (file) => ({ 'ansible.cfg': `[defaults]\r\nvault_password_file = ${file}\r\n` });
  const ENCRYPT = { file: 'group_vars\\all', at: 'tulip', command: 'encrypt' };
  const DECRYPT = { file: 'group_vars\\all', at: '$ANSIBLE', command: 'decrypt' };

  test("takes a value of Ansible's there and back", () => {
    const cwd = windows.folderWith({
      ...config('keys/pw'),
      'keys/pw': PASSPHRASE,
      'group_vars/all': 'v: tulip\r\n',
    });
    const [encrypted, decrypted] = windows.edit(cwd, {}, [ENCRYPT, DECRYPT]);
    expect([opened(encrypted.text), decrypted.text]).toEqual(['tulip', 'v: tulip\r\n']);
  });

  test.each([
    ['pass', '#!/usr/bin/env python\nprint("secret")'],
    ['pass.ps1', 'Write-Output secret'],
  ])('opens old values with the source of the script %s, and encrypts none', (name, source) => {
    const text = `old: !vault |\n${block(sealed('ansible-vault', 'daisy', source)).replace('‸', '')}\nv: tulip\n`;
    const cwd = windows.folderWith({ ...config(name), [name]: source, 'group_vars/all': text });
    const [encrypted, decrypted] = windows.edit(cwd, {}, [ENCRYPT, DECRYPT]);
    expect(encrypted.answer.error.message).toContain('cannot be run on Windows');
    expect([decrypted.answer.value.level, decrypted.text]).toEqual(['warning', 'old: daisy\nv: tulip\n']);
  });

  test('checks a list, links its files and reads a key file from the settings', () => {
    const cwd = windows.folderWith({
      ...FILES,
      SHA256SUMS: `${HELLO}  out/sub/ä.bin\n${HELLO}  c.txt\n`,
      'k/my.key': PASSPHRASE,
      '.env': `K=${sealed('jwe', 'tulip')}`,
    });
    const [diagnostics, links, decrypted] = windows.edit(cwd, { keys: [{ name: 'k', file: 'k\\my.key' }] }, [
      { file: 'SHA256SUMS', request: 'diagnostic' },
      { file: 'SHA256SUMS', request: 'documentLink' },
      { file: '.env', at: 'eyJ', command: 'decrypt' },
    ]);
    expect(diagnostics.answer.items.map(({ code, range }) => [code, range.start.line])).toEqual([
      ['checksum-changed', 1],
    ]);
    expect(links.answer[0].target).toMatch(/^file:\/\/\/c%3A\/My%20Work\/\d+\/out\/sub\/%C3%A4\.bin$/);
    expect(decrypted.text).toBe('K=tulip');
  });
});
