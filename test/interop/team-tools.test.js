// age, dotenvx, gpg through sops, and git, against the built command line.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { getVariables, writeValue } from '../../shared/sealed/values.ts';
import { applyReplacements } from '../../shared/text/span.ts';
import { CLI, folderWith, hashlens, outputOf, run } from '../support/cli.js';
import { writeFiles } from '../support/files.js';
import { alone, dotenvx, folderOfSops, sops, SOPS_RELEASES } from '../support/team-tools.js';
import { accessTo, changedLines, fileOf, IDENTITY, RECIPIENT, vectorNamed } from '../support/team.js';
import { holds, valueOf } from '../support/values.js';

function workshop(files = {}, more = {}) {
  const cwd = folderWith({ '.config/sops/age/keys.txt': IDENTITY, ...files });
  const env = { ...alone(cwd), PATH: `${folderOfSops()}:${process.env.PATH}`, GNUPGHOME: cwd, ...more };
  const ours = (args, input) => hashlens(args, { cwd, env, input });
  return {
    cwd,
    env,
    ours,
    must(args, input) {
      const outcome = ours(args, input);
      expect(outcome.status, outcome.stderr).toBe(0);
      return outcome.stdout;
    },
    sh: (line, input) => outputOf('sh', ['-c', line], { cwd, env, input }),
    read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding),
  };
}

/** A line of shell that types $P at each of a command's prompts, and waits for it to end. */
const typing = (command, times) => {
  const answers = Array.from(
    { length: times },
    (_, done) =>
      `until [ -e ended ] || [ "$(grep -ci passphrase screen)" -gt ${done} ]; do sleep 0.2; done; sleep 0.5; echo "$P"; `,
  );
  return `: > screen; rm -f ended; (${answers.join('')}until [ -e ended ]; do sleep 0.2; done) | script -qec '${command}; touch ended' /dev/null > screen; cat screen`;
};

describe('age', () => {
  test.each([
    ['an identity', 'age-keygen -o key 2>/dev/null && age-keygen -y key > key.pub'],
    ['an Ed25519 SSH key', 'ssh-keygen -q -t ed25519 -N "" -f key'],
    ['an RSA SSH key', 'ssh-keygen -q -t rsa -b 2048 -N "" -f key'],
    ['an RSA SSH key in PEM', 'ssh-keygen -q -t rsa -b 2048 -m PEM -N "" -f key'],
  ])('goes both ways with %s', (_, make) => {
    const { sh, must, ours, read } = workshop();
    sh(`${make} && head -c 65537 /dev/urandom > data && age -R key.pub -o data.age data`);
    expect(ours('decrypt --key-file key data.age').bytes).toEqual(read('data', null));
    const sealed = must(['encrypt', '-f', 'age', '-r', read('key.pub'), '-r', RECIPIENT, 'data']);
    expect(sh('age -d -i key | cmp - data && echo same', sealed)).toBe('same\n');
    expect(ours('decrypt', sealed).bytes).toEqual(read('data', null));
  });

  test.each([
    ['an Ed25519 SSH key', 'ssh-keygen -q -t ed25519 -N "$P" -f key'],
    ['an RSA SSH key', 'ssh-keygen -q -t rsa -b 2048 -N "$P" -f key'],
    ['an RSA SSH key in PEM', 'ssh-keygen -q -t rsa -b 2048 -m PEM -N "$P" -f key'],
    [
      'an identity file',
      `age-keygen -o open 2>/dev/null; age-keygen -y open > key.pub; ${typing('age -a -p -o key open', 2)}`,
    ],
  ])('opens a file with %s that has a passphrase', (_, make) => {
    const { sh, ours } = workshop({}, { P: 'open sesame' });
    sh(`${make} && printf tulip | age -R key.pub -o data.age`);
    expect(ours('decrypt --key-file key data.age').stderr).toMatch(/needs its passphrase/);
    expect(sh(typing(`"${process.execPath}" "${CLI}" decrypt --key-file key data.age`, 1))).toMatch(
      /Passphrase of the identity: \s+tulip/,
    );
  });

  test('keeps a binary file binary when a value in it is set, and its recipients all in', () => {
    const { sh, must, ours } = workshop();
    sh(
      `age-keygen -o key 2>/dev/null && (age-keygen -y key; echo ${RECIPIENT}) > list && echo 'a: 1' | age -R list -o a.yaml.age`,
    );
    expect(ours('set a.yaml.age b', 'two').stderr).toMatch(/2 recipients, and age does not record who/);
    sh('cp list .age-recipients');
    must('set a.yaml.age b', 'two');
    expect(sh('head -1 a.yaml.age; age -d -i key a.yaml.age')).toBe('age-encryption.org/v1\na: 1\nb: two\n');
    expect(must('get a.yaml.age b')).toBe('two');
  });

  test('opens a value of a YAML file, and writes one that age opens', () => {
    const { sh, must } = workshop();
    sh(`(echo 'old: |'; printf tulip | age -a -r ${RECIPIENT} | sed 's/^/  /') > a.yaml`);
    must('set a.yaml new', 'rose');
    expect(must('decrypt a.yaml')).toBe('old: |-\n  tulip\nnew: |-\n  rose\n');
    expect(
      sh(
        `/usr/bin/python3 -c "import yaml; print(yaml.safe_load(open('a.yaml'))['new'])" | age -d -i .config/sops/age/keys.txt`,
      ),
    ).toBe('rose');
  });

  test('goes both ways with a passphrase', () => {
    const { sh, must } = workshop({ data: 'tulip' }, { P: 'open sesame' });
    sh(typing('age -p -o theirs.age data', 2));
    expect(must('decrypt --key-env P theirs.age')).toBe('tulip');
    must('encrypt -f age --key-env P --in-place data');
    expect(sh(typing('age -d data', 1))).toContain('tulip');
  });
});

