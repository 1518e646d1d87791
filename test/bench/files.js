// Whole processes, on files that are in the page cache.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../support/files.js';
import { boundRow, CLI, inTurns, median, MiB, ratioRow, timeOf } from './measure.js';

function run(folder, [program, ...args]) {
  const result = spawnSync(program, args, { cwd: folder, encoding: 'utf8', maxBuffer: 64 * MiB });
  if (result.error) throw result.error;
  assert.equal(result.status, 0, result.stderr);
  return result;
}

const hashlens = (args) => [process.execPath, CLI, ...args.split(' ')];
const digestsIn = ({ stdout }) =>
  stdout
    .toLowerCase()
    .match(/(?<![\da-z])[\da-f]{8,}\b/g)
    ?.sort();
const filesIn = ({ stdout }) => stdout.match(/^\S+\.bin$/gm)?.sort();
/** Both have exited with 0. */
const nothing = () => undefined;

/** `answerIn` takes from each output what the two must agree on, since a fast wrong answer must not count. */
async function race(work, folder, ownArgs, peerLine, atMost, answerIn = digestsIn) {
  const isOwn = peerLine.startsWith('hash ');
  const commands = [hashlens(ownArgs), isOwn ? hashlens(peerLine) : peerLine.split(' ')];
  assert.deepEqual(...commands.map((command) => answerIn(run(folder, command))));
  const [own, peer] = await inTurns(
    9,
    commands.map((command) => () => timeOf(() => run(folder, command))),
  );
  const ratios = own.map((time, round) => time / peer[round]);
  const row = ratioRow(work, median(own), median(peer), 'ms', {
    peerName: `\`${isOwn ? peerLine : commands[1][0]}\``,
    atMost,
  });
  return row.with(3, `${row[3]} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`);
}

/** In MB, from GNU time. The file is sparse: its content does not matter here. */
function peakMemory(folder, size, algorithms) {
  writeFiles(folder, { sparse: '' });
  truncateSync(join(folder, 'sparse'), size);
  return (
    Number(run(folder, ['time', '-f', '%M', ...hashlens(`hash -a ${algorithms} sparse`)]).stderr) * 0.001024
  );
}

const FIVE = ['md5', 'sha1', 'sha256', 'sha512', 'crc32'];

export async function* files(folder) {
  for (let index = 0; index < 16; index++) {
    const bytes = randomBytes(64 * MiB);
    writeFiles(folder, { [`big/${index}.bin`]: bytes });
    appendFileSync(join(folder, 'large'), bytes);
  }
  // One small file in a hundred is a copy.
  const copy = randomBytes(8192);
  for (let index = 0; index < 20_000; index++)
    writeFiles(folder, {
      [`small/${index % 200}/${index}.bin`]: index % 100 === 7 ? copy : randomBytes(8192),
    });
  for (const name of ['big', 'small'])
    writeFiles(folder, { [`${name}-all.sha256`]: run(folder, ['rhash', '--sha256', '-r', name]).stdout });
  run(folder, ['sync']);

  const flags = FIVE.map((id) => `--${id}`).join(' ');
  // prettier-ignore
  const RACES = [
    ['SHA-256 of 1 GiB', 'hash large', 'openssl dgst -sha256 large', 1.1],
    ['BLAKE3 of 1 GiB', 'hash -a blake3 large', 'b3sum large', 5],
    ['XXH3 of 1 GiB', 'hash -a xxh3 large', 'xxhsum -q -H3 large', 3],
    ['Five algorithms of 1 GiB, in one pass', `hash -a ${FIVE.join()} large`, `rhash ${flags} --bsd large`, 0.7],
    ['`hash -r`, 16 files of 64 MiB', 'hash -r big', 'rhash --sha256 -r big', 0.75],
    ['`check`, the same', 'check big-all.sha256', 'rhash -c big-all.sha256', 0.75, nothing],
    ['`duplicates`, the same', 'duplicates big', 'hash --text a', 2, nothing],
    ['`hash -r`, 20,000 files of 8 KiB', 'hash -r small', 'rhash --sha256 -r small', 1.5],
    ['`check`, the same', 'check small-all.sha256', 'rhash -c small-all.sha256', 2, nothing],
    ['`duplicates`, the same', 'duplicates small', 'jdupes -q -r small', 4, filesIn],
  ];
  for (const [work, ...sides] of RACES) yield race(work, folder, ...sides);

  for (const [name, algorithms] of [
    ['SHA-256', 'sha256'],
    ['five algorithms', FIVE.join()],
  ]) {
    const [large, small] = [4096, 400].map((size) => peakMemory(folder, size * MiB, algorithms));
    yield ratioRow(`Peak memory for 4 GiB, ${name}`, large, small, 'MB', {
      peerName: 'for 400 MiB',
      atMost: 1.1,
    });
    yield boundRow('The same, in all', large, 'MB', 200);
  }
}
