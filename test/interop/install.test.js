import { cpSync, existsSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, outputOf } from '../support/cli.js';
import { codeIn } from '../support/docs.js';
import { editorOn } from '../support/editing.js';
import { writeFiles } from '../support/files.js';
import { LspClient } from '../support/lsp-client.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The working tree, so that building here disturbs no other test and uncommitted changes count. */
function copyOfProject() {
  const copy = folderWith();
  const names = outputOf('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
  });
  for (const name of names.split('\0').filter((each) => each && existsSync(join(ROOT, each)))) {
    cpSync(join(ROOT, name), join(copy, name));
  }
  return copy;
}

function tarball() {
  const cwd = copyOfProject();
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  return join(cwd, outputOf('npm', ['pack', '--silent'], { cwd }).trim());
}

function gitUrl() {
  const cwd = copyOfProject();
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Copy']])
    outputOf('git', args, { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

/** The manual's examples are type-checked and run. A comment after a line says what it prints. */
function expectLibraryIn(cwd) {
  const examples = Object.entries({ ts: 'mts', cjs: 'cjs' }).flatMap(([language, ending]) =>
    codeIn('library', language).map((code, index) => [`example${index}.${ending}`, code]),
  );
  expect(examples).toHaveLength(3);
  writeFiles(cwd, Object.fromEntries(examples));
  const options = `--strict --checkJs --module nodenext --target es2022 --outDir out --types node --typeRoots ${join(ROOT, 'node_modules/@types')}`;
  outputOf(join(ROOT, 'node_modules/.bin/tsc'), [...options.split(' '), ...examples.map(([name]) => name)], {
    cwd,
  });
  for (const [name, code] of examples) {
    const printed = outputOf(process.execPath, [join('out', name.replace('.mts', '.mjs'))], { cwd });
    expect(printed.trimEnd().split('\n')).toEqual(code.match(/(?<=; \/\/ ).*/g));
  }
  const loaded = "require('hashlens').hash('a').then(() => console.log(Object.keys(require.cache).join()))";
  expect(outputOf(process.execPath, ['-e', loaded], { cwd }).trim()).toBe(
    join(cwd, 'node_modules/hashlens/dist/index.js'),
  );
}

test.each([
  ['a tarball', tarball, [], 'node_modules/.bin'],
  ['a tarball, globally', tarball, ['--global'], 'bin'],
  ['a git URL', gitUrl, [], 'node_modules/.bin'],
  ['a git URL, globally', gitUrl, ['--global'], 'bin'],
])('installed from %s, it runs with its workers', async (_name, source, flags, bin) => {
  const cwd = folderWith({ 'package.json': '{}', large: '', 'a.yaml': 'a: 1\n' });
  outputOf('npm', ['install', ...flags, '--prefix', cwd, '--prefer-offline', '--no-audit', source()], {
    cwd,
  });
  const hashlens = join(cwd, bin, 'hashlens');

  if (flags.length === 0) expectLibraryIn(cwd);

  // Large enough to be shared between threads.
  truncateSync(join(cwd, 'large'), 70_000_000);
  const expected = ['md5sum', 'sha256sum'].map((tool) => outputOf(tool, ['--tag', 'large'], { cwd }));
  expect(outputOf(hashlens, ['hash', '-a', 'md5,sha256', 'large'], { cwd })).toBe(expected.join(''));
  expect(outputOf(hashlens, ['struct-hash', '--dump', 'a.yaml'], { cwd })).toBe('["a":1E+00]');

  const client = new LspClient([hashlens, 'lsp', '--stdio'], { folder: cwd });
  onTestFinished(() => client.stop());
  await client.initialize();
  const editor = await editorOn(client, 'a.js', 'const a = "‸abc";');
  await editor.choose('Hash with MD5 (weak)');
  // From RFC 1321.
  expect(editor.text()).toBe('const a = "900150983cd24fb0d6963f7d28e17f72";');
});