describe.each(SOPS_RELEASES)('sops %s', (release) => {
  const newKey = (sh, name) => sh(`age-keygen -o ${name} 2>/dev/null; age-keygen -y ${name}`).trim();
  const opens = (cwd, file, ...keys) =>
    sops(`decrypt ${file}`, {
      cwd,
      release,
      env: {
        HOME: '/nowhere',
        SOPS_AGE_KEY: keys.map((key) => readFileSync(join(cwd, key), 'utf8')).join('\n'),
      },
    });

  test.each([
    ['a.yaml', 'a: one\n'],
    ['a.json', '{\n\t"a": "one"\n}\n'],
    ['a.env', 'a=one\n'],
    ['a.ini', '[s]\na = one\n'],
    ['a.bin', 'one\n'],
  ])('opens %s for those who are added, and not for one who is removed', (name, plain) => {
    const { sh, must, cwd, read } = workshop({
      [name]: plain,
      '.sops.yaml': `creation_rules:\n  - age: ${RECIPIENT}\n`,
    });
    const [first, second] = [newKey(sh, 'first'), newKey(sh, 'second')];
    expect(sops(`encrypt --in-place ${name}`, { cwd, release }).status).toBe(0);
    const before = read(name);
    must(`recipients --add ${first} --add ${second} ${name}`);
    expect(
      changedLines(read(name), before).filter((line) => /ENC\[/.test(line) && !/mac/.test(line)),
    ).toEqual([]);
    expect(opens(cwd, name, 'first').stdout.trim()).toBe(plain.trim());
    const [token] = /ENC\[.*?\]/.exec(before);
    must(`recipients --remove ${first} ${name}`);
    expect(read(name)).not.toContain(token);
    expect([opens(cwd, name, 'first').status, opens(cwd, name, 'second').stdout.trim()]).toEqual([
      128,
      plain.trim(),
    ]);
  });

  test('takes the same recipients and rule as we do, where SOPS_AGE_RECIPIENTS is set', () => {
    const { sh, cwd, env } = workshop({
      'a.yaml': 'a: one\nb: two\n',
      '.sops.yaml': `creation_rules:\n  - age: ${RECIPIENT}\n    encrypted_regex: ^a$\n`,
    });
    const named = { ...env, SOPS_AGE_RECIPIENTS: [newKey(sh, 'first'), newKey(sh, 'second')].join() };
    const gist = ({ stdout }) => stdout.match(/age1\w+|^b: .{3}|encrypted_regex: .*/gm);
    expect(gist(hashlens('encrypt -f sops a.yaml', { cwd, env: named }))).toEqual(
      gist(sops('encrypt a.yaml', { cwd, release, env: named })),
    );
  });

  test.each([
    ['a.yaml', 'in quotes', (text) => text.replace(/ENC\[.*?\]/g, "'$&'")],
    ['a.yaml', 'with its time in a comment too', (text) => text.replace(/lastmodified: (.*)/, '$& # $1')],
    ['a.json', 'with escapes', (text) => text.replaceAll('data:', 'd\\u0061ta:')],
  ])('reads the value that we set in %s %s', (name, _, respell) => {
    const { must, cwd, read } = workshop({
      [name]: name === 'a.json' ? '{"a": "1", "b": "2"}' : 'a: x\nb: "2"\n',
    });
    writeFiles(cwd, { [name]: respell(sops(`encrypt --age ${RECIPIENT} ${name}`, { cwd, release }).stdout) });
    const before = read(name);
    must(`set ${name} a`, 'new');
    const { stdout } = sops(`decrypt --output-type json ${name}`, { cwd, release });
    expect(JSON.parse(stdout)).toEqual({ a: 'new', b: '2' });
    expect(changedLines(before, read(name)).filter((line) => !/mac|lastmodified/.test(line))).toHaveLength(1);
  });

  test.each([
    ['2.50', 2.5],
    ['1e3', 1000],
    ['0', 0],
    ['9007199254740993', '9007199254740993'],
    ['0.12345678901234567890', '0.12345678901234567890'],
    ['nan', 'nan'],
  ])('reads %s, set in place of a number of JSON, as %j', (text, expected) => {
    const { ours, cwd } = workshop({ 'a.json': '{"a": 5.5}' });
    sops(`encrypt --in-place --age ${RECIPIENT} a.json`, { cwd, release });
    expect(ours('set a.json a', text).stderr.includes('a string now')).toBe(expected === text);
    expect(JSON.parse(sops('decrypt a.json', { cwd, release }).stdout).a).toBe(expected);
  });

  test('needs two of our three key groups, one of them an SSH key', () => {
    const { sh, must, ours, cwd, read } = workshop({ 'a.yaml': 'a: one\n' });
    sh('mkdir .ssh && ssh-keygen -q -t ed25519 -N "" -f ssh');
    const key_groups = [newKey(sh, 'first'), newKey(sh, 'second'), read('ssh.pub').trim()].map(
      (recipient) => ({ age: [recipient] }),
    );
    writeFiles(cwd, {
      '.sops.yaml': JSON.stringify({
        creation_rules: [{ path_regex: 'other' }, { key_groups, shamir_threshold: 2 }],
      }),
    });
    must('encrypt -f sops --in-place a.yaml');
    expect([opens(cwd, 'a.yaml', 'first').status, opens(cwd, 'a.yaml', 'first', 'second').stdout]).toEqual([
      128,
      'a: one\n',
    ]);
    expect(ours('get --key-file first a.yaml a').stderr).toMatch(/None of your keys opens/);
    sh('cp ssh .ssh/id_ed25519; cp first .config/sops/age/keys.txt');
    expect([must('get a.yaml a'), sops('decrypt a.yaml', { cwd, release }).stdout]).toEqual([
      'one',
      'a: one\n',
    ]);
  });
});

test("a file for PGP goes through the user's sops, on request, and is still edited in place", () => {
  const { sh, must, ours, cwd, read, env } = workshop({ 'a.yaml': 'a: one\n\nb:   two\n' });
  onTestFinished(() => void run('gpgconf', ['--homedir', cwd, '--kill', 'all']));
  sh("gpg --batch --passphrase '' --quick-gen-key 'Acme <keys@example.test>' default default 2>/dev/null");
  const [, fingerprint] = /^fpr:+(\w+)/m.exec(sh('gpg --with-colons --list-keys'));
  writeFiles(cwd, { '.sops.yaml': `creation_rules:\n  - pgp: "${fingerprint}"\n` });
  expect(ours('encrypt -f sops --in-place a.yaml').stderr).toMatch(/Run sops .* Add --yes/);
  must('encrypt -f sops --in-place --yes a.yaml');
  const before = read('a.yaml');
  expect(before).toMatch(/^a: ENC.*\n\nb: {3}ENC/);

  expect(ours('get a.yaml a').stderr).toContain(`PGP ${fingerprint}`);
  expect(hashlens('get --yes a.yaml a', { cwd, env: { ...env, PATH: '/nowhere' } }).stderr).toMatch(
    new RegExp(`PGP ${fingerprint}.*not on the PATH`),
  );
  must('set --yes a.yaml b', 'three');
  expect(changedLines(before, read('a.yaml')).filter((line) => !/mac|lastmodified/.test(line))).toHaveLength(
    1,
  );
  must(`recipients --yes --add ${RECIPIENT} a.yaml`);
  must(`recipients --yes --remove ${RECIPIENT} a.yaml`);
  expect([must('recipients a.yaml'), sh('sops decrypt a.yaml')]).toEqual([
    `PGP ${fingerprint}\n`,
    'a: one\nb: three\n',
  ]);
});

describe('dotenvx', () => {
  const reads = (cwd, name) => JSON.parse(dotenvx(['get', '-f', name], { cwd }).stdout);
  const SOURCE =
    'A=one\nexport B="${A}\\ttwo" # note\nC=\'${A} it\\\'s\'\nD=`x "y"`\nE=\nF="two\nlines"\nG: colon\nH_PLAIN=open\n';

  test.each(['.env', '.env.production', '.env.ci.local', 'secrets.env'])(
    'reads the same from %s once we have encrypted it',
    (name) => {
      const { must, cwd, read } = workshop({ [name]: SOURCE });
      const before = reads(cwd, name);
      must(`encrypt -f dotenvx --in-place ${name}`);
      expect(read(name).match(/encrypted:/g)).toHaveLength(7);
      expect(reads(cwd, name)).toMatchObject(before);
      expect(statSync(join(cwd, '.env.keys')).mode & 0o777).toBe(0o600);
      const theirs = folderWith({ [name]: 'A=1\n' });
      dotenvx(['encrypt', '-f', name], { cwd: theirs });
      expect(readFileSync(join(theirs, '.env.keys'), 'utf8')).toContain(
        `\n${read('.env.keys').split('=')[0]}=`,
      );
    },
  );

  test('reads a value that only starts like a ciphertext, once we have encrypted it', () => {
    const { must, cwd } = workshop({ '.env': 'A=encrypted:abc\n' });
    must('encrypt -f dotenvx --in-place .env');
    expect([reads(cwd, '.env').A, must('get .env A')]).toEqual(['encrypted:abc', 'encrypted:abc']);
  });

  test('reads back whatever we set with the public key alone, and we read what it sets', async () => {
    const { encrypted, privateKey, keysFile } = vectorNamed('dotenvx-basic');
    const cwd = folderWith({ '.env.keys': keysFile });
    const value = fc.string({ unit: fc.constantFrom(...'a $\\\'"`#\n\té', '${A}', '$(echo run)', '\\n') });
    await holds(
      fc.asyncProperty(
        fc.array(value, { minLength: 20, maxLength: 20 }),
        fc.stringMatching(/^[a-z é]{1,12}x$/),
        async (values, theirs) => {
          let text = encrypted;
          for (const [index, each] of values.entries()) {
            const edit = await writeValue({
              file: fileOf('.env', text),
              keys: [],
              where: { path: `V${index}` },
              value: each,
            });
            text = applyReplacements(text, valueOf(edit).replacements);
          }
          writeFiles(cwd, { '.env': text });
          expect(reads(cwd, '.env')).toMatchObject(
            Object.fromEntries(values.map((each, index) => [`V${index}`, each])),
          );
          dotenvx(['set', 'THEIRS', theirs], { cwd });
          const opened = await getVariables(
            await accessTo(fileOf('.env', readFileSync(join(cwd, '.env'), 'utf8')), [privateKey]),
          );
          expect(Buffer.from(valueOf(opened).get('THEIRS').bytes).toString()).toBe(theirs);
        },
      ),
      4,
      { endOnFailure: true },
    );
  });
});

describe('git', () => {
  /** Set up with the lines of the manual. */
  function repository(name, plain, format = 'sops') {
    const shop = workshop(
      {
        [name]: plain,
        '.gitignore': '.config\n.env.keys\nkey\n',
        '.gitattributes': `${name} diff=hashlens merge=hashlens\n`,
        'bin/hashlens': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
      },
      { P: 'open sesame' },
    );
    shop.env.PATH += `:${shop.cwd}/bin`;
    const setup = /```sh\n(git config[^]*?)```/.exec(
      readFileSync(new URL('../../docs/git.md', import.meta.url), 'utf8'),
    )[1];
    shop.sh(
      `chmod +x bin/hashlens; git init -q -b main; git config user.name Test; git config user.email test@example.test\n${setup}`,
    );
    shop.must(`encrypt -f ${format} --in-place ${name}`);
    shop.sh('git add -A; git commit -qm base');
    /** Each side is a line of shell. */
    shop.merge = (ours, theirs) => {
      shop.sh(
        `git checkout -qb other && (${theirs}) && git commit -qam theirs && git checkout -q main && (${ours}) && git commit -qam ours`,
      );
      return run('git', ['merge', '--no-edit', 'other'], shop);
    };
    return shop;
  }
  const set = (name, path, value) => `printf ${value} | hashlens set ${name} ${path}`;

  test.each([
    ['a.yaml', 'a: old\nb: old\n'],
    ['a.json', '{\n  "a": "old",\n  "b": "old"\n}\n'],
    ['a.env', 'a=old\nb=old\n'],
    ['a.ini', 'a = old\nb = old\n'],
    ['sub/.env', 'a=old\nb=old\n', 'dotenvx'],
    ['a.yaml.age', 'a: old\nb: old\n', 'age'],
  ])('merges and shows changes to different values of %s', (name, plain, format) => {
    const { merge, must, sh, cwd } = repository(name, plain, format);
    const { status, stderr } = merge(
      `${set(name, 'a', 'ours')} && ${set(name, 'c', 'added')}`,
      `${set(name, 'b', 'theirs')} && ${set(name, 'd', 'too')}`,
    );
    expect(status, stderr).toBe(0);
    expect(['a', 'b', 'c', 'd'].map((path) => must(`get ${name} ${path}`))).toEqual([
      'ours',
      'theirs',
      'added',
      'too',
    ]);
    if (!format) expect(sops(`decrypt ${name}`, { cwd }).status).toBe(0);
    expect(sh(`git diff HEAD~1 HEAD -- ${name}`)).toMatch(/^-\W*b\W+old.*\n(?:.*\n)*\+\W*b\W+theirs/m);
  });

  test('marks a conflict in ciphertext, and either side can be taken', () => {
    const { merge, read, cwd } = repository('a.yaml', 'db:\n  pass: old\nb: old\n');
    const { status, stderr } = merge(
      set('a.yaml', 'db.pass', 'tulip'),
      `${set('a.yaml', 'db.pass', 'daisy')} && ${set('a.yaml', 'b', 'peony')}`,
    );
    const text = read('a.yaml');
    expect([status, stderr]).toEqual([1, expect.stringContaining('Both sides changed "db.pass"')]);
    expect(text + stderr).not.toMatch(/tulip|daisy|peony/);
    for (const [side, value] of [
      ['$1', 'tulip'],
      ['$2', 'daisy'],
    ]) {
      writeFiles(cwd, { 'a.yaml': text.replace(/^<{7}.*\n([^]*?)^={7}\n([^]*?)^>{7}.*\n/gm, side) });
      expect(sops('decrypt a.yaml', { cwd }).stdout).toBe(`db:\n    pass: ${value}\nb: peony\n`);
    }
  });

  test.each([
    ['we removed them', true, (leaver) => `hashlens recipients --remove ${leaver} a.yaml`],
    ['they removed them', false, (leaver) => `hashlens recipients --remove ${leaver} a.yaml`],
    [
      'sops removed them and kept the data key',
      true,
      () =>
        `echo 'creation_rules: [{age: ${RECIPIENT}}]' > key.yaml && sops --config key.yaml updatekeys -y a.yaml && rm key.yaml`,
    ],
  ])("gives a recipient none of the other side's new secrets where %s", (_, isOurs, removal) => {
    const { merge, must, sh, read, cwd } = repository('a.yaml', 'a: old\n');
    const leaver = sh('age-keygen -o key 2>/dev/null; age-keygen -y key').trim();
    must(`recipients --add ${leaver} a.yaml`);
    sh('git commit -qam join');
    const before = read('a.yaml');
    const sides = [removal(leaver), set('a.yaml', 'b', 'fresh')];
    const { status, stderr } = merge(...(isOurs ? sides : sides.reverse()));
    expect([status, sops('decrypt a.yaml', { cwd }).stdout], stderr).toEqual([0, 'a: old\nb: fresh\n']);
    // With the old metadata, the leaver has the old data key.
    writeFiles(cwd, { 'a.yaml': read('a.yaml').replace(/^sops:[^]*/m, /^sops:[^]*/m.exec(before)[0]) });
    expect(sops('decrypt --ignore-mac a.yaml', { cwd, env: { SOPS_AGE_KEY: read('key') } })).toMatchObject({
      status: 25,
      stdout: '',
    });
  });
});
