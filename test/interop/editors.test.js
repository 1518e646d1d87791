import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { cachedProgram } from '../../scripts/cached-packages.js';
import { CLI, folderWith, outputOf } from '../support/cli.js';
import { codeIn } from '../support/docs.js';
import { sealed } from '../support/secrets.js';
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

/** A new home folder, in which the manual has been followed. */
function homeWith(files) {
  const cwd = folderWith({ 'config.yaml': `greeting: "hello"\n${PASSWORD}\n`, ...files });
  symlinkSync(CLI, join(cwd, 'hashlens'));
  const env = {
    HOME: cwd,
    XDG_CONFIG_HOME: join(cwd, '.config'),
    LC_ALL: 'C.UTF-8',
    PATH: cwd + delimiter + process.env.PATH,
  };
  outputOf('sh', ['-c', codeIn('editors', 'sh')[0]], { cwd, env });
  return { cwd, env };
}

/** Gives what the driver saw. */
const drive = (program, args, files) => JSON.parse(outputOf(program, args, homeWith(files)));

const neovim = (release) => (release === 'Debian' ? 'nvim' : join(cachedProgram('nvim', release), 'nvim'));

test.each(['Debian', '0.11.7', '0.12.2'])(
  'Neovim (%s) hovers, hashes, encrypts, decrypts and checks a list',
  (release) => {
    const { token } = vectors('time-hash').find(
      ({ dataHex, timestamp }) => dataHex === '61' && timestamp === '1',
    );
    const seen = drive(
      neovim(release),
      ['--headless', '-n', '-u', 'init.lua', '-S', driver('drive-neovim.lua')],
      {
        'init.lua': codeIn('editors', 'lua')[0],
        'tokens.log': `😀 t=${token}\n`,
        'a.txt': 'hello\r\n',
        'stray.env': 'A=one\rB=two\nC=three\n',
        SHA256SUMS: `${WITH_NEWLINE}  a.txt\n`,
      },
    );
    expect(seen).toEqual({
      ...EDITS,
      afterLoneCr: expect.stringMatching(/^C=eyJ[\w.-]+$/),
      dropped: { line: PASSWORD, message: expect.stringContaining('does not show it') },
      hover: expect.stringMatching(/"a".*1970-01-01/),
      diagnostics: ['"a.txt" has changed: it matches with LF line endings; this copy has CRLF.'],
    });
  },
);

test('Emacs hashes, encrypts and decrypts', () => {
  const args = ['--batch', '-f', 'package-initialize', '-l', 'init.el', '-l', driver('drive-emacs.el')];
  expect(drive('emacs', args, { 'init.el': codeIn('editors', 'elisp')[0] })).toEqual(EDITS);
});

/** Helix has no scripting, so it is typed into, and its screen is read. */
function startHelix(files) {
  const home = homeWith({ '.config/helix/languages.toml': codeIn('editors', 'toml')[0], ...files });
  const tmux = (...args) => outputOf('tmux', ['-S', 'tmux.socket', ...args], home);
  tmux(
    'new-session',
    '-d',
    '-x',
    '160',
    '-y',
    '40',
    join(cachedProgram('helix', '25.07.1'), 'hx'),
    'config.yaml',
  );
  onTestFinished(() => void tmux('kill-server'));
  const screen = () => tmux('capture-pane', '-p');
  const type = (...keys) => tmux('send-keys', ...keys);
  const shows = (text, look = screen) =>
    expect.poll(look, { timeout: 30_000, interval: 250 }).toContain(text);
  return {
    shows,
    /** It is asked again and again, since the server may not have started. */
    hovers: (line, text) => shows(text, () => [screen(), type(`${line}G`, 'gl', 'Space', 'k')][0]),
    open: (name) => type(`:open ${name}`, 'Enter'),
    async choose(line, title) {
      type(`${line}G`, 'gl', 'hh', 'Space', 'a');
      await shows(title);
      // The menu opens on the line below the cursor.
      const above =
        screen()
          .split('\n')
          .findIndex((row) => row.includes(title)) - line;
      type(...Array(above).fill('Down'), 'Enter');
    },
    async savedLine(line) {
      type(':write', 'Enter');
      await shows('written');
      return readFileSync(join(home.cwd, 'config.yaml'), 'utf8').split('\n')[line - 1];
    },
  };
}

test('Helix hovers, and encrypts and decrypts the whole value at its cursor', async () => {
  const helix = startHelix({ 'config.yaml': `greeting: "hello"\n${PASSWORD}\ndigest: ${HELLO}\n` });
  await helix.shows('greeting');
  await helix.hovers(3, 'SHA-256 of "hello"');
  await helix.choose(2, 'Encrypt');
  await helix.shows('Encrypted 1 value');
  expect(await helix.savedLine(2)).toEqual(EDITS.encrypted);
  await helix.choose(2, 'Decrypt JWE');
  await helix.shows('Decrypted 1 value');
  expect(await helix.savedLine(2)).toBe(EDITS.decrypted);
});

test('Helix, which answers no questions, says that nothing was changed', async () => {
  const helix = startHelix({ 'config.yaml': `${PASSWORD}\nother: ${sealed('jwe', 'x')}\n` });
  await helix.shows('password');
  await helix.hovers(2, 'JWE');
  await helix.choose(1, 'Encrypt');
  await helix.shows('Nothing was changed');
  expect(await helix.savedLine(1)).toBe(PASSWORD);
});

test('Helix checks a list', async () => {
  const helix = startHelix({ 'a.txt': 'hello\r\n', SHA256SUMS: `${WITH_NEWLINE}  a.txt\n` });
  await helix.shows('config.yaml');
  helix.open('SHA256SUMS');
  await helix.shows('"a.txt" has changed');
});
