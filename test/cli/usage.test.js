import { expect, test } from 'vitest';
import { COMMANDS } from '../../server/cli/commands.ts';
import { ALGORITHMS } from '../../shared/digests/algorithms.ts';
import { hashlens } from '../support/cli.js';

const overview = hashlens('--help').stdout;

test.each(Object.keys(COMMANDS))('%s has help', (name) => {
  expect(overview).toContain(`\n  ${name} `);
  expect(hashlens(`${name} --help`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`^Usage: hashlens ${name}`),
  });
});

test('algorithms lists them all', () => {
  const listed = JSON.parse(hashlens('algorithms --json').stdout);
  expect(listed.map(({ id }) => id)).toEqual(ALGORITHMS.map(({ id }) => id));
  expect(listed.find(({ id }) => id === 'sha1')).toMatchObject({
    class: 'broken',
    status: 'deprecated',
    size: 20,
    blockSize: 64,
  });
});

test.each([
  ['frobnicate', 'Unknown command "frobnicate"'],
  ['constructor', 'Unknown command'],
  ['hash --nope', 'Unknown option "--nope"'],
  ['hash -a', '-a needs a value'],
  ['hash -a sha7', 'Unknown algorithm "sha7"'],
  ['hash -a md5 -e sri', 'MD5 has no sri form'],
  ['hash --text a b', 'not both'],
  ['hash .', 'Add -r'],
  ['hash -a siphash', '--key-env or --key-file'],
  ['hash -a crc32 --key-env K', 'takes no key'],
  ['inspect', 'An argument is missing'],
  ['time-hash', 'empty data'],
  ['time-hash --time soon', 'is not a time'],
  ['encrypt', '--key-env or --key-file'],
  ['encrypt --key=SECRET', 'Unknown option "--key"'],
  ['encrypt SECRET', 'goes on standard input'],
  ['encrypt --key-env UNSET_VARIABLE', 'It is not set'],
  ['encrypt --key-file gone', 'No such file'],
  ['encrypt --key-env K --key-encoding hex', 'not valid hex'],
  ['encrypt --key-env K -f aes-cbc', 'this one has 6 bytes'],
  ['encrypt --key-env K -f rot13', 'Unknown format "rot13"'],
  ['decrypt --key-env K', 'not a ciphertext'],
])('"%s" is refused in one line', (args, cause) => {
  const { status, stdout, stderr } = hashlens(args, { env: { K: 'SECRET' } });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^hashlens: .*\n$/);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain('SECRET');
});
