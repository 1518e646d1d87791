// The manual and the manifest say what the code's own tables say.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS as CLI_COMMANDS } from '../../server/cli/commands.ts';
import { ACTION_KINDS } from '../../server/session/action.ts';
import { COMMANDS } from '../../server/jobs/table.ts';
import { FORMAT_IDS } from '../../shared/ciphers/formats.ts';
import { ALGORITHMS } from '../../shared/digests/algorithms.ts';
import { ENCODINGS } from '../../shared/digests/encodings.ts';
import { LIMITS } from '../../shared/base/limits.ts';
import { SYNTAXES } from '../../shared/literals/syntaxes.ts';
import { SETTINGS } from '../../shared/settings.ts';
import { pageOf } from '../support/docs.js';

const ROOT = new URL('../../', import.meta.url);
const read = (name) => readFileSync(new URL(name, ROOT), 'utf8');
const { contributes } = JSON.parse(read('package.json'));
const PAGES = readdirSync(new URL('docs/', ROOT)).map((name) => `docs/${name}`);

const asCode = (names) => names.map((name) => `\`${name}\``);
const absent = (text, expected) => expected.filter((each) => !text.includes(each));

/** The first two cells of each row that starts with code. */
const tableOf = (page) =>
  Object.fromEntries(
    Array.from(pageOf(page).matchAll(/^\| `(\S+)` +\| (.*?) +\|/gm), ([, name, value]) => [name, value]),
  );

test.each([
  ['hashing', asCode([...ALGORITHMS, ...ENCODINGS].map(({ id }) => id))],
  ['formats', asCode(FORMAT_IDS)],
  ['threat-model', asCode(FORMAT_IDS)],
  ['secrets', SYNTAXES.map(({ name }) => name)],
  ['cli', Object.keys(CLI_COMMANDS).map((name) => `\`hashlens ${name}`)],
  [
    'protocol',
    asCode([
      ...Object.keys(COMMANDS),
      ...Object.values(ACTION_KINDS),
      ...read('shared/contract.ts').match(/hashlens\/\w+/g),
    ]),
  ],
])('%s.md names everything in its tables', (page, names) => expect(absent(pageOf(page), names)).toEqual([]));

test('the manual has every command', () => {
  const titles = contributes.commands.map(({ title }) => `**${title}**`);
  expect(absent(PAGES.map(read).join(''), titles)).toEqual([]);
});

test("each of the manifest's commands is the extension's own or the server's", () => {
  const own = read('client/extension.ts').match(/(?<=^ {2})\w+(?=[,:])/gm);
  const names = contributes.commands.map(({ command }) => command.replace('hashlens.', ''));
  expect(names.filter((name) => !own.includes(name) && !(name in COMMANDS))).toEqual([]);
});

test('limits.md has every limit', () => {
  const amountOf = (text) =>
    parseInt(text.replaceAll(',', '')) * 1024 ** ' KMG'.indexOf(/([KMG])iB/.exec(text)?.[1] ?? ' ');
  expect(
    Object.fromEntries(Object.entries(tableOf('limits')).map(([name, text]) => [name, amountOf(text)])),
  ).toEqual(LIMITS);
});

test('the server, the manifest and settings.md have the same settings and defaults', () => {
  const { properties } = contributes.configuration;
  const declared = Object.entries(properties).map(([name, setting]) => [name, setting.default]);
  const served = Object.entries(SETTINGS).map(([name, { fallback }]) => [`hashlens.${name}`, fallback]);
  const documented = Object.entries(tableOf('settings')).map(([name, code]) => [
    name,
    JSON.parse(code.slice(1, -1)),
  ]);
  expect(Object.fromEntries(declared)).toEqual({
    ...Object.fromEntries(served),
    'hashlens.trace.server': 'off',
  });
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(declared));
  expect(properties['hashlens.encrypt.format'].enum.toSorted()).toEqual(['auto', ...FORMAT_IDS].sort());
  expect(properties['hashlens.hash.encoding'].examples.toSorted()).toEqual(
    ENCODINGS.map(({ id }) => id).sort(),
  );
});

test.each(['README.md', ...PAGES])('the links of %s lead somewhere', (page) => {
  const broken = Array.from(
    read(page).matchAll(/\]\(([^)]+)\)/g),
    (match) => new URL(match[1], new URL(page, ROOT)),
  ).filter(
    (url) =>
      !existsSync(url) ||
      (url.hash && !new RegExp(`^#+ ${url.hash.slice(1).replaceAll('-', ' ')}$`, 'im').test(read(url))),
  );
  expect(broken.map(String)).toEqual([]);
});

test('the README lists every page', () => expect(absent(read('README.md'), PAGES)).toEqual([]));
