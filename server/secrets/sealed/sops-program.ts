// Has the user's own sops wrap or unwrap a data key, for the keys that only it can use. It never sees a value.
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listOf } from '../../../shared/base/quantities.ts';
import { fail, ok, type Result } from '../../../shared/base/result.ts';
import { membersOf, type Metadata } from '../../../shared/sops/metadata.ts';
import type { Keying } from '../../../shared/sops/recipients.ts';
import type { Courier } from '../../../shared/sops/stub.ts';
import { shorten, visible } from '../../../shared/text/display.ts';
import { consentTo } from '../../session/report.ts';
import type { Session } from '../../session/session.ts';
import { SEALED_WORK as WORK } from './work.ts';

/** Long enough to find a security key or type a PIN. */
const TIMEOUT_MS = 120_000;
const [STUB, CONFIG] = ['stub.json', 'config.yaml'];

type Run = (args: readonly string[], env?: NodeJS.ProcessEnv) => Promise<Result<string>>;

const failureOf = (code: unknown, complaint: string): Result<never> =>
  fail(
    'unreadable',
    code === 'ENOENT'
      ? 'Only the sops program can use those keys, and it is not on the PATH.'
      : `sops failed: ${visible(shorten(complaint.replace(/[\s|]+/g, ' ').trim(), 400))}`,
  );

const runIn =
  (cwd: string): Run =>
  (args, env) =>
    new Promise((done) => {
      const options = {
        cwd,
        env: { ...process.env, SOPS_DISABLE_VERSION_CHECK: '1', ...env },
        timeout: TIMEOUT_MS,
        windowsHide: true,
      };
      execFile('sops', args, options, (error, output, complaint) =>
        done(error ? failureOf(error.code, complaint) : ok(output)),
      ).stdin?.end();
    });

/** The file chooses the servers that sops contacts with the user's credentials, so its keys are named in the question. */
async function errand<T>(
  session: Session,
  keys: string,
  act: (run: Run, folder: string, courier: Courier) => Promise<Result<T>>,
): Promise<Result<T>> {
  if (!(await session.isTrusted()))
    return fail(
      'unsafe',
      'Only the sops program can use those keys, and it is not run in an untrusted workspace.',
    );
  const consent = await consentTo(session, {
    text: `Run sops for ${keys}? It may use the network, with your credentials.`,
    action: 'Run sops',
  });
  const courier = consent.ok ? await session.run(WORK.newIdentity, undefined) : consent;
  if (!courier.ok) return courier;
  const folder = await mkdtemp(join(tmpdir(), 'hashlens-'));
  try {
    await writeFile(
      join(folder, CONFIG),
      JSON.stringify({ creation_rules: [{ age: courier.value.recipient }] }),
    );
    return await act(runIn(folder), folder, courier.value);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function keysOf({ groups }: Metadata): string {
  const foreign = groups.flatMap((group) => group.foreign);
  return listOf(
    (foreign.length > 0 ? foreign : groups.flatMap(membersOf)).map((name) => visible(shorten(name, 200))),
    'and',
  );
}

/** `sops updatekeys` wraps the same data key for the courier. */
export const dataKeyThroughSops = (session: Session, metadata: Metadata): Promise<Result<Uint8Array>> =>
  errand(session, keysOf(metadata), async (run, folder, courier) => {
    await writeFile(join(folder, STUB), JSON.stringify({ sops: metadata.fields }));
    const updated = await run(['--config', CONFIG, 'updatekeys', '--yes', STUB]);
    const keying = updated.ok
      ? await session.run(WORK.collectStub, {
          stub: await readFile(join(folder, STUB), 'utf8'),
          courier,
          fields: {},
        })
      : updated;
    return keying.ok ? ok(keying.value.dataKey) : keying;
  });

async function rotate(
  session: Session,
  metadata: Metadata,
  ...[run, folder, courier]: [Run, string, Courier]
): Promise<Result<Keying>> {
  const stub = await session.run(WORK.rotationStub, { metadata, courier });
  if (!stub.ok) return stub;
  await writeFile(join(folder, STUB), stub.value);
  const rotated = await run(['--config', CONFIG, 'rotate', STUB], { SOPS_AGE_KEY: courier.identity });
  return rotated.ok
    ? session.run(WORK.collectStub, { stub: rotated.value, courier, fields: metadata.fields })
    : rotated;
}

/** A new data key, wrapped for every key that the metadata lists. */
export const rotatedThroughSops = (session: Session, metadata: Metadata): Promise<Result<Keying>> =>
  errand(session, keysOf(metadata), (...means) => rotate(session, metadata, ...means));

/** The keys for a new file at `path`, as sops itself reads them from a configuration. */
export const keyingThroughSops = (session: Session, config: string, path: string): Promise<Result<Keying>> =>
  errand(session, `the keys that ${visible(config)} names`, async (run, folder, courier) => {
    await writeFile(join(folder, STUB), '{"stub": "stub"}');
    const stub = await run([
      '--config',
      config,
      'encrypt',
      '--filename-override',
      path,
      '--input-type',
      'json',
      '--output-type',
      'json',
      STUB,
    ]);
    const metadata = stub.ok ? await session.run(WORK.metadataInStub, { stub: stub.value }) : stub;
    return metadata.ok ? rotate(session, metadata.value, run, folder, courier) : metadata;
  });
