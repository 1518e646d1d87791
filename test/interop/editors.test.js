import { symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { CLI, folderWith, outputOf } from '../support/cli.js';
import { codeIn } from '../support/docs.js';
import { vectors } from '../support/values.js';

// Of "hello\n" and "hello", from sha256sum.
const WITH_NEWLINE = '5891b5b522d5df086d0ff0b110fbd9d21bb4fc7163af34d08286a2e846f6be03';
const HELLO = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';
const PASSWORD = 'password: "s3cret \\"ä😀\\""';
const EDITS = {
  hashed: `greeting: "${HELLO}"`,
  encrypted: expect.stringMatching(/^password: "eyJ[\w.-]+"$/),
  decrypted: PASSWORD,
};

const driver = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Follows the manual in a new home folder, and gives what the driver saw. */
function drive(program, args, files) {
  const cwd = folderWith({ 'config.yaml': `greeting: "hello"\n${PASSWORD}\n`, ...files });
  symlinkSync(CLI, join(cwd, 'hashlens'));
  const env = { HOME: cwd, LC_ALL: 'C.UTF-8', PATH: cwd + delimiter + process.env.PATH };
  outputOf('sh', ['-c', codeIn('editors', 'sh')[0]], { cwd, env });
  return JSON.parse(outputOf(program, args, { cwd, env }));
}

test('Neovim hovers, hashes, encrypts, decrypts and checks a list', () => {
  const { token } = vectors('time-hash').find(
    ({ dataHex, timestamp }) => dataHex === '61' && timestamp === '1',
  );
  const seen = drive('nvim', ['--headless', '-n', '-u', 'init.lua', '-S', driver('drive-neovim.lua')], {
    'init.lua': codeIn('editors', 'lua')[0],
    'tokens.log': `😀 t=${token}\n`,
    'a.txt': 'hello\r\n',
    'stray.env': 'A=one\rB=two\nC=three\n',
    SHA256SUMS: `${WITH_NEWLINE}  a.txt\n`,
  });
  expect(seen).toEqual({
    ...EDITS,
    afterLoneCr: expect.stringMatching(/^C=eyJ[\w.-]+$/),
    dropped: { line: PASSWORD, message: expect.stringContaining('does not show it') },
    hover: expect.stringMatching(/"a".*1970-01-01/),
    diagnostics: ['"a.txt" has changed: it matches with LF line endings; this copy has CRLF.'],
  });
});

test('Emacs hashes, encrypts and decrypts', () => {
  const args = ['--batch', '-f', 'package-initialize', '-l', 'init.el', '-l', driver('drive-emacs.el')];
  expect(drive('emacs', args, { 'init.el': codeIn('editors', 'elisp')[0] })).toEqual(EDITS);
});
