// Hovers while the server has long work to do.
import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CancellationTokenSource } from 'vscode-jsonrpc/node';
import { writeFiles } from '../support/files.js';
import { boundRow, MiB, percentile, timeOf } from './measure.js';
import { hoverIn, startServer } from './server.js';

const ROUNDS = 5;
const HOVERS = 60;

export async function* busy(folder) {
  writeFiles(folder, { sparse: '' });
  truncateSync(join(folder, 'sparse'), 4096 * MiB);
  const client = await startServer(folder);
  const hover = await hoverIn(client);
  await hover();

  const uris = [client.uriOf('sparse')];
  const ranges = [{ start: { line: 0, character: 0 }, end: { line: 0, character: 6 } }];
  const jobs = {
    '4 GiB is hashed': ['hashFiles', { uris }],
    '4 GiB is hashed five ways': [
      'hashFiles',
      { uris, algorithms: ['md5', 'sha1', 'sha256', 'sha512', 'crc32'] },
    ],
    'a key is derived': ['encrypt', { uri: await client.open('a.txt', 'secret'), ranges, format: 'jasypt' }],
  };
  for (const [name, [command, args]] of Object.entries(jobs)) {
    const [hovers, cancels] = [[], []];
    for (let round = 1; round <= ROUNDS; round++) {
      const source = new CancellationTokenSource();
      const params = { command: `hashlens.server.${command}`, arguments: [args] };
      const outcome = client.request('workspace/executeCommand', params, source.token);
      while (hovers.length < round * HOVERS) hovers.push(await setTimeout(5).then(() => timeOf(hover)));
      cancels.push(await timeOf(() => Promise.all([source.cancel(), outcome])));
      // This also proves that the job was running during every hover.
      assert.equal((await outcome).error?.code, 'cancelled');
    }
    yield boundRow(`Hover while ${name} (p99)`, percentile(hovers, 0.99), 'ms', 20);
    yield boundRow('Cancelling it (slowest)', Math.max(...cancels), 'ms', 100);
  }
  client.stop();
}
