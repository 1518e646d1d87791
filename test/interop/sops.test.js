// Both releases of sops read what we write, and we read what they write, over seeded random files and edits.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readValue, writeValue } from '../../shared/sealed/values.ts';
import { decryptedFile, markDraft, openView } from '../../shared/sealed/views.ts';
import { applyReplacements } from '../../shared/text/span.ts';
import { folderWith } from '../support/cli.js';
import { writeFiles } from '../support/files.js';
import { RANDOM_FILES, RANDOM_RULES } from '../support/random-files.js';
import { sops, SOPS_RELEASES } from '../support/team-tools.js';
import { accessTo, changedLines, edited, fileOf, RECIPIENT, sopsOf } from '../support/team.js';
import { holds, valueOf } from '../support/values.js';

/** Each try starts several processes, so shrinking would take minutes. */
const UNSHRUNK = { endOnFailure: true };

function judge(name, release) {
  const cwd = folderWith({});
  const run = (args, text, rule = {}) => {
    writeFiles(cwd, {
      [name]: text,
      '.sops.yaml': JSON.stringify({ creation_rules: [{ age: RECIPIENT, ...rule }] }),
    });
    return sops(`${args} ${name}`, { cwd, release });
  };
  const succeed = (...given) => {
    const { status, stdout, stderr } = run(...given);
    expect([status, stderr], given[1]).toEqual([0, '']);
    return stdout;
  };
  /** sops cannot read back all the comments that it writes. */
  const ownFile = (plain, rule) => {
    const { status, stdout } = run('encrypt', plain, rule);
    fc.pre(status === 0 && run('decrypt', stdout).stderr === '');
    // It writes U+2028 as a line break, which we refuse, and may move a comment into its metadata.
    fc.pre(!/\u2028|^sops: #/m.test(stdout));
    return stdout;
  };
  return { run, ownFile, reads: (text) => succeed('decrypt', text) };
}

const COMMENT = /(?:^| )#(?: note|tight| keep| é: \[x\])$/gm;

/** sops moves comments about as it writes, and loses some. `reads` has checked that it opens each one. */
const valuesIn = (text) =>
  text
    .replace(COMMENT, '')
    .replace(/([[{])\s+([\]}])/g, '$1$2')
    .split('\n')
    .map((line) => line.replace(/^[\s-]+|\s+$/g, ''))
    .filter(Boolean);

const secretsIn = async (access) => {
  const view = valueOf(await openView(access));
  return valueOf(await markDraft({ view, draft: view })).filter(
    ({ isSecret, canSwitch }) => isSecret && canSwitch,
  );
};

describe.each(SOPS_RELEASES)('sops %s', (release) => {
  describe.each(Object.entries(RANDOM_FILES))('on %s', (name, files) => {
    test('reads from our file what it reads from its own', () => {
      const { ownFile, reads } = judge(name, release);
      return holds(
        fc.asyncProperty(files, RANDOM_RULES, async (plain, rule) => {
          const [own, ours] = [ownFile(plain, rule), await sopsOf(name, plain, rule)];
          fc.pre(ours.ok || !ours.error.message.includes('no value that its rule'));
          const { text } = valueOf(ours);
          expect(valuesIn(reads(text)), text).toEqual(valuesIn(reads(own)));
          expect(reads(text).match(COMMENT)?.length ?? 0).toBeGreaterThanOrEqual(
            reads(own).match(COMMENT)?.length ?? 0,
          );
          const count = (sealed) => sealed.match(/,type:(?!comment)/g).length;
          expect(count(text), text).toBe(count(own));
        }),
        25,
        UNSHRUNK,
      );
    });

    test('writes what we decrypt to the same data, and save again with the same bytes', () => {
      const { ownFile, reads } = judge(name, release);
      return holds(
        fc.asyncProperty(files, RANDOM_RULES, async (plain, rule) => {
          const own = ownFile(plain, rule);
          const file = fileOf(name, own);
          const decrypted = Buffer.from(valueOf(await decryptedFile(await accessTo(file)))).toString();
          expect(valuesIn(reads(ownFile(decrypted, { encrypted_regex: 'nothing' }))), own).toEqual(
            valuesIn(reads(own)),
          );
          expect(decrypted).not.toContain('ENC[');
          const added =
            { 'a.yaml': (text) => `new: 1\n${text}`, 'a.json': (text) => text.replace('{', '{\n"new": 1,') }[
              name
            ] ?? ((text) => `new=1\n${text}`);
          const { text } = valueOf(await edited(file, added));
          expect(reads(text)).toMatch(/^\s*"?new"? *[:=] ?1/m);
          expect(
            changedLines(own, text).filter((line) => !/new|mac|lastmodified/.test(line)),
            own,
          ).toEqual([]);
        }),
        25,
        UNSHRUNK,
      );
    });

    test('gets the value that we set, with one line changed besides the MAC and the time', () => {
      const { ownFile, run } = judge(name, release);
      return holds(
        fc.asyncProperty(
          files,
          fc.nat(),
          fc.string({ unit: fc.constantFrom(...'xy "\'#;:\n\\é'), minLength: 1 }),
          async (plain, place, typed) => {
            const own = ownFile(plain);
            const access = await accessTo(fileOf(name, own));
            const ids = (await secretsIn(access))
              .map(({ id }) => JSON.parse(id.replace(/\d+$/, '')))
              .filter(([document]) => document === 0);
            fc.pre(ids.length > 0 && !/^---$|- ENC.*comment/m.test(own));
            const [[, ...keys], value] = [ids[place % ids.length], `x${typed}`];
            const where = { path: `/${keys.join('/')}` };
            const text = applyReplacements(
              own,
              valueOf(await writeValue({ ...access, where, value })).replacements,
            );
            expect(changedLines(own, text).filter((line) => !/mac|lastmodified/.test(line))).toHaveLength(1);
            const steps = (name === 'a.ini' && keys.length === 1 ? ['DEFAULT', ...keys] : keys).map((key) =>
              /^[01]$/.test(key) ? `[${key}]` : `["${key}"]`,
            );
            fc.pre(!keys.includes('2') && !keys.includes('a:b'));
            expect(run(`decrypt --extract ${steps.join('')}`, text).stdout).toBe(value);
            expect(
              Buffer.from(
                valueOf(await readValue({ ...access, file: fileOf(name, text), where })).bytes,
              ).toString(),
            ).toBe(value);
          },
        ),
        10,
        UNSHRUNK,
      );
    });

    test('refuses no altered file that we accept', () => {
      const { ownFile, run } = judge(name, release);
      const swap = (items, at, other) => items.with(at, items[other]).with(other, items[at]);
      const ALTERATIONS = [
        (lines, at) => lines.toSpliced(at, 1),
        (lines, at) => lines.toSpliced(at, 0, lines[at]),
        swap,
        (lines, at) => lines.with(at, lines[at].replace(/\w/, 'z')),
        (lines, at) => lines.with(at, lines[at].replace(/\w(?=\W*$)/, '7')),
        (lines, at) => lines.with(at, lines[at].replace(/type:\w+/, 'type:comment')),
        (lines, at) => lines.with(at, lines[at].replace(/type:\w+/, 'type:str')),
        (lines, at) => lines.with(at, lines[at].replace(/ENC\[.*\]/, 'plain')),
        (lines, at, other) =>
          lines.with(at, lines[at].replace(/ENC\[.*\]/, /ENC\[.*\]/.exec(lines[other])?.[0] ?? '')),
      ];
      return holds(
        fc.asyncProperty(
          files,
          RANDOM_RULES,
          fc.array(fc.tuple(fc.constantFrom(...ALTERATIONS), fc.nat(), fc.nat()), {
            minLength: 8,
            maxLength: 8,
          }),
          async (plain, rule, changes) => {
            const own = ownFile(plain, rule);
            const [lines, access] = [own.split('\n'), await accessTo(fileOf(name, own))];
            const body = lines.findIndex((line) => /^\W*sops/.test(line));
            for (const [alter, at, other] of changes) {
              const text = alter(lines, at % body, other % body).join('\n');
              if ((await decryptedFile({ ...access, file: fileOf(name, text) })).ok)
                expect(run('decrypt', text).status, text).toBe(0);
            }
          },
        ),
        15,
        UNSHRUNK,
      );
    });
  });
});
